// Every expression here can stand before `.` or beside an operator as it is.
import { apply, call, namedFunction, reference } from "./calls.ts";
import { construct, intLiteral, literal, variantText } from "./literals.ts";
import { libraryCall } from "./methods.ts";
import { match, variantPattern } from "./patterns.ts";
import { placeOf } from "./places.ts";
import type { Option } from "./random.ts";
import type { Scope } from "./scope.ts";
import {
  BOOL,
  BYTE,
  BYTES,
  CHAR,
  FLOAT,
  INT,
  isEquatable,
  isJoinable,
  listOf,
  optionalOf,
  resultOf,
  STRING,
  type Type,
} from "./types.ts";

export const COMPARISONS = ["<", "<=", ">", ">=", "==", "!="];
const SELF_EVIDENT = ["int", "float", "bool", "char", "byte", "bytes", "string", "class", "parameter"];

function read(scope: Scope, type: Type, depth: number): string | undefined {
  const place = placeOf(scope, type, "read", depth);
  return place && (place.text === place.receiver ? place.text : `(${place.text})`);
}

/** An expression for where its type is expected. */
export function expression(scope: Scope, type: Type, depth: number): string {
  const inner = depth - 1;
  const isWanted = ({ name }: Type): boolean => name === type.name;
  const options: Option[] = [
    [8, () => read(scope, type, Math.max(inner, 0))],
    [type.kind === "reference" ? 30 : 0, () => ("item" in type ? reference(scope, type.item, inner) : undefined)],
    [type.kind === "function" ? 8 : 0, () => namedFunction(scope, type)],
    [
      depth > -2 ? 2 : 0,
      () => construct(scope, type, inner, (part) => expression(scope, part, Math.min(inner, 0) - (depth > 0 ? 0 : 1))),
    ],
  ];
  if (depth > 0) {
    options.push(
      [scope.weight("call in expression", 3), () => call(scope, isWanted, inner)],
      [scope.weight("apply in expression", 2), () => apply(scope, isWanted, inner)],
      [scope.weight("library call", 3), () => libraryCall(scope, type, inner)],
      [scope.weight("if expression", 0.6), () => conditional(scope, type, inner)],
      [scope.weight("match expression", 0.5), () => `(${match(scope, inner, " ", (arm) => branch(arm, type, inner))})`],
      [scope.weight("rebuild", 5), () => rebuild(scope, type, inner)],
      [scope.weight("use", 1), () => use(scope, type, inner)],
      [type === INT || type === BOOL ? 10 : 3, () => operation(scope, type, inner)],
    );
  }
  return scope.random.attempt(options) ?? literal(scope, type, inner);
}

/** An expression that shows its type where none is expected. */
export function settled(scope: Scope, type: Type, depth: number): string {
  if (SELF_EVIDENT.includes(type.kind)) return expression(scope, type, depth);
  const place = scope.random.chance(0.8) ? read(scope, type, depth) : undefined;
  return place ?? `pass<${type.name}>(${expression(scope, type, depth)})`;
}

function branch(scope: Scope, type: Type, depth: number): string {
  return `{ ${expression(scope, type, depth)} }`;
}

/** A statement that leaves the loop or the function. */
export function leave(scope: Scope): string | undefined {
  const { result, isInLoop } = scope.around;
  return scope.random.attempt([
    [isInLoop ? 2 : 0, () => scope.random.pick(["break", "continue"])],
    [1, () => result && (result.kind === "void" ? "return" : `return ${expression(scope, result, 1)}`)],
  ]);
}

function conditional(scope: Scope, type: Type, depth: number): string {
  const condition = expression(scope, BOOL, depth + 1);
  const exit = scope.random.chance(0.25) ? leave(scope) : undefined;
  return `(if ${condition} ${branch(scope, type, depth)} else ${exit ? `{ ${exit} }` : branch(scope, type, depth)})`;
}

/** Takes a variant apart and builds one, which is when a box can be reused. */
function rebuild(scope: Scope, type: Type, depth: number): string | undefined {
  if (type.kind !== "enum") return undefined;
  const subject = settled(scope, type, 0);
  const arms = type.variants.map((variant) => {
    const inner = scope.inner();
    const head = variantPattern(variant, (part) => inner.declare(part));
    const built = scope.random.chance(0.7) ? variant : scope.random.pick(type.variants);
    const parts = built.payload.map((part) => expression(inner, part, scope.random.between(0, depth)));
    return `${head} { ${variantText(type, built, parts)} }`;
  });
  return `(match ${subject} { ${arms.join(" ")} })`;
}

function use(scope: Scope, type: Type, depth: number): string | undefined {
  const kind = scope.around.result?.kind;
  if (kind !== "optional" && kind !== "result") return undefined;
  return `(use ${settled(scope, kind === "optional" ? optionalOf(type) : resultOf(type), depth)})`;
}

export function divisor(scope: Scope, depth: number): string {
  if (scope.dares()) return `pass<int>(${expression(scope, INT, depth)})`;
  return scope.random.pick(["2", "3", "4", "7", "(-1)", "(-3)", "1000", "keep(5)", "keep(-2)", "4294967296"]);
}

function arithmetic(scope: Scope, depth: number): string | undefined {
  const { random } = scope;
  const int = (): string => expression(scope, INT, depth);
  const binary = ["min", "max", "bit_and", "bit_or", "bit_xor", "wrapping_add", "wrapping_sub"];
  const shifts = ["shift_right", "shift_right_unsigned", "shift_left"];
  return random.attempt([
    [8, () => `(${int()} ${random.pick(["+", "-"])} ${int()})`],
    [2, () => `(${int()} * ${random.chance(0.5) ? int() : intLiteral(scope)})`],
    [3, () => `(${int()} ${random.pick(["/", "%"])} ${divisor(scope, depth)})`],
    [1, () => random.pick([`(-${int()})`, `${int()}.abs()`])],
    [0.3, () => `(${int()} ** ${random.pick(["2", "3", "keep(2)", "(-1)"])})`],
    [scope.weight("bits", 2), () => `${int()}.${random.pick(binary)}(${int()})`],
    [scope.weight("bits", 1), () => `(${int()}.${random.pick(shifts)}(${random.pick([1, 3, 31, 33, 63, 64])}) % 1000)`],
  ]);
}

function condition(scope: Scope, depth: number): string | undefined {
  const { random } = scope;
  const compare = (type: Type, operators: readonly string[]): string =>
    `(${settled(scope, type, depth)} ${random.pick(operators)} ${settled(scope, type, depth)})`;
  const other = scope.someType();
  return random.attempt([
    [8, () => compare(INT, COMPARISONS)],
    [1, () => compare(random.pick([STRING, CHAR, FLOAT, BYTE, BYTES]), COMPARISONS)],
    [isEquatable(other) ? 2 : 0, () => compare(other, ["==", "!="])],
    [3, () => `(${expression(scope, BOOL, depth + 1)} ${random.pick(["&&", "||"])} ${expression(scope, BOOL, depth)})`],
    [isEquatable(other) ? 1 : 0, () => `(${settled(scope, other, depth)} in ${settled(scope, listOf(other), depth)})`],
    [other === BYTES ? 2 : 0, () => `(${settled(scope, BYTE, depth)} in ${settled(scope, BYTES, depth)})`],
    [1, () => `(!${expression(scope, BOOL, depth)})`],
  ]);
}

function operation(scope: Scope, type: Type, depth: number): string | undefined {
  if (type === INT) return arithmetic(scope, depth);
  if (type === BOOL) return condition(scope, depth);
  if (type !== FLOAT && !isJoinable(type)) return undefined;
  const operator = type === FLOAT ? scope.random.pick(["+", "-", "*", "/"]) : "+";
  const rest = scope.random.several(1, 2, () => expression(scope, type, depth));
  return `(${[settled(scope, type, depth), ...rest].join(` ${operator} `)})`;
}
