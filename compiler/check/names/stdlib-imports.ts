// Binds `import std.…`, and the stdlib's own imports, from the files that the stdlib has.
import { respelling } from "../../diagnostics/fix.ts";
import { EXTENSION } from "../../modules/provider.ts";
import { hasStdlibFile } from "../../modules/stdlib.ts";
import { lazy } from "../../support/memo.ts";
import type * as ast from "../../syntax/ast.ts";
import { codes } from "../codes.ts";
import { schedule } from "../declarations/common.ts";
import type { Site } from "../site.ts";
import type { ModuleSymbol } from "../symbols.ts";
import {
  type Accept,
  admits,
  anything,
  type Entity,
  findIn,
  isNamespace,
  isTypeEntity,
  type NameSource,
  type Namespace,
  POISON,
  single,
} from "./entities.ts";
import { moduleSymbol, recordImported } from "./import-names.ts";
import { JSON_MODULE } from "./stdlib.ts";
import { childNamed, childrenOf, filesOf, isPrivate, lastSegment, publicTreeOf } from "./stdlib-index.ts";

const JSON_NAMESPACE = "std/data/json";
const SHORTHANDS: ReadonlyMap<string, string> = new Map([["std/json", JSON_NAMESPACE]]);
/** `Json` lives in the core, because literals need it, and is shown by these modules. */
const SHOWS_JSON = /^std\/(data\/json|net)(\/|$)/;
/** `import std.*` leaves the functions of these modules in their namespaces. */
const NEVER_BARE = /^std\/(dsa|sql)(\/|$)/;

class StdlibNamespace implements Namespace {
  readonly kind = "namespace";

  constructor(
    private readonly site: Site,
    readonly path: string,
  ) {}

  get name(): string {
    return this.path.replaceAll("/", ".");
  }

  get symbol(): ModuleSymbol {
    return moduleSymbol(`stdlib/${this.path}${hasStdlibFile(this.path) ? EXTENSION : ""}`);
  }

  child(name: string): StdlibNamespace | undefined {
    const path = childNamed(this.path, name) ?? SHORTHANDS.get(`${this.path}/${name}`);
    return path && this.shows(name) ? new StdlibNamespace(this.site, path) : undefined;
  }

  item(name: string, accept: Accept): Entity | undefined {
    if (!this.shows(name)) return undefined;
    const entity = this.site.stdlib.item(name === "Json" && SHOWS_JSON.test(this.path) ? JSON_MODULE : this.path, name);
    return entity && admits(accept, entity) ? entity : undefined;
  }

  find(name: string, accept: Accept): Entity | undefined {
    const child = this.child(name);
    return this.item(name, accept) ?? (child && accept(child) ? child : undefined);
  }

  names(): string[] {
    const items = filesOf(this.path).flatMap((file) => [...(this.site.stdlib.module(file)?.scope.own.keys() ?? [])]);
    return [...items, ...childrenOf(this.path).map(lastSegment)].filter((name) => this.shows(name));
  }

  private shows(name: string): boolean {
    return this.site.isStdlib || !isPrivate(name);
  }
}

export function bindStdlibImport(site: Site, { path, selection }: ast.Import): void {
  const sources = site.scope.stdlibImports;
  if (!site.isStdlib) site.scope.edition = site.stdlib.edition;
  // Which of two imported items has a name depends on the edition.
  if (!site.isStdlib && selection.kind === "all") site.stdlib.isEditionFelt = true;
  const parents = selection.kind === "whole" ? path.slice(0, -1) : path;
  const last = path[path.length - 1];
  const items = selection.kind === "items" ? selection.items : [];
  const wanted = selection.kind === "whole" ? [{ name: last, alias: selection.alias }] : items;
  if (parents.length === 0) {
    const root = new StdlibNamespace(site, last.text);
    recordImported(site, last, wanted[0].alias, root);
    bindNamespace(site, root, (wanted[0].alias ?? last).text);
    return;
  }
  const from = findNamespace(site, parents);
  for (const { name, alias } of site.isStdlib ? [] : wanted) {
    recordImported(site, name, alias, from?.child(name.text) ?? from?.item(name.text, anything));
  }
  if (!from) {
    for (const { name, alias } of wanted) sources.push(single((alias ?? name).text, POISON));
    if (selection.kind === "all") site.scope.damaged = true;
    return;
  }
  if (selection.kind === "all") sources.push(from.path === "std" ? wholeStdlib(site) : from, typesUnder(site, from));
  for (const { name, alias } of wanted) bindMember(site, from, name, (alias ?? name).text);
}

function findNamespace(site: Site, [root, ...steps]: readonly ast.Name[]): StdlibNamespace | undefined {
  let namespace = new StdlibNamespace(site, root.text);
  site.recordEntity(root, namespace);
  for (const step of steps) {
    const child = namespace.child(step.text);
    if (!child) {
      reportMissing(site, namespace, step);
      return undefined;
    }
    namespace = child;
    site.recordEntity(step, namespace);
  }
  return namespace;
}

function bindMember(site: Site, from: StdlibNamespace, name: ast.Name, boundAs: string): void {
  const child = from.child(name.text);
  const sources = site.scope.stdlibImports;
  if (child) {
    bindNamespace(site, child, boundAs);
  } else if (site.isStdlib || from.item(name.text, anything)) {
    // The stdlib's modules import each other in cycles, so the item may not be declared yet.
    if (site.isStdlib) schedule(site, () => from.item(name.text, anything) ?? reportMissing(site, from, name));
    const find = (wanted: string, accept: Accept): Entity | undefined =>
      wanted === boundAs ? from.item(name.text, accept) : undefined;
    sources.push({ find, names: () => [boundAs] }, typesUnder(site, from));
  } else {
    reportMissing(site, from, name);
    sources.push(single(boundAs, POISON));
  }
}

/** A module brings its types and the modules directly inside it along: `import std.net` binds `http`. */
function bindNamespace(site: Site, namespace: StdlibNamespace, boundAs: string): void {
  if (boundAs === "_") return;
  const sources = site.scope.stdlibImports;
  sources.push(single(boundAs, namespace), typesUnder(site, namespace));
  if (!namespace.path.startsWith("std/")) return;
  for (const path of childrenOf(namespace.path)) {
    const child = namespace.child(lastSegment(path));
    if (child) sources.push(single(lastSegment(path), child));
  }
}

function itemsOf(modules: () => readonly StdlibNamespace[], includes: Accept): NameSource {
  return {
    find: (name, accept) => {
      for (const module of modules()) {
        const entity = module.item(name, (candidate) => includes(candidate) && accept(candidate));
        if (entity) return entity;
      }
      return undefined;
    },
    names: () => modules().flatMap((module) => module.names().filter((name) => module.item(name, includes))),
  };
}

function namespacesUnder(site: Site, path: string): StdlibNamespace[] {
  return publicTreeOf(path).map((each) => new StdlibNamespace(site, each));
}

function typesUnder(site: Site, { path }: StdlibNamespace): NameSource {
  return itemsOf(
    lazy(() => namespacesUnder(site, path)),
    isTypeEntity,
  );
}

/** What `import std.*` binds, types aside. Where two modules share a name, JSON's and then the earlier one's stays. */
function wholeStdlib(site: Site): NameSource {
  const modules = namespacesUnder(site, "std").slice(1);
  const bare = [new StdlibNamespace(site, JSON_NAMESPACE), ...modules.filter(({ path }) => !NEVER_BARE.test(path))];
  const sources = [...modules.map((module) => single(lastSegment(module.path), module)), itemsOf(() => bare, anything)];
  return {
    find: (name, accept) => findIn(sources, name, accept),
    names: () => sources.flatMap((source) => [...source.names()]),
  };
}

function reportMissing(site: Site, from: StdlibNamespace, name: ast.Name): void {
  const { text, span } = name;
  site.expect(name, { kind: "item", namespace: from });
  const elsewhere = importFor(site, text);
  const modules = from.names().filter((each) => from.find(each, isNamespace));
  const listing = modules.length > 0 ? `its modules are ${modules.join(", ")}` : undefined;
  const help = elsewhere ? `write '${elsewhere.line}'` : (respelling(name, from.names()) ?? listing);
  site.error(codes.unknownImport, span, `'${from.name}' has no module or item named '${text}'`, help);
}

/** The import that would bind a name, if the stdlib has a module or an item of that name. */
export function importFor(site: Site, name: string): { line: string; module?: Namespace } | undefined {
  const modules = namespacesUnder(site, "std");
  const module = modules.find(({ path }) => lastSegment(path) === name);
  if (module) return { line: `import ${module.name}`, module };
  const homes = modules.filter((each) => each.item(name, anything));
  const home =
    homes.find(({ path }) => path === JSON_NAMESPACE) ?? homes.find(({ path }) => !NEVER_BARE.test(path)) ?? homes[0];
  if (!home) return undefined;
  return { line: `import ${home.name}${home.item(name, isTypeEntity) ? "" : `.${name}`}` };
}
