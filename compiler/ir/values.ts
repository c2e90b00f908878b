import { newValue, type Value } from "./ir.ts";
import type { ValueType } from "./memory.ts";
import type { PureOpcode } from "./opcodes.ts";

export const INT_MIN = -(1n << 63n);
export const INT_MAX = (1n << 63n) - 1n;

export function i32(value: number | bigint | boolean): Value {
  return newValue("i32", BigInt.asIntN(32, BigInt(value)));
}

export function i64(value: number | bigint): Value {
  return newValue("i64", BigInt.asIntN(64, BigInt(value)));
}

export function f64(value: number): Value {
  return newValue("f64", value);
}

export function zeroOf(type: ValueType): Value {
  return newValue(type, type === "f64" ? 0 : 0n);
}

export function isConstant(value: Value): boolean {
  return value.constant !== undefined;
}

export function integerOf(value: Value): bigint | undefined {
  return typeof value.constant === "bigint" ? value.constant : undefined;
}

export function resolved(value: Value): Value {
  let current = value;
  while (current.replacement) current = current.replacement;
  // A value that is handed through many calls would otherwise be looked for along the whole chain each time.
  if (current !== value) value.replacement = current;
  return current;
}

export function sameValue(a: Value, b: Value): boolean {
  return a === b || (isConstant(a) && a.type === b.type && Object.is(a.constant, b.constant));
}

/** Makes every use of each value a use of its counterpart. */
export function replaceAll(values: readonly Value[], counterparts: readonly Value[]): void {
  for (let index = 0; index < values.length; index++) values[index].replacement = counterparts[index];
}

export function typesOf(values: readonly { readonly type: ValueType }[]): ValueType[] {
  return values.map((value) => value.type);
}

/** The operands of the primitive that defines a value, if it is the one named. */
export function operandsOf(value: Value, opcode: PureOpcode): Value[] | undefined {
  const { definition } = value;
  return definition?.op === "primitive" && definition.opcode === opcode ? definition.args.map(resolved) : undefined;
}
