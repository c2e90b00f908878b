// What a type is to JavaScript. The module's half of a library and the generated half are both made from this.
import type { ClassSymbol, EnumSymbol } from "../../check/symbols.ts";
import { formatType, type NamedType, type Type } from "../../check/types.ts";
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

export type Crossing = {
  readonly type: Type;
  /** Set on one type of each cycle, where a deep value is cut into pieces. It tells such pieces apart. */
  nesting?: number;
} & (
  | { readonly kind: "int" | "float" | "bool" | "char" | "string" | "void" }
  | { readonly kind: "list" | "set" | "nullable"; readonly item: Crossing }
  | { readonly kind: "map" | "pair"; readonly left: Crossing; readonly right: Crossing }
  | { readonly kind: "record"; readonly parts: Part[] }
  | { readonly kind: "union" | "json"; readonly alternatives: Alternative[] }
  | { readonly kind: "function"; readonly params: readonly Crossing[]; readonly result: Crossing }
  | { readonly kind: "barred"; readonly reason: string }
);

export type CrossingOf<Kind extends Crossing["kind"]> = Crossing & { readonly kind: Kind };

const PRIMITIVES = ["int", "float", "bool", "char", "string"] as const;

export class Crossings {
  private readonly types = new TypeTable();
  private readonly declared = new Map<Type, Crossing>();
  private readonly unfinished = new Set<Crossing>();
  private nestings = 0;

  of(given: Type): Crossing {
    const type = this.types.intern(given);
    switch (type.kind) {
      case "primitive":
        if (type.name === "byte") return barred(type, "has no form in JavaScript: use 'int'");
        return { kind: PRIMITIVES.find((name) => name === type.name) ?? "void", type };
      case "function":
        return { kind: "function", type, params: type.params.map((p) => this.of(p)), result: this.of(type.result) };
      case "named":
        return type.symbol.builtin ? this.ofBuiltin(type) : this.ofDeclared(type);
      default:
        return barred(type, type.kind === "reference" ? "is a reference" : "could be any of several classes");
    }
  }

  private ofBuiltin(type: NamedType): Crossing {
    const [first, second] = type.args.map((arg) => this.of(arg));
    const { builtin } = type.symbol;
    if (builtin === "bytes") return barred(type, "has no form in JavaScript: use 'list<int>' or 'string'");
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
    const isJson = symbol.span.file.isStdlib && symbol.name === "Json";
    if (!isJson && hidesItsParts(symbol)) return barred(type, "is not plain data");
    const parts: Part[] = [];
    const alternatives: Alternative[] = [];
    const crossing: Crossing =
      symbol.kind === "class"
        ? { kind: "record", type, parts }
        : { kind: isJson ? "json" : "union", type, alternatives };
    this.declared.set(type, crossing);
    this.unfinished.add(crossing);
    if (symbol.kind === "class") parts.push(...this.fieldsOf(type, symbol));
    else alternatives.push(...this.variantsOf(type, symbol));
    this.unfinished.delete(crossing);
    // JavaScript fills in a piece that comes late, and can do that to an array or an object but not to any Json.
    for (const inner of isJson ? partsOf(crossing) : []) if (partsOf(inner).length > 0) inner.nesting = this.nestings++;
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

function barred(type: Type, reason: string): Crossing {
  return { kind: "barred", type, reason: `'${formatType(type)}' ${reason}` };
}

/** The standard library relies on what its private parts hold, so they are neither shown nor taken on trust. */
function hidesItsParts(symbol: ClassSymbol | EnumSymbol): boolean {
  const members = symbol.kind === "class" ? symbol.fields : symbol.variants;
  const isPrivate = symbol.attributes.has("handle") || members.some(({ name }) => name.startsWith("_"));
  return symbol.span.file.isStdlib && isPrivate;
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

/** A list that is copied in bulk. */
export function isNumberList(crossing: Crossing): boolean {
  return crossing.kind === "list" && (crossing.item.kind === "int" || crossing.item.kind === "float");
}
