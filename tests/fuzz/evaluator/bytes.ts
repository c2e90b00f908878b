// The methods of `byte` and `bytes`, written from their documentation. A result stands as an optional, as generated
// programs never look at its error.
import type { Call, Methods } from "./library.ts";
import { as, byte, bytes, itemsOf, latin1Of, list, optional, type Value, VOID } from "./values.ts";

export function byteMethods(self: Value, { args: [first] }: Call): Methods {
  const a = as(self, "byte").value;
  const b = (): number => as(first, "byte").value;
  const exact = (value: number): Value => optional(value >= 0 && value <= 255 ? byte(value) : undefined);
  const clamped = (value: number): Value => byte(Math.min(Math.max(value, 0), 255));
  const rotated = (count: bigint): Value => {
    const bits = a.toString(2).padStart(8, "0");
    const turn = Number(BigInt.asUintN(3, count));
    return byte(Number.parseInt(bits.slice(turn) + bits.slice(0, turn), 2));
  };
  const shifted = (value: number): Value =>
    optional(Number(first) >= 0 && Number(first) < 8 ? byte(value & 255) : undefined);
  return {
    to_int: () => BigInt(a),
    checked_add: () => exact(a + b()),
    checked_sub: () => exact(a - b()),
    checked_mul: () => exact(a * b()),
    checked_div: () => exact(Math.floor(a / b())),
    checked_rem: () => exact(a % b()),
    wrapping_add: () => byte((a + b()) & 255),
    wrapping_sub: () => byte((a - b()) & 255),
    wrapping_mul: () => byte((a * b()) & 255),
    saturating_add: () => clamped(a + b()),
    saturating_sub: () => clamped(a - b()),
    saturating_mul: () => clamped(a * b()),
    bit_and: () => byte(a & b()),
    bit_or: () => byte(a | b()),
    bit_xor: () => byte(a ^ b()),
    bit_not: () => byte(255 - a),
    rotate_left: () => rotated(first as bigint),
    rotate_right: () => rotated(-(first as bigint)),
    shift_left: () => shifted(a << Number(first)),
    shift_right: () => shifted(a >> Number(first)),
  };
}

export function bytesMethods(self: Value, { data, args, become }: Call): Methods {
  const items = itemsOf(self);
  const [first, second, third] = args;
  const [at, count] = [Number(first), Number(third)];
  const change = (changed: readonly Value[], result: Value = VOID): Value => {
    data.spend(changed.length);
    become(bytes(changed));
    return result;
  };
  const covers = (width: number): boolean => width >= 1 && width <= 8 && at >= 0 && at + width <= items.length;
  const read = (isBig: boolean): Value => {
    if (!covers(Number(second))) return optional(undefined);
    const part = items.slice(at, at + Number(second)).map((item) => BigInt(as(item, "byte").value));
    const value = (isBig ? part : part.toReversed()).reduce((total, digit) => total * 256n + digit);
    return optional(value < 2n ** 63n ? value : undefined);
  };
  const write = (isBig: boolean): Value => {
    const value = second as bigint;
    if (!covers(count) || value !== BigInt.asUintN(8 * count, value)) return optional(undefined);
    const part = Array.from({ length: count }, (_, place) => byte(Number((value >> BigInt(8 * place)) % 256n)));
    return change(items.toSpliced(at, count, ...(isBig ? part.toReversed() : part)), optional(VOID));
  };
  return {
    get: () => optional(items.at(at)),
    find: () => {
      const index = items.findIndex((item) => data.equal(item, first));
      return optional(index < 0 ? undefined : BigInt(index));
    },
    to_list: () => list(items),
    to_hex: () => optional(Buffer.from(latin1Of(self), "latin1").toString("hex")),
    read_uint_le: () => read(false),
    read_uint_be: () => read(true),
    write_uint_le: () => write(false),
    write_uint_be: () => write(true),
    push_front: () => change([first, ...items]),
    push_back: () => change([...items, first]),
    extend: () => change([...items, ...itemsOf(first)]),
    insert: () => change(items.toSpliced(at, 0, second)),
    fill: () => change(items.map(() => first)),
    reserve: () => VOID,
    copy_within: () => {
      const from = items.slice(0, Number(second)).length;
      return change([...items].copyWithin(at, from, from + Math.max(count, 0)));
    },
    resize: () => change(at < 0 ? items : Array.from({ length: at }, (_, index) => items[index] ?? second)),
    truncate: () => change(items.slice(0, Math.max(at, 0))),
    remove: () => change(items.at(at) === undefined ? items : items.toSpliced(at, 1), optional(items.at(at))),
    pop_front: () => change(items.slice(1), optional(items[0])),
    pop_back: () => change(items.slice(0, -1), optional(items.at(-1))),
  };
}
