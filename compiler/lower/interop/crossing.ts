// What a type is to JavaScript. The module's half of a library and the generated half are both made from this.
import type { ClassSymbol, EnumSymbol } from "../../check/symbols.ts";
import { formatType, type NamedType, resolve, type Type } from "../../check/types.ts";
import { obstacleTo } from "../../check/typing/crossing.ts";
import { isJson } from "../../check/typing/shapes.ts";
import { cached } from "../../support/memo.ts";
import { TypeTable } from "../data/type-table.ts";

export interface Part {
  readonly name: string;
  readonly crossing: Crossing;
  /** A `const` field, whose value JavaScript sees but does not give. */
  readonly isFixed?: boolean;
}

export interface Alternative {
  readonly name: string;
  readonly parts: readonly Part[];
}

/** A type whose values JavaScript can hold while they stay in Mux: a class, or a type of function. */
export interface Held {
  readonly index: number;
  readonly type: Type;
}

export type Crossing = {
  readonly type: Type;
  /** Set on one type of each cycle, where a deep value is cut into pieces. It tells such pieces apart. */
  nesting?: number;
  /** Set on a built-in type inside which this class comes out as a handle. */
  readonly owner?: Held;
} & (
  | { readonly kind: "int" | "float" | "bool" | "char" | "byte" | "string" | "bytes" | "void" }
  | { readonly kind: "list" | "set" | "nullable"; readonly item: Crossing }
  | { readonly kind: "map" | "pair"; readonly left: Crossing; readonly right: Crossing }
  /** With `held`, a handle may go in for it. */
  | { readonly kind: "record"; readonly parts: Part[]; readonly held?: Held }
  | { readonly kind: "handle"; readonly held: Held }
  | { readonly kind: "union" | "json"; readonly alternatives: Alternative[] }
  | { readonly kind: "function"; readonly params: readonly Crossing[]; readonly result: Crossing; readonly held: Held }
);

export type CrossingOf<Kind extends Crossing["kind"]> = Crossing & { readonly kind: Kind };

const PRIMITIVES = ["int", "float", "bool", "char", "byte", "string"] as const;
const SCALARS: readonly Crossing["kind"][] = ["int", "float", "bool", "char", "byte", "void"];

/** It is asked only about types that can cross. */
export class Crossings {
  hasFunctions = false;
  private readonly types = new TypeTable();
  private readonly declared = new Map<Type, Crossing>();
  private readonly unfinished = new Set<Crossing>();
  private readonly heldTypes = new Map<Type, Held>();
  private nestings = 0;

  /** JavaScript may hold the objects of these classes. */
  constructor(private readonly classes: readonly ClassSymbol[]) {}

  held(given: Type): Held {
    const type = this.types.intern(given);
    return cached(this.heldTypes, type, () => ({ index: this.heldTypes.size, type }));
  }

  heldClass(given: Type): Held | undefined {
    const type = resolve(given);
    return type.kind === "named" && this.classes.some((each) => each === type.symbol) ? this.held(type) : undefined;
  }

  /** `owner` is for the result of a method, in which its own class is a handle. */
  of(given: Type, owner?: Held): Crossing {
    const type = this.types.intern(given);
    switch (type.kind) {
      case "primitive":
        return { kind: PRIMITIVES.find((name) => name === type.name) ?? "void", type };
      case "function": {
        this.hasFunctions = true;
        const params = type.params.map((param) => this.of(param));
        return { kind: "function", type, params, result: this.of(type.result), held: this.held(type) };
      }
      case "named": {
        if (type.symbol.builtin) return { ...this.ofBuiltin(type, owner), owner };
        const held = this.heldClass(type);
        return held && (held === owner || obstacleTo(type)) ? { kind: "handle", type, held } : this.ofDeclared(type);
      }
      default:
        throw new Error(`'${formatType(type)}' cannot cross`);
    }
  }

  private ofBuiltin(type: NamedType, owner?: Held): Crossing {
    const [first, second] = type.args.map((arg) => this.of(arg, owner));
    const { builtin } = type.symbol;
    if (builtin === "bytes") return { kind: builtin, type };
    if (builtin === "list" || builtin === "set") return { kind: builtin, type, item: first };
    if (builtin === "map" || builtin === "tuple") {
      return { kind: builtin === "map" ? "map" : "pair", type, left: first, right: second };
    }
    const holding = (name: string, part: string, crossing: Crossing): Alternative => ({
      name,
      parts: [{ name: part, crossing }],
    });
    if (builtin === "result") {
      return { kind: "union", type, alternatives: [holding("ok", "value", first), holding("err", "error", second)] };
    }
    if (!["nullable", "json", "void"].includes(first.kind)) return { kind: "nullable", type, item: first };
    return { kind: "union", type, alternatives: [{ name: "none", parts: [] }, holding("some", "value", first)] };
  }

  private ofDeclared(type: NamedType): Crossing {
    const known = this.declared.get(type);
    if (known) {
      if (this.unfinished.has(known) && known.kind !== "json") known.nesting ??= this.nestings++;
      return known;
    }
    const { symbol } = type;
    const parts: Part[] = [];
    const alternatives: Alternative[] = [];
    const crossing: Crossing =
      symbol.kind === "class"
        ? { kind: "record", type, parts, held: this.heldClass(type) }
        : { kind: isJson(symbol) ? "json" : "union", type, alternatives };
    this.declared.set(type, crossing);
    this.unfinished.add(crossing);
    if (symbol.kind === "class") parts.push(...this.fieldsOf(type, symbol));
    else alternatives.push(...this.variantsOf(type, symbol));
    this.unfinished.delete(crossing);
    // JavaScript fills in a piece that comes late, and can do that to an array or an object but not to any Json.
    for (const inner of isJson(symbol) ? partsOf(crossing) : [])
      if (partsOf(inner).length > 0) inner.nesting = this.nestings++;
    return crossing;
  }

  private fieldsOf(owner: NamedType, { fields }: ClassSymbol): Part[] {
    return fields.map(({ name, type, isConst, initializer }) => ({
      name,
      crossing: this.of(this.types.within(owner, type)),
      isFixed: isConst && initializer !== undefined,
    }));
  }

  private variantsOf(owner: NamedType, { variants }: EnumSymbol): Alternative[] {
    return variants.map(({ name, payload }) => {
      const taken = new Set(["tag"]);
      const parts = payload.map((part, index): Part => {
        let key = part.name ?? (payload.length === 1 ? "value" : `value${index}`);
        while (taken.has(key) || (key !== part.name && payload.some((other) => other.name === key))) key += "_";
        taken.add(key);
        return { name: key, crossing: this.of(this.types.within(owner, part.type)) };
      });
      return { name, parts };
    });
  }
}

/** Whether it is at most one of WebAssembly's own values. */
export function isScalar({ kind }: Crossing): boolean {
  return SCALARS.includes(kind);
}

/** The types that travel inside a value. A function travels as a number alone. */
export function partsOf(crossing: Crossing): Crossing[] {
  if ("item" in crossing) return [crossing.item];
  if ("left" in crossing) return [crossing.left, crossing.right];
  if ("parts" in crossing) return crossing.parts.map((part) => part.crossing);
  return "alternatives" in crossing ? crossing.alternatives.flatMap(({ parts }) => parts.map((p) => p.crossing)) : [];
}

/** These, and all that travels inside them. */
export function allWithin(crossings: readonly Crossing[]): Crossing[] {
  const found = new Set(crossings);
  for (const crossing of found) for (const part of partsOf(crossing)) found.add(part);
  return [...found];
}

/** The types of function that go out with some values, or through others that come in. Arguments go the other way. */
export function functionsGoingOut(outgoing: readonly Crossing[], incoming: readonly Crossing[]): Type[] {
  const found = { out: new Set<Crossing>(), in: new Set<Crossing>() };
  const pending = [...outgoing, ...incoming].map((each, index) => [each, index < outgoing.length] as const);
  for (const [crossing, isOut] of pending) {
    const seen = isOut ? found.out : found.in;
    if (seen.has(crossing)) continue;
    seen.add(crossing);
    for (const part of "params" in crossing ? [crossing.result] : partsOf(crossing)) pending.push([part, isOut]);
    if ("params" in crossing) for (const param of crossing.params) pending.push([param, !isOut]);
  }
  return [...found.out].flatMap(({ kind, type }) => (kind === "function" ? [type] : []));
}

/** A list that is copied in bulk. */
export function isNumberList(crossing: Crossing): boolean {
  return crossing.kind === "list" && (crossing.item.kind === "int" || crossing.item.kind === "float");
}
