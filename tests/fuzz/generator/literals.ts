// Expressions that build a value of a type from its parts.
import type { Scope } from "./scope.ts";
import { functionBody } from "./statements.ts";
import { KEY, type Type, type Variant, variantsOf } from "./types.ts";

const LIMITS = [
  "9223372036854775807",
  "9223372036854775805",
  "(-9223372036854775808)",
  "(-9223372036854775807)",
  "4611686018427387904",
  "4294967296",
  "4294967295",
  "3037000500",
  "2147483648",
  "2147483647",
  "(-2147483649)",
  "1073741824",
  "1073741823",
];
const TEXTS = ['""', '"a"', '"bc"', '"abc"', '"héé"', '"a text of more than sixteen bytes"'];
const BYTE_VALUES = [0, 1, 2, 97, 127, 128, 200, 255];
const BYTE_TEXTS = ['b"abc"', String.raw`b"\0\x01\xff"`, String.raw`b"a\x80\"\\"`, 'b"more than sixteen bytes"'];

/** Every map starts with keys 0 and 1. */
export function keyLiteral(type: Type, number: number): string {
  if (type === KEY) return `make_Key(${number}, "k")`;
  if (type.kind === "tuple") return `(${type.fields.map((field) => keyLiteral(field.type, number)).join(", ")})`;
  if (type.kind === "bytes") return `b"k${number}"`;
  return type.kind === "string" ? `"k${number}"` : `${number}`;
}

export function limitLiteral({ random }: Scope): string {
  return random.pick(LIMITS);
}

export function intLiteral(scope: Scope): string {
  const { random } = scope;
  const value = random.chance(0.8) ? random.between(-2, 5) : random.between(-20, 100);
  const text = scope.dares() ? limitLiteral(scope) : value < 0 ? `(${value})` : `${value}`;
  // Hidden from the optimiser, so that not everything is worked out at compile time.
  return random.chance(0.2) ? `keep(${text})` : text;
}

export function variantText(type: Type, { name, payload }: Variant, parts: readonly string[]): string {
  const head = type.kind === "enum" ? `${type.name}.${name}` : name;
  return payload.length === 0 ? head : `${head}(${parts.join(", ")})`;
}

/** Below depth 0, recursive types take their shortest way to an end. */
export function construct(scope: Scope, type: Type, depth: number, part: (type: Type) => string): string {
  const { random } = scope;
  const isCutShort = depth < -1;
  switch (type.kind) {
    case "int":
      return intLiteral(scope);
    case "float":
      return random.pick(["0.0", "1.5", "(-2.25)", "0.1", "1000.0"]);
    case "bool":
      return random.pick(["true", "false"]);
    case "char":
      return random.pick(["'a'", "'b'", "'é'"]);
    case "byte":
      return `${random.pick(["pass", "keep"])}<byte>(${random.pick(BYTE_VALUES)})`;
    case "bytes":
      return scope.dares() ? 'b""' : random.pick(BYTE_TEXTS);
    case "string":
      return random.chance(0.3) ? `(${random.pick(TEXTS)} + keep(1).to_string())` : random.pick(TEXTS);
    case "void":
      return "pass<int>(0)";
    case "parameter":
      return "given";
    case "list": {
      const isEmpty = (isCutShort && "fields" in type.item) || scope.dares();
      if (isEmpty) return "[]";
      if (depth < 0 || random.chance(0.2)) return `thrice<${type.item.name}>(${part(type.item)})`;
      return `[${random.several(3, 4, () => part(type.item)).join(", ")}]`;
    }
    case "set":
      return `{${random.several(1, 4, () => keyLiteral(type.item, random.between(0, 4))).join(", ")}}`;
    case "map": {
      const entry = (number: number): string => `${keyLiteral(type.key, number)}: ${part(type.item)}`;
      return `{${random.several(2, depth > 0 ? 4 : 2, entry).join(", ")}}`;
    }
    case "tuple":
      return `(${type.fields.map((field) => part(field.type)).join(", ")})`;
    case "class":
      return `make_${type.name}(${type.fields.map((field) => part(field.type)).join(", ")})`;
    case "dyn":
      return `pass<${type.name}>(${part(random.pick(type.classes))})`;
    case "reference":
      return `(&pass<${type.item.name}>(${part(type.item)}))`;
    case "function": {
      const inner = scope.inner({
        result: type.result,
        isInLoop: false,
        room: Math.min(scope.around.room - 1, depth + 1),
      });
      const params = type.params.map((param) => `${param.name} ${inner.declare(param)}`);
      return `(func(${params.join(", ")}) returns ${type.result.name} ${functionBody(inner, 0, 2)})`;
    }
    default: {
      const variants = variantsOf(type);
      const variant = isCutShort ? variants[0] : random.pickLate(variants);
      return variantText(type, variant, variant.payload.map(part));
    }
  }
}

/** A value whose making reads no variable and cannot fail. */
export function literal(scope: Scope, type: Type, depth = 1): string {
  return construct(scope, type, depth, (part) => literal(scope, part, depth - 1));
}
