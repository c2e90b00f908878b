import type { Span } from "../diagnostics/source.ts";
import type { Extern } from "../syntax/ast.ts";
import type { CursorContext } from "./cursor.ts";
import type { Edition } from "./editions/edition.ts";
import type { Expression, Statement } from "./tree.ts";
import type { PrimitiveType, Type } from "./types.ts";

/** The stdlib's `@name("argument", …)` marks, by name. Empty in a user's code. */
export type Attributes = ReadonlyMap<string, readonly string[]>;

interface Declared {
  readonly name: string;
  readonly span: Span;
}

export interface Bound {
  readonly symbol: InterfaceSymbol;
  readonly args: readonly Type[];
}

export interface TypeParameter extends Declared {
  readonly kind: "typeParameter";
  readonly bounds: Bound[];
}

export interface Variable extends Declared {
  readonly kind: "variable";
  /** For `self`, the receiver's type and not a reference to it. */
  readonly type: Type;
  /** A global is declared directly at a file's top level. Loop variables and pattern bindings are locals. */
  readonly storage: "global" | "local" | "parameter" | "self";
  readonly isConst: boolean;
  /** Only for a global of the stdlib, which has no top-level code: gives its constant first value. */
  readonly initializer?: FunctionSymbol;
}

/** Any code: a function, a method, a lambda, a default value, a constraint, or a file's top level. */
export interface FunctionSymbol extends Declared {
  readonly kind: "function";
  /** Those of the enclosing class, extension or function first, then its own. */
  readonly typeParameters: readonly TypeParameter[];
  readonly self?: Variable;
  /** For a `common` method, the type that it belongs to. */
  readonly commonTo?: () => Type;
  readonly params: readonly Variable[];
  /** By position, what gives a parameter its value when a call leaves it out. The typed tree has these filled in. */
  readonly defaults: readonly (FunctionSymbol | undefined)[];
  readonly result: Type;
  /** Whether it writes through `self`. For an interface's method, whether any implementation does. */
  readonly mutatesSelf: boolean;
  readonly attributes: Attributes;
  /** Set if JavaScript supplies it. Its `body` then has only its constraints. */
  readonly extern?: Extern;
  /** Where it becomes too long to compile. Its `body` is then empty, and it must not be lowered. */
  readonly excess?: Span;
  /** Starts with the `require` statements of its constraints. A stdlib body is checked on the first call. */
  body(): readonly Statement[];
}

export interface Field extends Declared {
  readonly kind: "field";
  readonly type: Type;
  readonly isConst: boolean;
  /** Takes the class's type parameters and no values. */
  readonly initializer?: FunctionSymbol;
}

export interface ClassConstraint {
  readonly fields: ReadonlySet<string>;
  /** A method of the class, without parameters, that panics when the constraint fails. */
  readonly check: FunctionSymbol;
}

export interface ClassSymbol extends Declared {
  readonly kind: "class";
  readonly builtin?: "list" | "map" | "set" | "tuple" | "bytes";
  readonly typeParameters: readonly TypeParameter[];
  readonly attributes: Attributes;
  readonly fields: readonly Field[];
  readonly methods: ReadonlyMap<string, FunctionSymbol>;
  readonly interfaces: readonly Bound[];
  readonly constraints: readonly ClassConstraint[];
}

export interface Variant extends Declared {
  readonly kind: "variant";
  readonly index: number;
  readonly payload: readonly { readonly name?: string; readonly type: Type }[];
  /** Takes the enum's type parameters and the payload, and panics when the constraint fails. */
  readonly constraint?: FunctionSymbol;
}

export interface EnumSymbol extends Declared {
  readonly kind: "enum";
  readonly builtin?: "optional" | "result";
  readonly typeParameters: readonly TypeParameter[];
  readonly attributes: Attributes;
  readonly variants: readonly Variant[];
}

export interface InterfaceSymbol extends Declared {
  readonly kind: "interface";
  readonly typeParameters: readonly TypeParameter[];
  readonly fields: readonly Field[];
  readonly methods: ReadonlyMap<string, FunctionSymbol>;
}

/** A file or a folder, of the program or of the stdlib. */
export interface ModuleSymbol {
  readonly kind: "module";
  readonly name: string;
  readonly path: string;
}

/** The `c` of `import a.b as c`. */
export interface ImportAlias extends Declared {
  readonly kind: "importAlias";
  /** Absent if the import failed. */
  readonly target?: NamedSymbol;
}

/** Whatever a name can stand for. The name of a variant's payload is a variable, as its `where` sees it. */
export type NamedSymbol =
  | Variable
  | FunctionSymbol
  | Field
  | Variant
  | ClassSymbol
  | EnumSymbol
  | InterfaceSymbol
  | TypeParameter
  | PrimitiveType
  | ModuleSymbol
  | ImportAlias;

/**
 * One name in the program's own files. Its text is the symbol's name, but for `Self`, readers such as `from_json`, and
 * the parameters of a restated built-in.
 */
export interface Occurrence {
  readonly span: Span;
  readonly symbol: NamedSymbol;
  readonly isDeclaration: boolean;
}

/** What an editor asks of a program. A position at the end of a name or an expression is still in it. */
export interface SourceIndex {
  /** In source order. A name that could not be resolved has none, nor have `_`, `new` and `dyn`. */
  occurrencesIn(path: string): readonly Occurrence[];
  occurrenceAt(path: string, offset: number): Occurrence | undefined;
  /** File by file, each in source order. A use through an import's alias counts for the alias. */
  occurrencesOf(symbol: NamedSymbol): readonly Occurrence[];
  /** The innermost one. */
  expressionAt(path: string, offset: number): Expression | undefined;
}

export interface CheckedModule {
  readonly path: string;
  /** The top-level statements, among them a `declare` for each global. */
  readonly topLevel: FunctionSymbol;
  /** The functions declared at the top level, in order. */
  readonly functions: readonly FunctionSymbol[];
  /** Likewise its classes. */
  readonly classes: readonly ClassSymbol[];
  /** `test` and `bench` blocks, each named by its title. Empty unless the check asked for them. */
  readonly tests: readonly FunctionSymbol[];
  readonly benches: readonly FunctionSymbol[];
}

export interface FoundMethod {
  readonly symbol: FunctionSymbol;
  /** For the type parameters of the class or extension; the method's own follow them. */
  readonly typeArgs: readonly Type[];
}

/** All that the back end sees of the front end. One with errors is whole too, but only for tools to read. */
export interface Program {
  readonly edition: Edition;
  /** The user's modules in the order they start. The entry file is last. */
  readonly modules: readonly CheckedModule[];
  readonly main?: FunctionSymbol;
  /** Only after a check whose focus has a cursor. */
  readonly cursor?: CursorContext;
  /** Built when it is first asked for. */
  index(): SourceIndex;
  /** Every body of the user's modules, reached or not. Those of lambdas are inside them. */
  readonly bodies: readonly { readonly routine: FunctionSymbol; readonly statements: readonly Statement[] }[];
  /** Every class the user's modules declare, nested ones included. */
  readonly classes: readonly ClassSymbol[];
  /** A method of a concrete type, from its class or an extension, private or not. */
  findMethod(receiver: Type, name: string): FoundMethod | undefined;
  /** Whether a concrete type meets a bound. */
  meets(type: Type, bound: Bound): boolean;
  /** The top-level functions of a stdlib module such as "core/memory", which is loaded if need be. */
  stdlibFunctions(module: string): ReadonlyMap<string, FunctionSymbol>;
}
