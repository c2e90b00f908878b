import type { SourceFile } from "../../diagnostics/source.ts";
import { cached } from "../../support/memo.ts";
import type * as ast from "../../syntax/ast.ts";
import type { ClassInfo } from "../declarations/class.ts";
import type { EnumInfo, VariantInfo } from "../declarations/enum.ts";
import { type Edition, isNew } from "../editions/edition.ts";
import type { ImportAlias } from "../symbols.ts";
import { type Accept, admits, type Entity, findIn, type NameSource, symbolBehind } from "./entities.ts";

function isNewEntity(entity: Entity): boolean {
  const symbol = symbolBehind(entity);
  return symbol !== undefined && isNew(symbol);
}

function isOfStdlib(entity: Entity): boolean {
  return entity.kind === "namespace"
    ? entity.symbol.path.startsWith("stdlib/")
    : "span" in entity && entity.span.file.isStdlib;
}

interface WrittenNames {
  readonly lost: ReadonlySet<string>;
  readonly variables: ReadonlyMap<string, ast.StatementOf<"variable">>;
}

export class Scope {
  readonly own = new Map<string, Entity>();
  /** Searched in this order after `own`. Within each list the first binding stays. */
  readonly programImports: NameSource[] = [];
  readonly stdlibImports: NameSource[] = [];
  /** Set where a program imports from the stdlib. */
  edition: Edition | undefined;
  /** For tools. Lookup goes straight to what an alias names. */
  private aliases: Map<string, ImportAlias> | undefined;
  /** The class whose body this is. */
  ofClass: ClassInfo | undefined;
  /** Whether text was lost here, so that any name may have been declared. */
  damaged = false;
  private writtenNames: WrittenNames | undefined;
  private variants: Map<string, VariantInfo[]> | undefined;

  constructor(
    readonly file: SourceFile,
    readonly parent?: Scope,
    /** Kept to explain a name that is used too early, or was in text that could not be read. */
    readonly statements: readonly ast.Statement[] = [],
  ) {}

  child(statements?: readonly ast.Statement[]): Scope {
    return new Scope(this.file, this, statements);
  }

  /** Forgets every name, before the statements are checked again. */
  clear(): void {
    this.own.clear();
    this.programImports.length = 0;
    this.stdlibImports.length = 0;
    this.variants = undefined;
    this.aliases = undefined;
  }

  *outwards(): Generator<Scope> {
    for (let scope: Scope | undefined = this; scope; scope = scope.parent) yield scope;
  }

  /** The nearest accepted meaning of a name that is written at `offset`. */
  lookup(name: string, offset: number, accept: Accept): Entity | undefined {
    for (let scope: Scope | undefined = this; scope; scope = scope.parent) {
      const own = scope.own.get(name);
      if (own && admits(accept, own) && (own.kind !== "variable" || own.visibleFrom <= offset)) return own;
      if (scope.programImports.length === 0 && scope.stdlibImports.length === 0) continue;
      const imported = findIn(scope.programImports, name, accept) ?? scope.findInStdlib(name, offset, accept);
      if (imported) return imported;
    }
    return undefined;
  }

  /** A name that 0.14 adds takes nothing from an older program, and in 0.14 an older name does not hide it. */
  private findInStdlib(name: string, offset: number, accept: Accept): Entity | undefined {
    const first = findIn(this.stdlibImports, name, accept);
    if (!first || !this.edition) return first;
    const isOfEdition: Accept = (entity) => isNewEntity(entity) === (this.edition === "0.14");
    const rival = isOfEdition(first)
      ? undefined
      : findIn(this.stdlibImports, name, (each) => accept(each) && isOfEdition(each));
    const found = rival ?? first;
    if (!isNewEntity(found) || this.isTopLevel) return found;
    const outer = this.parent?.lookup(name, offset, accept);
    return outer && (this.edition === "0.10" || !isOfStdlib(outer)) ? outer : found;
  }

  addAlias(alias: ImportAlias): void {
    this.aliases ??= new Map();
    if (!this.aliases.has(alias.name)) this.aliases.set(alias.name, alias);
  }

  aliasNamed(name: string): ImportAlias | undefined {
    return [...this.outwards()].find(({ aliases }) => aliases?.has(name))?.aliases?.get(name);
  }

  addVariantsOf(owner: EnumInfo): void {
    this.variants ??= new Map();
    for (const variant of owner.variants) cached(this.variants, variant.name, () => []).push(variant);
  }

  /** The variants of this name among the enums in scope, but for those of an enum that a nearer one hides. */
  variantsNamed(name: string): VariantInfo[] {
    const found: VariantInfo[] = [];
    for (const scope of this.outwards()) {
      const variants = scope.variants?.get(name);
      if (!variants) continue;
      const nearer = new Set(found.map(({ owner }) => owner.name));
      for (const variant of variants) {
        if (!nearer.has(variant.owner.name) && !found.includes(variant)) found.push(variant);
      }
    }
    return found;
  }

  *visibleNames(): Generator<string> {
    for (const scope of this.outwards()) {
      yield* scope.own.keys();
      yield* scope.variants?.keys() ?? [];
      for (const source of [...scope.programImports, ...scope.stdlibImports]) yield* source.names();
    }
  }

  /** Whether text that could not be read may have declared the name. */
  mayHaveLost(name: string): boolean {
    return this.isInLostText(name) || [...this.outwards()].some(({ damaged }) => damaged);
  }

  isInLostText(name: string): boolean {
    for (let scope: Scope | undefined = this; scope; scope = scope.parent)
      if (scope.written.lost.has(name)) return true;
    return false;
  }

  /** The declaration of a variable that is not visible at `offset` only because it comes later. */
  laterVariable(name: string, offset: number): ast.Name | undefined {
    const declarations = [...this.outwards()].map((scope) => scope.written.variables.get(name));
    return declarations.find((declaration) => declaration && declaration.span.end > offset)?.name;
  }

  private get written(): WrittenNames {
    this.writtenNames ??= {
      lost: new Set(this.statements.flatMap((node) => (node.kind === "error" ? node.names : []))),
      variables: new Map(this.statements.flatMap((node) => (node.kind === "variable" ? [[node.name.text, node]] : []))),
    };
    return this.writtenNames;
  }

  /** Only the built-in names lie further out than a file's. */
  get isTopLevel(): boolean {
    return this.parent?.parent === undefined;
  }

  get ofFile(): Scope {
    return [...this.outwards()].find((scope) => scope.isTopLevel) ?? this;
  }

  get enclosingClass(): ClassInfo | undefined {
    return [...this.outwards()].find((scope) => scope.ofClass)?.ofClass;
  }
}
