import { expression, settled } from "./expressions.ts";
import { findPlace } from "./places.ts";
import type { Scope } from "./scope.ts";
import { BOOL, type Type, type Variant, variantsOf } from "./types.ts";

function binding(scope: Scope, type: Type): string {
  return scope.random.chance(0.85) ? scope.declare(type) : "_";
}

export function variantPattern({ name, payload }: Variant, part: (type: Type) => string): string {
  return payload.length === 0 ? name : `${name}(${payload.map(part).join(", ")})`;
}

function pattern(scope: Scope, type: Type, depth: number): string {
  const { random } = scope;
  const inner = (part: Type): string =>
    depth > 0 && random.chance(0.4) ? pattern(scope, part, depth - 1) : binding(scope, part);
  switch (type.kind) {
    case "int":
      return random.pick(["0", "1", "2", "3", "-1", "THREE", "40"]);
    case "string":
      return random.pick(['""', '"a"', '"abc"', '"k0"']);
    case "byte":
      return random.pick(["0", "1", "97", "128", "255"]);
    case "bool":
      return random.pick(["true", "false"]);
    case "tuple":
      return `(${type.fields.map((field) => inner(field.type)).join(", ")})`;
    case "list":
    case "bytes": {
      if (type.kind === "bytes" && random.chance(0.4)) return random.pick(['b""', 'b"abc"', String.raw`b"\0\x01\xff"`]);
      const items = random.several(0, 3, () => inner(type.item));
      if (items.length > 0 && random.chance(0.6)) items.push(`..${scope.declare(type)}`);
      return `[${items.join(", ")}]`;
    }
    default: {
      const variant = random.pickLate(variantsOf(type));
      return variant ? variantPattern(variant, inner) : binding(scope, type);
    }
  }
}

function isWorthMatching(type: Type): boolean {
  return variantsOf(type).length > 0 || ["list", "bytes", "tuple"].includes(type.kind);
}

/** `body` gives an arm's block. */
export function match(scope: Scope, depth: number, separator: string, body: (scope: Scope) => string): string {
  const { random } = scope;
  const place = random.chance(0.7) ? findPlace(scope, isWorthMatching, "read", depth) : undefined;
  const wanted = place?.type ?? scope.someType();
  const type = wanted.kind === "reference" ? wanted.item : wanted;
  const subject = place?.text ?? settled(scope, type, depth);
  const arm = (head: (inner: Scope) => string, mayHaveGuard: boolean): string => {
    const inner = scope.inner();
    const text = head(inner);
    const guard = mayHaveGuard && random.chance(0.3) ? ` if ${expression(inner, BOOL, 1)}` : "";
    return `${text}${guard} ${body(inner)}`;
  };
  const variants = random.chance(0.6) ? variantsOf(type) : [];
  const arms = [
    ...random.several(variants.length > 0 ? 0 : 1, 2, () => arm((inner) => pattern(inner, type, 2), true)),
    ...variants.map((variant) => arm((inner) => variantPattern(variant, (part) => binding(inner, part)), false)),
  ];
  if (variants.length === 0) arms.push(arm((inner) => binding(inner, type), false));
  return `match ${subject} {${separator}${arms.join(separator)}${separator}}`;
}
