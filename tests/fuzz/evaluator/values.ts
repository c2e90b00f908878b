// Values never change: a write builds a new copy of everything on the way to it. So no two names can share by accident.
import type { ClassSymbol, FunctionSymbol, Variable, Variant } from "../../../compiler/check/symbols.ts";
import type { Substitution } from "../../../compiler/check/types.ts";
import type { Span } from "../../../compiler/diagnostics/source.ts";

export type Entry = readonly [key: Value, value: Value];

export type Compound =
  | { readonly kind: "void" }
  | { readonly kind: "char"; readonly text: string }
  | { readonly kind: "byte"; readonly value: number }
  | { readonly kind: "list" | "bytes"; readonly items: readonly Value[] }
  /** A set's values are all void. */
  | { readonly kind: "map" | "set"; readonly entries: readonly Entry[] }
  /** A tuple has no symbol. A `dyn` is just the object in it. */
  | {
      readonly kind: "object";
      readonly symbol?: ClassSymbol;
      readonly types: Substitution;
      readonly fields: Readonly<Record<string, Value>>;
    }
  | { readonly kind: "variant"; readonly variant: Pick<Variant, "name">; readonly payload: readonly Value[] }
  | {
      readonly kind: "closure";
      readonly typeName: string;
      readonly code: FunctionSymbol;
      readonly types: Substitution;
      readonly captured: ReadonlyMap<Variable, Place>;
    }
  | { readonly kind: "reference"; readonly typeName: string; readonly place: Place };

/** An int is a bigint, and a float a number. */
export type Value = bigint | number | boolean | string | Compound;

export interface Cell {
  value: Value;
}

export type Step =
  | { readonly kind: "field"; readonly name: string }
  /** A failed lookup is reported at `span`. On the way to `self` there is none. */
  | { readonly kind: "index"; readonly key: Value; readonly span?: Span }
  /** A method's `self` must stay an object of the method's class. */
  | { readonly kind: "class"; readonly symbol?: ClassSymbol };

export interface Place {
  readonly cell: Cell;
  readonly steps: readonly Step[];
}

export const VOID: Value = { kind: "void" };

export class Panic {
  constructor(
    readonly message: string,
    readonly span: Span,
  ) {}
}

/** The language leaves open what happens from here on. */
export class Unspecified {}

/** The program needs more steps, stack or memory than a test is worth. */
export class TooLong {}

export function as<Kind extends Compound["kind"]>(value: Value, ...kinds: Kind[]): Compound & { kind: Kind } {
  if (!is(value, ...kinds)) throw new Error(`expected ${kinds.join(" or ")}`);
  return value;
}

export function is<Kind extends Compound["kind"]>(value: Value, ...kinds: Kind[]): value is Compound & { kind: Kind } {
  return typeof value === "object" && kinds.includes(value.kind as Kind);
}

export const list = (items: readonly Value[]): Value => ({ kind: "list", items });
export const char = (text: string): Value => ({ kind: "char", text });
export const byte = (value: number): Value => ({ kind: "byte", value });
export const bytes = (items: readonly Value[]): Value => ({ kind: "bytes", items });
export const tuple = (left: Value, right: Value): Value => ({
  kind: "object",
  types: new Map(),
  fields: { left, right },
});

/** A list or a `bytes`, whichever `model` is. */
export function like(model: Value, items: readonly Value[]): Value {
  return { kind: as(model, "list", "bytes").kind, items };
}

/** A character for each byte. */
export function latin1Of(value: Value): string {
  return itemsOf(value)
    .map((item) => String.fromCharCode(as(item, "byte").value))
    .join("");
}

/** What the checked tree has for a literal of this value. */
export function asLiteral(value: Value): Value | undefined {
  if (is(value, "char")) return value.text.codePointAt(0);
  if (is(value, "byte")) return BigInt(value.value);
  return is(value, "bytes") ? latin1Of(value) : value;
}

export function optional(value: Value | undefined): Value {
  return {
    kind: "variant",
    variant: { name: value === undefined ? "none" : "some" },
    payload: value === undefined ? [] : [value],
  };
}

/** The payload of `some` or `ok`. */
export function success(value: Value): Value | undefined {
  const { variant, payload } = as(value, "variant");
  return variant.name === "some" || variant.name === "ok" ? payload[0] : undefined;
}

/** What a `for` walks. */
export function itemsOf(value: Value): readonly Value[] {
  if (typeof value === "string") return [...value].map(char);
  if (is(value, "list", "bytes")) return value.items;
  const { kind, entries } = as(value, "map", "set");
  return entries.map(([key, item]) => (kind === "map" ? tuple(key, item) : key));
}

/** The values directly inside one. */
export function partsOf(value: Value): readonly Value[] {
  if (is(value, "list", "bytes")) return value.items;
  if (is(value, "map", "set")) return value.entries.flat();
  if (is(value, "object")) return Object.values(value.fields);
  return is(value, "variant") ? value.payload : [];
}
