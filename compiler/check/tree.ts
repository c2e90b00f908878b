// The typed tree: names are resolved, defaults are filled in, and every step through a reference is a `deref`.
import type { Span } from "../diagnostics/source.ts";
import type { Field, FunctionSymbol, Variable, Variant } from "./symbols.ts";
import type { Type } from "./types.ts";

/**
 * By the type that goes with it: an int or a byte is a bigint, a float a number, a char its code point (a number), and a
 * `bytes` a string with a character for each byte.
 */
export type LiteralValue = bigint | number | boolean | string;

export type ArithmeticOperator = "+" | "-" | "*" | "/" | "%" | "**";
export type ComparisonOperator = "==" | "!=" | "<" | "<=" | ">" | ">=";

type Of<Kind extends string, Parts> = { readonly kind: Kind; readonly span: Span } & Readonly<Parts>;
type Typed<Kind extends string, Parts> = Of<Kind, Parts> & { readonly type: Type };

export type Expression =
  | Typed<"literal", { value: LiteralValue }>
  | Typed<"variable", { variable: Variable }>
  /** Of a class, a tuple, a `dyn`, or a type parameter whose bound has the field. */
  | Typed<"field", { object: Expression; name: string; field: Field }>
  /** Of a list, a map or a string. A `bytes` is indexed, and walked, through its field `_items`. */
  | Typed<"index", { object: Expression; index: Expression }>
  | Typed<"slice", { object: Expression; from?: Expression; to?: Expression }>
  | Typed<"deref", { reference: Expression }>
  /** `&target`. A target that is not a place names a fresh variable. */
  | Typed<"reference", { target: Expression }>
  | Typed<"unary", { operator: "-" | "!"; operand: Expression }>
  | Typed<"arithmetic", { operator: ArithmeticOperator; left: Expression; right: Expression }>
  | Typed<"compare", { operator: ComparisonOperator; left: Expression; right: Expression }>
  | Typed<"logical", { operator: "&&" | "||"; left: Expression; right: Expression }>
  | Typed<"in", { item: Expression; container: Expression }>
  /** A list or a set, by its type. Also `list<T>()`, and `list<T>.new()`. */
  | Typed<"collection", { items: readonly Expression[] }>
  | Typed<"map", { entries: readonly { key: Expression; value: Expression }[] }>
  | Typed<"tuple", { left: Expression; right: Expression }>
  /** `ok()` has a `void` expression for its payload. */
  | Typed<"variant", { variant: Variant; payload: readonly Expression[] }>
  /** `C.new()`, for a class or a tuple. */
  | Typed<"new", unknown>
  /** The one value of type `void`. With `salvage`, it stands for code whose mistake has been reported. */
  | Typed<"void", { salvage?: Salvage }>
  /** `typeArgs` match the callee's `typeParameters`; `args` match its `params`. */
  | Typed<
      "call",
      { callee: FunctionSymbol; typeArgs: readonly Type[]; receiver?: Expression; args: readonly Expression[] }
    >
  /** A method of an interface, on a type parameter or a `dyn`. `typeArgs` are for the method's own parameters. */
  | Typed<
      "dispatch",
      { method: FunctionSymbol; typeArgs: readonly Type[]; receiver: Expression; args: readonly Expression[] }
    >
  /** A call of a function value. */
  | Typed<"apply", { callee: Expression; args: readonly Expression[] }>
  /** A named function as a value. */
  | Typed<"function", { callee: FunctionSymbol; typeArgs: readonly Type[] }>
  /** `code` has its parent's `typeParameters`. `captures` has no globals, and includes what inner lambdas capture. */
  | Typed<"lambda", { code: FunctionSymbol; captures: readonly Variable[] }>
  | Typed<"toDyn", { value: Expression }>
  | Typed<"use", { operand: Expression }>
  /** As a statement, its type is `void` and its bodies have no value. The same goes for `match`. */
  | Typed<"if", { branches: readonly { condition: Expression; body: Block }[]; otherwise?: Block }>
  | Typed<
      "match",
      {
        subject: Expression;
        arms: readonly Arm[];
        decision: Decision;
        /** Present if a pattern has a `VariantTest`: the decision to follow once the subject's type is concrete. */
        decisionFor?: (subject: Type) => Decision;
      }
    >;

/** What could be understood of mistaken code. Only tools look at it. */
export interface Salvage {
  /** The receiver of `xs.`; the receiver and the arguments of `xs.f(a, `; the sides of a mistaken operator. */
  readonly operands: readonly Expression[];
  /** For a call that could not be completed. */
  readonly callee?: FunctionSymbol | Variant;
  /** For a statement: as much of it as was read. */
  readonly statement?: Statement;
}

/** A scope. In an `if` or `match` that gives a value, a body has a `value` or else never reaches its end. */
export interface Block {
  readonly statements: readonly Statement[];
  readonly value?: Expression;
}

export type Statement =
  | Of<"declare", { variable: Variable; value?: Expression }>
  /** `target` is a place: a `variable`, a `deref`, or a `field` or `index` of a place. */
  | Of<"assign", { target: Expression; operator?: ArithmeticOperator; value: Expression }>
  | Of<"step", { target: Expression; operator: "++" | "--" }>
  /** `isIgnored` if it is written `_ = expression`. */
  | Of<"expression", { expression: Expression; isIgnored?: boolean }>
  | Of<"block", { body: Block }>
  | Of<"while", { condition: Expression; body: Block }>
  /** Over a list, a string, a set or a map. `_` gets a variable too. */
  | Of<"for", { variable: Variable; source: Expression; body: Block }>
  /** `for i in range(from, to)`, with the stdlib's `range`. */
  | Of<"forRange", { variable: Variable; from: Expression; to: Expression; body: Block }>
  | Of<"break", unknown>
  | Of<"continue", unknown>
  | Of<"return", { value?: Expression }>
  /** One predicate of a `where`. */
  | Of<"require", { condition: Expression }>;

export type TreeNode = Expression | Statement;
export type ExpressionOf<Kind extends Expression["kind"]> = Extract<Expression, { kind: Kind }>;
export type StatementOf<Kind extends Statement["kind"]> = Extract<Statement, { kind: Kind }>;

export interface Arm {
  readonly pattern: Pattern;
  readonly guard?: Expression;
  readonly body: Block;
}

/** A variant's name, matched against a value of a type parameter. Each instantiation decides what it fits. */
export interface VariantTest {
  readonly name: string;
  /** Present if the pattern is qualified or has a payload, and so fits one enum only. */
  readonly exact?: Extract<Pattern, { kind: "variant" }>;
}

export type Pattern =
  | { readonly kind: "any"; readonly variable?: Variable; readonly test?: VariantTest }
  | { readonly kind: "literal"; readonly value: LiteralValue }
  | { readonly kind: "constant"; readonly value: Expression }
  | { readonly kind: "variant"; readonly variant: Variant; readonly payload: readonly Pattern[] }
  | { readonly kind: "tuple"; readonly left: Pattern; readonly right: Pattern }
  | { readonly kind: "list"; readonly items: readonly Pattern[]; readonly rest?: { readonly variable?: Variable } };

/** A part of a match's subject. Within one match, the same part is the same object. */
export type Part = { readonly type: Type } & (
  | { readonly kind: "subject" }
  | { readonly kind: "payload"; readonly parent: Part; readonly variant: Variant; readonly index: number }
  | { readonly kind: "field"; readonly parent: Part; readonly name: "left" | "right" }
  | { readonly kind: "item"; readonly parent: Part; readonly index: number }
  | { readonly kind: "rest"; readonly parent: Part; readonly from: number }
);

interface Choice<Kind extends string, Key> {
  readonly kind: Kind;
  readonly part: Part;
  readonly cases: readonly { readonly key: Key; readonly next: Decision }[];
  /** Absent when the cases cover every value. */
  readonly otherwise?: Decision;
}

/** The one tree that both proves a match exhaustive and becomes its code. */
export type Decision =
  | {
      readonly kind: "arm";
      readonly index: number;
      readonly bindings: readonly { readonly variable: Variable; readonly part: Part }[];
      /** Where to go on when the arm's guard fails. */
      readonly otherwise?: Decision;
    }
  | Choice<"variant", Variant>
  | Choice<"literal", LiteralValue>
  /** Each key is an exact length. */
  | Choice<"length", number>
  /** Compares with `==`, in order: for constants whose values are not literals. */
  | Choice<"constant", Expression>;
