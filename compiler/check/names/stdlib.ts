// The stdlib as one program sees it. Its symbols are made afresh for each program, and only when they are needed.
import { SourceFile } from "../../diagnostics/source.ts";
import { stdlibFile } from "../../modules/stdlib.ts";
import { cached } from "../../support/memo.ts";
import type * as ast from "../../syntax/ast.ts";
import type { ClassInfo } from "../declarations/class.ts";
import { declareStdlibFile, type Extensions } from "../declarations/declare.ts";
import type { EnumInfo } from "../declarations/enum.ts";
import type { InterfaceInfo } from "../declarations/interface.ts";
import type { Routine } from "../declarations/routine.ts";
import type { Edition } from "../editions/edition.ts";
import type { BuiltinBound } from "../findings.ts";
import { type Checker, Site } from "../site.ts";
import { BOOL, BYTE, CHAR, FLOAT, INT, type NamedType, resolve, STRING, type Type, VOID } from "../types.ts";
import { isJson } from "../typing/shapes.ts";
import type { Entity, NameSource } from "./entities.ts";
import { Scope } from "./scope.ts";
import { filesOf, mayDeclare, treeOf } from "./stdlib-index.ts";

export const BUILTIN_BOUNDS: readonly BuiltinBound[] = ["Equatable", "Comparable", "Hashable", "Stringable", "Error"];
export const JSON_MODULE = "core/json";
const PRELUDE = "core/prelude";
const ERRORS = "core/errors";

const PRIMITIVES = [INT, FLOAT, BOOL, CHAR, BYTE, STRING, VOID];
const STORAGE_TYPES = (["u32", "v128"] as const).map((name) => ({ kind: "primitive", name }) as const);

type Container = "list" | "map" | "set" | "tuple" | "bytes" | "optional" | "result";

/** The types that need no import, and where they are. */
const TYPE_HOMES: ReadonlyMap<string, string> = new Map([
  ...["list", "map", "set", "tuple", "bytes", "optional", "result"].map((name) => [name, `core/${name}`] as const),
  ...["ByteError", "ByteErrorKind"].map((name) => [name, "core/byte/error"] as const),
  ...["BytesError", "BytesErrorKind"].map((name) => [name, "core/bytes/error"] as const),
  ["BytesCursor", "core/bytes/cursor"],
  ...["Thread", "Mutex", "RwLock", "CondVar", "Channel", "WorkerPool"].map((name) => [name, "std/sync"] as const),
  ...["AtomicInt", "AtomicBool", "Semaphore", "Barrier", "Once"].map((name) => [name, "std/sync"] as const),
  ["CancellationToken", "std/sync"],
  ["Csv", "std/data/csv"],
]);

export interface StdlibModule {
  readonly scope: Scope;
  readonly extensions: Extensions;
}

export class Stdlib {
  private readonly modules = new Map<string, StdlibModule>();
  private readonly paths = new Map<SourceFile, string>();
  private readonly extensions = new Map<string, readonly Routine[]>();
  private readonly functionsByModule = new Map<StdlibModule, ReadonlyMap<string, Routine>>();
  private readonly preludes = new Map<boolean, Scope>();

  /** While this is false, the other edition would have given the same errors. */
  isEditionFelt = false;

  constructor(
    readonly edition: Edition,
    private readonly checker: () => Checker,
  ) {}

  /** Whether this edition has a declaration. */
  has({ attributes }: { readonly attributes: readonly ast.Attribute[] }): boolean {
    const mark = attributes.find(({ name }) => name.text === "edition");
    this.isEditionFelt ||= mark !== undefined;
    return !mark || mark.args[0] === this.edition;
  }

  /** The outermost scope, of the stdlib's own files or of a program's. */
  prelude(forStdlib: boolean): Scope {
    return cached(this.preludes, forStdlib, () => {
      const scope = new Scope(new SourceFile("", "", true));
      for (const type of forStdlib ? [...PRIMITIVES, ...STORAGE_TYPES] : PRIMITIVES) {
        scope.own.set(type.name, { kind: "alias", type });
      }
      scope.stdlibImports.push(this.builtinNames(forStdlib));
      return scope;
    });
  }

  private builtinNames(forStdlib: boolean): NameSource {
    const isVisible = (name: string): boolean => forStdlib || !name.startsWith("_");
    return {
      find: (name, accept) => {
        const home = forStdlib && name === "Json" ? JSON_MODULE : (TYPE_HOMES.get(name) ?? PRELUDE);
        const entity = isVisible(name) ? this.item(home, name) : undefined;
        return entity && accept(entity) ? entity : undefined;
      },
      names: () => [...TYPE_HOMES.keys(), ...(this.module(PRELUDE)?.scope.own.keys() ?? [])].filter(isVisible),
    };
  }

  module(path: string): StdlibModule | undefined {
    const known = this.modules.get(path);
    if (known) return known;
    const file = stdlibFile(path);
    if (!file) return undefined;
    const module = { scope: new Scope(file.source, this.prelude(true), file.statements), extensions: new Map() };
    this.modules.set(path, module);
    this.paths.set(file.source, path);
    const site = new Site(this.checker(), module.scope, { name: path, typeParameters: [] });
    site.findings.diagnostics.push(...file.diagnostics);
    declareStdlibFile(site, file, module.extensions);
    return module;
  }

  functions(path: string): ReadonlyMap<string, Routine> {
    const module = this.module(path);
    if (!module) throw new Error(`the stdlib has no module ${path}`);
    return cached(this.functionsByModule, module, () => {
      const functions = [...module.scope.own.values()].filter((entity) => entity.kind === "function");
      return new Map(functions.map((routine) => [routine.name, routine]));
    });
  }

  item(path: string, name: string): Entity | undefined {
    for (const file of filesOf(path)) {
      const entity = mayDeclare(file, name) ? this.module(file)?.scope.own.get(name) : undefined;
      if (entity) return entity;
    }
    return undefined;
  }

  private required<Kind extends Entity["kind"]>(path: string, name: string, ...kinds: Kind[]): Entity & { kind: Kind } {
    const entity = this.item(path, name);
    if (entity && kinds.some((kind) => kind === entity.kind)) return entity as Entity & { kind: Kind };
    throw new Error(`the stdlib's ${path} lacks the ${kinds[0]} '${name}'`);
  }

  function(path: string, name: string): Routine {
    return this.required(path, name, "function");
  }

  bound(name: BuiltinBound): InterfaceInfo {
    return this.required(PRELUDE, name, "interface");
  }

  container(name: Container): ClassInfo | EnumInfo {
    return this.required(TYPE_HOMES.get(name) ?? PRELUDE, name, "class", "enum");
  }

  type(name: Container, ...args: Type[]): NamedType {
    return { kind: "named", symbol: this.container(name), args };
  }

  /** The methods that an `@error` class is given, and the scope in which they were written. */
  errorTemplate(): { readonly scope: Scope; readonly methods: readonly ast.FunctionDeclaration[] } {
    const scope = this.module(ERRORS)?.scope;
    const template = scope?.statements.find((node) => node.kind === "class" && node.name.text === "_AnyError");
    if (!scope || template?.kind !== "class") throw new Error(`the stdlib's ${ERRORS} lacks the class '_AnyError'`);
    return { scope, methods: template.methods };
  }

  get json(): NamedType {
    return { kind: "named", symbol: this.required(JSON_MODULE, "Json", "enum"), args: [] };
  }

  isJson(type: Type | undefined): boolean {
    const resolved = type && resolve(type);
    return resolved?.kind === "named" && isJson(resolved.symbol);
  }

  isRange(callee: object): boolean {
    return callee === this.item(PRELUDE, "range");
  }

  /** The files that may extend a type: its own, and those in the folder of the same name. */
  private filesExtending(type: Type): string | undefined {
    if (type.kind === "primitive") return `core/${type.name}`;
    return type.kind === "named" ? this.paths.get(type.symbol.span.file) : undefined;
  }

  /** The extension methods of this name that may fit a resolved type. */
  extensionsNamed(type: Type, name: string): readonly Routine[] {
    const home = this.filesExtending(type);
    if (home === undefined) return [];
    return cached(this.extensions, `${home} ${name}`, () =>
      treeOf(home)
        .filter((path) => mayDeclare(path, name))
        .flatMap((path) => this.module(path)?.extensions.get(name) ?? [])
        .flatMap((declared) => declared() ?? []),
    );
  }

  /** Reads every file that may extend the type, so it is for suggestions only. */
  extensionNames(type: Type): string[] {
    const home = this.filesExtending(type);
    return home === undefined ? [] : treeOf(home).flatMap((path) => [...(this.module(path)?.extensions.keys() ?? [])]);
  }
}
