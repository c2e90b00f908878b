// Shorter ways to write an instruction, given the one or two before it, which made its last operand.
import type { AccessOpcode } from "../ir/access-opcodes.ts";
import { isOpcode, oppositeOf } from "../ir/opcodes.ts";
import { type Op, op } from "./code.ts";

type Name = Op["name"];
type Fusions = Readonly<Partial<Record<Name, AccessOpcode>>>;

/** By a conversion, and then by the load before it: the load that does both. */
const LOADS: Readonly<Partial<Record<Name, Fusions>>> = {
  "i64.extend_i32_u": { "i32.load": "i64.load32_u", "i32.load8_u": "i64.load8_u", "i32.load16_u": "i64.load16_u" },
  "i64.extend_i32_s": { "i32.load": "i64.load32_s", "i32.load8_s": "i64.load8_s", "i32.load16_s": "i64.load16_s" },
  "i32.wrap_i64": {
    "i64.load32_u": "i32.load",
    "i64.load32_s": "i32.load",
    "i64.load8_u": "i32.load8_u",
    "i64.load16_u": "i32.load16_u",
  },
  "f64.reinterpret_i64": { "i64.load": "f64.load" },
  "i64.reinterpret_f64": { "f64.load": "i64.load" },
};

/** By a store, and then by the conversion before it, likewise. */
const STORES: Readonly<Partial<Record<Name, Fusions>>> = {
  "i32.store": { "i32.wrap_i64": "i64.store32" },
  "i32.store16": { "i32.wrap_i64": "i64.store16" },
  "i32.store8": { "i32.wrap_i64": "i64.store8" },
  "i64.store32": { "i64.extend_i32_u": "i32.store" },
  "i64.store16": { "i64.extend_i32_u": "i32.store16" },
  "i64.store8": { "i64.extend_i32_u": "i32.store8" },
  "i64.store": { "i64.reinterpret_f64": "f64.store" },
  "f64.store": { "f64.reinterpret_i64": "i64.store" },
};

export function append(ops: Op[], next: Op): void {
  const last = ops[ops.length - 1];
  if (!last || !(isConstant(last) ? followConstant(ops, last.operand, next) : follow(ops, last, next))) ops.push(next);
}

function isConstant(each: Op): each is Op & { operand: bigint | number } {
  return each.name === "i64.const" || each.name === "i32.const";
}

/** Puts others in place of the last `count` ops. */
function replace(ops: Op[], count: number, ...others: Op[]): true {
  ops.length -= count;
  for (const other of others) append(ops, other);
  return true;
}

function followConstant(ops: Op[], value: bigint | number, next: Op): boolean {
  const isZero = value === 0 || value === 0n;
  switch (next.name) {
    case "i32.eq":
      return isZero && replace(ops, 1, op("i32.eqz", undefined));
    case "i64.eq":
      return isZero && replace(ops, 1, op("i64.eqz", undefined));
    case "i64.ne":
      return isZero && replace(ops, 1, op("i64.eqz", undefined), op("i32.eqz", undefined));
    case "i32.ne":
      return isZero && replace(ops, 1, op("i32.eqz", undefined), op("i32.eqz", undefined));
    case "i64.extend_i32_u":
      return replace(ops, 1, op("i64.const", BigInt(Number(value) >>> 0)));
    default:
      return false;
  }
}

/** The low half of a sum needs only the low halves, which saves widening an address to add a constant. */
function narrowSum(ops: Op[], sum: Op): boolean {
  const [widening, added] = [ops[ops.length - 3], ops[ops.length - 2]];
  if (added?.name !== "i64.const" || widening?.name !== "i64.extend_i32_u") return false;
  const low = op("i32.const", Number(BigInt.asIntN(32, BigInt(added.operand))));
  return replace(ops, 3, low, op(sum.name === "i64.add" ? "i32.add" : "i32.sub", undefined));
}

function follow(ops: Op[], last: Op, next: Op): boolean {
  const load = LOADS[next.name]?.[last.name];
  if (load) return replace(ops, 1, op(load, Number(last.operand), last.span));
  const store = STORES[next.name]?.[last.name];
  if (store) return replace(ops, 1, op(store, Number(next.operand), next.span));
  switch (next.name) {
    case "i32.wrap_i64":
      if (last.name === "i64.add" || last.name === "i64.sub") return narrowSum(ops, last);
      return last.name === "i64.extend_i32_u" && replace(ops, 1);
    case "i64.eqz":
      return last.name === "i64.extend_i32_u" && replace(ops, 1, op("i32.eqz", undefined));
    case "i32.eqz": {
      const opposite = isOpcode(last.name) && oppositeOf(last.name);
      if (opposite) ops[ops.length - 1] = op(opposite, undefined, last.span);
      return Boolean(opposite);
    }
    // These take any number but 0 as true.
    case "if":
    case "br_if":
    case "select":
      return last.name === "i32.eqz" && ops[ops.length - 2]?.name === "i32.eqz" && replace(ops, 2, next);
    default:
      return false;
  }
}
