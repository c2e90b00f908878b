// The syntax tree. A file always has one: what could not be read is an `error` node or a `damaged` mark. Its mistake has
// been reported already, so later stages stay silent about anything that may follow from it.
//
// What was read before the mistake is kept for editors, as the `partial` of what was skipped. Only there may parts be
// missing: a name is then "", a block is empty, and anything else is an `error` node, each with an empty span.
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import type { SourceFile, Span } from "../diagnostics/source.ts";

type Of<Kind extends string, Parts = unknown> = { readonly kind: Kind; readonly span: Span } & Readonly<Parts>;

export interface ParsedFile {
  readonly source: SourceFile;
  readonly saved: SavedText;
  /** The top level in source order: imports, declarations and statements. */
  readonly statements: readonly Statement[];
  /** Every import of the file, those inside blocks too. */
  readonly imports: readonly Import[];
  /** Whether top-level text was skipped, so that a name which seems undeclared may have been declared there. */
  readonly damaged: boolean;
  /** Whether that goes for any name at all, rather than for those that its `error` statements list. */
  readonly mayHaveLostAnyName: boolean;
  readonly comments: readonly Span[];
  readonly diagnostics: readonly Diagnostic[];
}

/** "string" for a source that was handed over as one. */
export type Encoding = "string" | "utf-8" | "utf-16le" | "utf-16be";

/** The text with its byte-order mark and its own line ends. Content that was refused has no encoding, and is kept. */
export type SavedText =
  | { readonly text: string; readonly encoding: Encoding }
  | { readonly text: string; readonly encoding?: undefined; readonly content: Uint8Array | string };

/** Text that the parser gave up on. */
export interface Skipped<Item> {
  readonly span: Span;
  /** As much as it had read: for `xs.` a `member` without a name, and for `f(a, ` a `call` with one argument. */
  readonly partial?: Item;
}

/** A name as written. Its text may be "_". */
export interface Name {
  readonly text: string;
  readonly span: Span;
}

// Types

/** `int`, `void`, `Self`, `list<T>`, `dyn<Shape>`, `graph.Graph<string>`: none of these names is special here. */
export type NamedType = Of<"named", { path: readonly Name[]; args: readonly TypeNode[] }>;

export type TypeNode =
  | NamedType
  | Of<"function", { params: readonly TypeNode[]; result: TypeNode }>
  | Of<"reference", { target: TypeNode }>
  | Of<"error">;

/** `T is Shape & Stringable` */
export interface TypeParameter {
  readonly span: Span;
  readonly name: Name;
  readonly bounds: readonly NamedType[];
}

// Expressions

export type ArithmeticOperator = "+" | "-" | "*" | "/" | "%" | "**";
export type BinaryOperator = ArithmeticOperator | "==" | "!=" | "<" | "<=" | ">" | ">=" | "in" | "&&" | "||";
export type UnaryOperator = "-" | "!" | "&" | "*" | "use";

/** A `-` directly before a number is part of it, so every `int` is within 64 bits. A `char` is its code point. */
export type Literal =
  | Of<"int", { value: bigint }>
  | Of<"float", { value: number }>
  | Of<"bool", { value: boolean }>
  | Of<"char", { value: number }>
  | Of<"string", { value: string }>
  /** Each character of `value` is the number of one byte. */
  | Of<"bytes", { value: string }>;

/**
 * Parentheses have a node only in the lossless tree. Here they widen the `span` of what they hold, because that is where
 * messages and panics point.
 */
interface Parenthesized {
  /** The span inside each pair, from the outermost. The last is that of the expression itself. */
  readonly innerSpans?: readonly Span[];
}

export type Expression = BareExpression & Parenthesized;

/**
 * Nesting is bounded by `limits.nesting`, but for two spines that are walked best by a loop:
 * `left` of a `binary` (`limits.operatorChain`), and the operand of calls, members and indexes (`limits.postfixChain`).
 */
type BareExpression =
  | Literal
  /** Also `self`, `none` and `_`. `nameSpan` never includes parentheses. */
  | Of<"name", { name: string; nameSpan: Span }>
  | Of<"member", { object: Expression; name: Name }>
  /** `first<int>`, `Box<int>`, `xs.map<int>`. The target is a `name` or a `member`. */
  | Of<"instantiate", { target: Expression; typeArgs: readonly TypeNode[] }>
  | Of<"call", { callee: Expression; args: readonly Expression[] }>
  | Of<"index", { object: Expression; index: Expression }>
  | Of<"slice", { object: Expression; from?: Expression; to?: Expression }>
  | Of<"unary", { operator: UnaryOperator; operand: Expression }>
  | Of<"binary", { operator: BinaryOperator; operatorSpan: Span; left: Expression; right: Expression }>
  | Of<"list", { items: readonly Expression[] }>
  /** `{}` is a `set` without items, which may yet stand for a map. */
  | Of<"set", { items: readonly Expression[] }>
  /** `{:}` has no entries. */
  | Of<"map", { entries: readonly MapEntry[] }>
  | Of<"tuple", { left: Expression; right: Expression }>
  | Of<"lambda", Signature & { body: Block }>
  /** As a statement, `if` and `match` stand in an `expression` statement. An `else if` chain is flat. */
  | Of<"if", { branches: readonly Branch[]; otherwise?: Block }>
  /** `damaged`: an arm was lost. */
  | Of<
      "match",
      {
        keywordSpan: Span;
        subject: Expression;
        arms: readonly Arm[];
        skipped: readonly Skipped<Arm>[];
        damaged: boolean;
      }
    >
  /** Only the header of an `if`, a `match` or a loop has a `partial`. */
  | Of<"error", { partial?: Expression }>;

export interface MapEntry {
  readonly key: Expression;
  readonly value: Expression;
}

export interface Branch {
  readonly span: Span;
  readonly condition: Expression;
  readonly body: Block;
}

export interface Arm {
  readonly span: Span;
  readonly pattern: Pattern;
  readonly guard?: Expression;
  readonly body: Block;
}

export type Pattern =
  | Of<"wildcard">
  | Of<"literal", { value: Literal }>
  /** `x`, `none`, `Shape.Dot`, `units.SCALE`; with parentheses it has a `payload`: `Circle(p)`, `ok()`. */
  | Of<"named", { path: readonly Name[]; payload?: readonly Pattern[] }>
  /** A bare `..` and `.._` have a `rest` without a name. */
  | Of<"list", { items: readonly Pattern[]; rest?: { readonly name?: Name; readonly span: Span } }>
  | Of<"tuple", { left: Pattern; right: Pattern }>
  | Of<"error">;

// Statements

/** A branch that gives a value is a block too, whose value is an `expression` statement. */
export interface Block {
  readonly span: Span;
  readonly statements: readonly Statement[];
  /** Whether text was skipped directly in it, so that it may lack a declaration, an assignment or a `return`. */
  readonly damaged: boolean;
}

export type Statement =
  | Declaration
  | Import
  /** Without a `type` for `auto x = …` and `const x = …`, and then it has a `value`. */
  | Of<"variable", { isConst: boolean; type?: TypeNode; name: Name; value?: Expression }>
  /** `operator` is the `+` of `+=`. The target may be any expression. */
  | Of<"assign", { target: Expression; operator?: ArithmeticOperator; value: Expression }>
  | Of<"step", { target: Expression; operator: "++" | "--" }>
  | Of<"expression", { expression: Expression }>
  | Of<"block", { body: Block }>
  | Of<"while", { condition: Expression; body: Block }>
  | Of<"for", { type?: TypeNode; name: Name; source: Expression; body: Block }>
  | Of<"break">
  | Of<"continue">
  | Of<"return", { value?: Expression }>
  /** Only ever at the top level. */
  | Of<"test" | "bench", { title: string; titleSpan: Span; body: Block }>
  /** Skipped text. It may have declared or assigned any of the `names` in it, and may have left the function. */
  | Of<"error", { names: readonly string[]; partial?: Statement }>;

/** `import a.b`, `import a.b as c`, `import a.(b, c as d)`, `import a.*` */
export type Import = Of<"import", { path: readonly Name[]; selection: ImportSelection }>;

export type ImportSelection =
  /** What the whole path names. The alias may be "_". */
  | { readonly kind: "whole"; readonly alias?: Name }
  | { readonly kind: "items"; readonly items: readonly ImportItem[] }
  | { readonly kind: "all" };

export interface ImportItem {
  readonly span: Span;
  readonly name: Name;
  readonly alias?: Name;
}

// Declarations

/** `@name("argument", …)`. Only the stdlib has any. */
export interface Attribute {
  readonly span: Span;
  readonly name: Name;
  readonly args: readonly string[];
}

export interface Parameter {
  readonly span: Span;
  readonly type: TypeNode;
  readonly name: Name;
  readonly defaultValue?: Expression;
}

export interface Signature {
  readonly params: readonly Parameter[];
  /** The predicates of its `where`. */
  readonly constraints: readonly Expression[];
  /** Absent, meaning void, only on an interface's method. Elsewhere a missing `returns` is an `error` type. */
  readonly result?: TypeNode;
  /** Whether parameters or type parameters were lost, so that calls cannot be checked. */
  readonly damaged: boolean;
  readonly skippedSignature?: Skipped<Signature>;
}

interface Declared {
  readonly attributes: readonly Attribute[];
  readonly name: Name;
  readonly typeParameters: readonly TypeParameter[];
}

/** How a function that JavaScript supplies is declared: with `extern`, or with `extern async`. It has no body. */
export type Extern = "sync" | "async";

/** A stdlib function's `body` is parsed when it is first read. An interface's method has none, nor has an intrinsic. */
export type FunctionDeclaration = Of<
  "function",
  Declared & Signature & { isCommon: boolean; extern?: Extern; body?: Block }
>;

export interface Field {
  readonly span: Span;
  readonly attributes: readonly Attribute[];
  readonly isConst: boolean;
  /** Absent only in `const NAME = value`. */
  readonly type?: TypeNode;
  readonly name: Name;
  readonly defaultValue?: Expression;
  readonly constraints: readonly Expression[];
}

export interface Members {
  readonly fields: readonly Field[];
  readonly methods: readonly FunctionDeclaration[];
  readonly skipped: readonly Skipped<Field | FunctionDeclaration>[];
  /** Whether a member, or a part of the header, was lost. */
  readonly damaged: boolean;
}

export interface PayloadField {
  readonly span: Span;
  readonly type: TypeNode;
  readonly name?: Name;
}

export interface Variant {
  readonly span: Span;
  readonly name: Name;
  readonly payload: readonly PayloadField[];
  readonly constraints: readonly Expression[];
}

export type ClassDeclaration = Of<
  "class",
  Declared & Members & { interfaces: readonly NamedType[]; constraints: readonly Expression[] }
>;
export type InterfaceDeclaration = Of<"interface", Declared & Members>;
export type EnumDeclaration = Of<
  "enum",
  Declared & { variants: readonly Variant[]; skipped: readonly Skipped<Variant>[]; damaged: boolean }
>;

/** `extend<T is Equatable> list<T> { … }`. Only the stdlib has any. */
export type Extension = Of<
  "extend",
  { typeParameters: readonly TypeParameter[]; target: TypeNode; methods: readonly FunctionDeclaration[] }
>;

export type Declaration = FunctionDeclaration | ClassDeclaration | InterfaceDeclaration | EnumDeclaration | Extension;

export type ExpressionOf<Kind extends Expression["kind"]> = Extract<Expression, { kind: Kind }>;
export type StatementOf<Kind extends Statement["kind"]> = Statement & { readonly kind: Kind };
export type PatternOf<Kind extends Pattern["kind"]> = Extract<Pattern, { kind: Kind }>;
