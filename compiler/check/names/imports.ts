// Binds the imports of a program's own modules.
import { respelling } from "../../diagnostics/fix.ts";
import type { Directory, ImportTarget, Module } from "../../modules/graph.ts";
import type * as ast from "../../syntax/ast.ts";
import { codes } from "../codes.ts";
import type { Site } from "../site.ts";
import { admits, anything, type Entity, type Namespace, POISON, single } from "./entities.ts";
import { moduleSymbol, recordImported, recordPath } from "./import-names.ts";
import type { Scope } from "./scope.ts";
import { bindStdlibImport } from "./stdlib-imports.ts";

/** The modules that have been checked, which include all that the current one imports. */
export class ProgramModules {
  private readonly scopes = new Map<Module, () => Scope>();
  private readonly targets = new Map<ast.Import, ImportTarget>();

  add(module: Module, scope: () => Scope): void {
    this.scopes.set(module, scope);
    for (const [node, target] of module.imports) this.targets.set(node, target);
  }

  bind(site: Site, node: ast.Import): void {
    const target = site.isStdlib ? undefined : this.targets.get(node);
    if (!target || target.kind === "stdlib") {
      bindStdlibImport(site, node);
      return;
    }
    const { selection, path } = node;
    const last = path[path.length - 1];
    const entity = this.entityOf(site, target, last.text);
    if (target.kind === "item") recordPath(site, path.slice(0, -1), pathOf(target.module));
    else if (target.kind !== "error") recordPath(site, path, pathOf(target));
    if (selection.kind === "whole") {
      bindAs(site, last, selection.alias, entity);
    } else if (entity.kind !== "namespace") {
      bindFromItem(site, node, entity);
    } else if (selection.kind === "items") {
      // The loader has reported what a directory lacks.
      const isReported = target.kind === "directory";
      for (const { name, alias } of selection.items) {
        bindAs(site, name, alias, isReported ? (entity.find(name.text, anything) ?? POISON) : take(site, entity, name));
      }
    } else {
      site.scope.programImports.push(this.everythingIn(entity));
      if (target.kind === "module" && target.file.damaged) site.scope.damaged = true;
      for (const name of entity.names()) addVariants(site, entity.find(name, anything));
    }
  }

  /** Unlike the module itself, does not vouch for names that it may have lost. */
  private everythingIn(namespace: Namespace): Namespace {
    const names = new Set(namespace.names());
    return { ...namespace, find: (name, accept) => (names.has(name) ? namespace.find(name, accept) : undefined) };
  }

  private entityOf(site: Site, target: Exclude<ImportTarget, { kind: "stdlib" }>, name: string): Entity {
    if (target.kind === "error") return POISON;
    if (target.kind !== "item") return this.namespaceOf(target, name);
    return take(site, this.namespaceOf(target.module, target.module.file.source.path), target.name);
  }

  private namespaceOf(target: Module | Directory, name: string): Namespace {
    const scope = target.kind === "module" ? this.scopes.get(target) : undefined;
    const member = (wanted: string): Entity | undefined => {
      if (target.kind === "module")
        return scope?.().own.get(wanted) ?? (scope?.().mayHaveLost(wanted) ? POISON : undefined);
      const inner = target.members.get(wanted);
      return inner && this.namespaceOf(inner, `${name}.${wanted}`);
    };
    return {
      kind: "namespace",
      name,
      symbol: moduleSymbol(pathOf(target)),
      find: (wanted, accept) => {
        const entity = member(wanted);
        return entity && admits(accept, entity) ? entity : undefined;
      },
      names: () => (target.kind === "module" ? (scope?.().own.keys() ?? []) : target.members.keys()),
    };
  }
}

function take(site: Site, from: Namespace, name: ast.Name): Entity {
  const { text, span } = name;
  site.expect(name, { kind: "item", namespace: from });
  const entity = from.find(text, anything);
  if (entity) return entity;
  site.error(codes.unknownImport, span, `'${from.name}' has no item named '${text}'`, respelling(name, from.names()));
  return POISON;
}

function bindFromItem(site: Site, { path, selection }: ast.Import, entity: Entity): void {
  const { text, span } = path[path.length - 1];
  if (entity.kind !== "poison") {
    const help = `import it whole: 'import ${path.map((step) => step.text).join(".")}'`;
    site.error(codes.unknownImport, span, `'${text}' is not a module, so nothing can be imported from it`, help);
  }
  if (selection.kind === "items") for (const { name, alias } of selection.items) bindAs(site, name, alias, POISON);
  else site.scope.damaged = true;
}

function pathOf(target: Module | Directory): string {
  return target.kind === "module" ? target.file.source.path : target.path;
}

function bindAs(site: Site, name: ast.Name, alias: ast.Name | undefined, entity: Entity): void {
  recordImported(site, name, alias, entity);
  const { text } = alias ?? name;
  if (text === "_") return;
  site.scope.programImports.push(single(text, entity));
  addVariants(site, entity);
}

function addVariants(site: Site, entity: Entity | undefined): void {
  if (entity?.kind === "enum" && !entity.builtin) site.scope.addVariantsOf(entity);
}
