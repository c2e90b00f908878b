// Which types meet the five built-in bounds.
import { cached } from "../../support/memo.ts";
import type { BuiltinBound, Generic } from "../findings.ts";
import { checkLimits } from "../limits.ts";
import type { Stdlib } from "../names/stdlib.ts";
import type { TypeParameter } from "../symbols.ts";
import { formatType, type NamedType, type PrimitiveName, resolve, type Type } from "../types.ts";
import { supplies } from "../typing/conformance.ts";
import { TypeKeys } from "../typing/keys.ts";
import { boundsOf } from "../typing/members.ts";
import { builtinOf, classOf, enumOf, infoOf, isLargerThan, memberType, storedIn, UNUSED } from "../typing/shapes.ts";

export interface Consequences {
  /** Meeting the bound calls a method of a class. */
  callsMethod(type: Type, name: string): void;
  /** Meeting it asks something of a type parameter that does not state it. False if it may not be implied. */
  implies(parameter: TypeParameter, bound: BuiltinBound): boolean;
}

/** The bounds that give each one. */
const GIVEN_BY: Readonly<Record<BuiltinBound, readonly BuiltinBound[]>> = {
  Equatable: ["Equatable", "Hashable", "Comparable"],
  Comparable: ["Comparable"],
  Hashable: ["Hashable"],
  Stringable: ["Stringable"],
  Error: ["Error"],
};

function primitiveMeets(name: PrimitiveName, bound: BuiltinBound): boolean {
  if (bound === "Error") return name === "string";
  if (bound === "Comparable") return ["int", "float", "char", "byte", "string"].includes(name);
  return bound !== "Stringable" || name !== "void";
}

export class BuiltinBounds {
  /** The types of the fields or payloads of each class or enum, without repeats. */
  private readonly declaredContents = new Map<object, readonly Type[]>();
  private readonly keys = new TypeKeys();

  constructor(
    private readonly stdlib: Stdlib,
    private readonly endless: ReadonlySet<Generic>,
  ) {}

  /** The type, or the part of it, that does not meet the bound. */
  findCulprit(subject: Type, bound: BuiltinBound, consequences: Consequences): Type | undefined {
    const direct = resolve(subject);
    if (direct.kind === "primitive")
      return direct === UNUSED || primitiveMeets(direct.name, bound) ? undefined : direct;
    let culprit: Type | undefined;
    this.walk(direct, (type) => {
      const verdict = this.judge(type, bound, consequences);
      if (verdict === false) culprit ??= type;
      return verdict === "by content";
    });
    if (!culprit && bound === "Stringable" && builtinOf(direct)) this.walkText(direct, consequences);
    return culprit;
  }

  private judge(type: Type, bound: BuiltinBound, consequences: Consequences): boolean | "by content" {
    if (type.kind === "error" || type.kind === "open" || type === UNUSED) return true;
    if (type.kind === "primitive") return primitiveMeets(type.name, bound);
    if (boundsOf(type).some(({ symbol }) => symbol.builtin && GIVEN_BY[bound].includes(symbol.builtin))) return true;
    if (type.kind === "parameter") return consequences.implies(type.parameter, bound);
    if (type.kind !== "named") return false;
    const { builtin, kind } = type.symbol;
    if (builtin === "bytes") return bound !== "Error";
    if (bound === "Equatable" && (builtin || kind === "enum")) return "by content";
    if (bound === "Hashable" && (builtin === "tuple" || kind === "enum")) return "by content";
    if (builtin) return bound === "Stringable";
    return GIVEN_BY[bound].some((giver) => this.isSupplied(type, giver, consequences));
  }

  /** A class meets a built-in bound by having its methods. If it declares the bound and lacks them, that is reported. */
  private isSupplied(type: NamedType, bound: BuiltinBound, consequences: Consequences): boolean {
    const symbol = this.stdlib.bound(bound);
    const methods = [...symbol.methods.values()];
    const owner = classOf(type);
    const isDeclared = owner?.lostInterfaces || owner?.interfaces.some((each) => each.symbol === symbol);
    if (!isDeclared && !methods.every((method) => supplies(this.stdlib, type, method, []))) return false;
    for (const { name } of methods) consequences.callsMethod(type, name);
    return true;
  }

  /** The text of a container is made from that of all that it holds, through `to_string` wherever a class has one. */
  private walkText(container: Type, consequences: Consequences): void {
    this.walk(container, (type) => {
      const owner = classOf(type);
      if (!owner?.methods.has("to_string") || owner.builtin) return true;
      consequences.callsMethod(type, "to_string");
      return false;
    });
  }

  /** Visits a type and, wherever `enters` agrees, the types that its values hold. */
  private walk(root: Type, enters: (type: Type) => boolean): void {
    const seen = new Set<string>();
    const waiting = [root];
    for (const each of waiting) {
      const type = resolve(each);
      if (isLargerThan(type, checkLimits.typeSize)) continue;
      const key = this.keys.of(type);
      if (seen.has(key)) continue;
      seen.add(key);
      if (enters(type) && type.kind === "named") for (const part of this.contentsOf(type)) waiting.push(part);
    }
  }

  private contentsOf(type: NamedType): readonly Type[] {
    const symbol = infoOf(type.symbol);
    if (symbol.builtin) return type.args;
    if (this.endless.has(symbol)) return [];
    const declared = cached(this.declaredContents, symbol, () => {
      const members = storedIn(symbol);
      return [...new Map(members.map((member) => [this.keys.of(member.type), member.type])).values()];
    });
    return declared.map((part) => memberType(type, part));
  }
}

const METHODS_TO_ADD: Readonly<Record<BuiltinBound, (name: string) => string>> = {
  Equatable: (name) => `'func eq(${name} other) returns bool'`,
  Comparable: (name) => `'func cmp(${name} other) returns int'`,
  Hashable: (name) => `'func hash() returns int' and 'func eq(${name} other) returns bool'`,
  Stringable: () => "'func to_string() returns string'",
  Error: () => "'func message() returns string'",
};

const ALREADY_MET: Readonly<Record<BuiltinBound, string>> = {
  Equatable: "functions, references, handles and 'dyn' values cannot be compared",
  Comparable: "ints, floats, chars, strings and classes with 'cmp' have an order; for other types, compare their parts",
  Hashable: "use a primitive, an enum, a tuple, an optional, or a class with 'hash' and 'eq'",
  Stringable: "primitives, containers and classes with 'to_string' have a text form",
  Error: "use 'string', or a class with 'func message() returns string'",
};

export function builtinBoundHelp(culprit: Type, bound: BuiltinBound): string {
  const owner = classOf(culprit);
  if (owner && !owner.span.file.isStdlib) {
    return `declare 'class ${owner.name} is ${bound}', with ${METHODS_TO_ADD[bound](formatType(owner.type))}`;
  }
  if (culprit.kind === "parameter") return `state the bound: '<${culprit.parameter.name} is ${bound}>'`;
  if (culprit.kind === "reference") return "use '*' to reach the value that the reference names";
  if (bound === "Stringable" && enumOf(culprit))
    return "an enum has no text of its own: write a function that matches on it";
  return ALREADY_MET[bound];
}
