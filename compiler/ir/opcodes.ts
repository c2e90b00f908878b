// The WebAssembly instructions that the IR can hold, by their names in the text format. The builder, the verifier, the
// passes and the emitter learn what one is from its row here, and never from its name.
import type { Value } from "./ir.ts";
import {
  bitsOfFloat,
  conversion,
  extendSigned,
  extendUnsigned,
  type Family,
  float,
  floatComparison,
  floatOfBits,
  floatOfInteger,
  integer,
  integerComparison,
  memory,
  type OpcodeInfo,
  wrap,
  zeroTest,
} from "./opcode-info.ts";
import type { Operator } from "./operators.ts";
import { integerOf } from "./values.ts";
import { VECTOR_OPCODES } from "./vector-opcodes.ts";

const PURE = {
  "i32.add": integer("i32", "add"),
  "i32.sub": integer("i32", "sub"),
  "i32.mul": integer("i32", "mul"),
  "i32.div_s": integer("i32", "div_s"),
  "i32.div_u": integer("i32", "div_u"),
  "i32.rem_s": integer("i32", "rem_s"),
  "i32.rem_u": integer("i32", "rem_u"),
  "i32.and": integer("i32", "and"),
  "i32.or": integer("i32", "or"),
  "i32.xor": integer("i32", "xor"),
  "i32.shl": integer("i32", "shl"),
  "i32.shr_s": integer("i32", "shr_s"),
  "i32.shr_u": integer("i32", "shr_u"),
  "i32.rotl": integer("i32", "rotl"),
  "i32.rotr": integer("i32", "rotr"),
  "i32.clz": integer("i32", "clz"),
  "i32.ctz": integer("i32", "ctz"),
  "i32.popcnt": integer("i32", "popcnt"),
  "i32.extend8_s": integer("i32", "extend8_s"),
  "i32.extend16_s": integer("i32", "extend16_s"),
  "i32.eqz": zeroTest("i32"),
  "i32.eq": integerComparison("i32", "eq"),
  "i32.ne": integerComparison("i32", "ne"),
  "i32.lt_s": integerComparison("i32", "lt_s"),
  "i32.le_s": integerComparison("i32", "le_s"),
  "i32.gt_s": integerComparison("i32", "gt_s"),
  "i32.ge_s": integerComparison("i32", "ge_s"),
  "i32.lt_u": integerComparison("i32", "lt_u"),
  "i32.le_u": integerComparison("i32", "le_u"),
  "i32.gt_u": integerComparison("i32", "gt_u"),
  "i32.ge_u": integerComparison("i32", "ge_u"),

  "i64.add": integer("i64", "add"),
  "i64.sub": integer("i64", "sub"),
  "i64.mul": integer("i64", "mul"),
  "i64.div_s": integer("i64", "div_s"),
  "i64.div_u": integer("i64", "div_u"),
  "i64.rem_s": integer("i64", "rem_s"),
  "i64.rem_u": integer("i64", "rem_u"),
  "i64.and": integer("i64", "and"),
  "i64.or": integer("i64", "or"),
  "i64.xor": integer("i64", "xor"),
  "i64.shl": integer("i64", "shl"),
  "i64.shr_s": integer("i64", "shr_s"),
  "i64.shr_u": integer("i64", "shr_u"),
  "i64.rotl": integer("i64", "rotl"),
  "i64.rotr": integer("i64", "rotr"),
  "i64.clz": integer("i64", "clz"),
  "i64.ctz": integer("i64", "ctz"),
  "i64.popcnt": integer("i64", "popcnt"),
  "i64.extend8_s": integer("i64", "extend8_s"),
  "i64.extend16_s": integer("i64", "extend16_s"),
  "i64.extend32_s": integer("i64", "extend32_s"),
  "i64.eqz": zeroTest("i64"),
  "i64.eq": integerComparison("i64", "eq"),
  "i64.ne": integerComparison("i64", "ne"),
  "i64.lt_s": integerComparison("i64", "lt_s"),
  "i64.le_s": integerComparison("i64", "le_s"),
  "i64.gt_s": integerComparison("i64", "gt_s"),
  "i64.ge_s": integerComparison("i64", "ge_s"),
  "i64.lt_u": integerComparison("i64", "lt_u"),
  "i64.le_u": integerComparison("i64", "le_u"),
  "i64.gt_u": integerComparison("i64", "gt_u"),
  "i64.ge_u": integerComparison("i64", "ge_u"),

  "f64.add": float("add"),
  "f64.sub": float("sub"),
  "f64.mul": float("mul"),
  "f64.div": float("div"),
  "f64.min": float("min"),
  "f64.max": float("max"),
  "f64.copysign": float("copysign"),
  "f64.neg": float("neg"),
  "f64.abs": float("abs"),
  "f64.sqrt": float("sqrt"),
  "f64.floor": float("floor"),
  "f64.ceil": float("ceil"),
  "f64.trunc": float("trunc"),
  "f64.nearest": float("nearest"),
  "f64.eq": floatComparison("eq"),
  "f64.ne": floatComparison("ne"),
  "f64.lt": floatComparison("lt"),
  "f64.le": floatComparison("le"),
  "f64.gt": floatComparison("gt"),
  "f64.ge": floatComparison("ge"),

  "i32.wrap_i64": conversion("i32", "wrap_i64", "i64", { fold: wrap, undoes: "extend_i32_u" }),
  "i64.extend_i32_s": conversion("i64", "extend_i32_s", "i32", { fold: extendSigned }),
  "i64.extend_i32_u": conversion("i64", "extend_i32_u", "i32", { fold: extendUnsigned }),
  "i64.trunc_sat_f64_s": conversion("i64", "trunc_sat_f64_s", "f64"),
  "i64.reinterpret_f64": conversion("i64", "reinterpret_f64", "f64", { fold: bitsOfFloat, undoes: "reinterpret_i64" }),
  "f64.reinterpret_i64": conversion("f64", "reinterpret_i64", "i64", { fold: floatOfBits, undoes: "reinterpret_f64" }),
  "f64.convert_i64_s": conversion("f64", "convert_i64_s", "i64", { fold: floatOfInteger }),

  select: { family: "any", operator: "select", operands: ["any", "any", "i32"], result: "any", isPure: true },

  ...VECTOR_OPCODES,
} satisfies Record<string, OpcodeInfo>;

const IMPURE = {
  "memory.copy": memory("copy", ["i32", "i32", "i32"]),
  "memory.fill": memory("fill", ["i32", "i32", "i32"]),
  "memory.size": memory("size", [], "i32"),
  "memory.grow": memory("grow", ["i32"], "i32"),
} satisfies Record<string, OpcodeInfo>;

export type PureOpcode = keyof typeof PURE;
export type MemoryOpcode = keyof typeof IMPURE;
export type Opcode = PureOpcode | MemoryOpcode;
/** Those that have a form that panics where this one would wrap. */
export type CheckedOpcode = "i64.add" | "i64.sub" | "i64.mul";

export const OPCODES: Readonly<Record<Opcode, OpcodeInfo>> = { ...PURE, ...IMPURE };

export function isOpcode(name: string): name is Opcode {
  return Object.hasOwn(OPCODES, name);
}

export function isPure(opcode: Opcode): opcode is PureOpcode {
  return OPCODES[opcode].isPure;
}

const BY_FAMILY = new Map<Family, Map<Operator, PureOpcode>>();
for (const opcode of Object.keys(PURE) as PureOpcode[]) {
  const { family, operator } = OPCODES[opcode];
  BY_FAMILY.set(family, (BY_FAMILY.get(family) ?? new Map()).set(operator, opcode));
}

export function findOpcode(family: Family, operator: Operator): PureOpcode | undefined {
  return BY_FAMILY.get(family)?.get(operator);
}

/** For code that works at any width: `opcodeFor(type, "eq")`. */
export function opcodeFor(family: Family, operator: Operator): PureOpcode {
  const opcode = findOpcode(family, operator);
  if (!opcode) throw new Error(`${family} has no opcode for '${operator}'`);
  return opcode;
}

/** The comparison that holds exactly when this one does not. Floats have none, because of NaN. */
export function oppositeOf(opcode: Opcode): PureOpcode | undefined {
  const { family, opposite } = OPCODES[opcode];
  return opposite && findOpcode(family, opposite);
}

/** Such an instruction may only run where the source would have run it. */
export function mayTrap(opcode: Opcode, args: readonly Value[]): boolean {
  if (!OPCODES[opcode].traps) return false;
  const divisor = integerOf(args[1]);
  return divisor === undefined || divisor === 0n || divisor === -1n;
}

/** The value of an instruction whose operands are constants, if its row can work it out. */
export function evaluate(opcode: Opcode, args: readonly Value[]): Value | undefined {
  const a = args[0]?.constant;
  const b = args.length > 1 ? args[1].constant : a;
  return a === undefined || b === undefined ? undefined : OPCODES[opcode].fold?.(a, b);
}
