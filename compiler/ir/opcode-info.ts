// What a row of the table of opcodes says, and a maker for each kind of row.
import { type Constant, newValue, type Value } from "./ir.ts";
import type { Scalar } from "./memory.ts";
import {
  FLOAT_RULES,
  type FloatRule,
  INTEGER_COMPARISONS,
  INTEGER_RULES,
  type IntegerRule,
  type Laws,
  type Operator,
  ORDERS,
  type Order,
  type Relation,
  unsigned,
} from "./operators.ts";
import { f64, i32, i64 } from "./values.ts";

/** The part of an opcode's name before the dot. */
export type Family = Scalar | "i8x16" | "i16x8" | "i32x4" | "i64x2" | "f64x2" | "memory" | "any";

/** "any" stands for the type of the first operand. */
export type OperandType = Scalar | "any";

/** A unary opcode is given its operand twice. */
type Fold = (a: Constant, b: Constant) => Value | undefined;

export interface OpcodeInfo extends Laws {
  readonly family: Family;
  readonly operator: Operator;
  readonly operands: readonly OperandType[];
  readonly result?: OperandType;
  /** Whether its result depends only on its operands, and it changes nothing. It may still trap. */
  readonly isPure: boolean;
  readonly fold?: Fold;
  /** Whether its result is 0 or 1. */
  readonly isComparison?: boolean;
  /** For a comparison of two integers. */
  readonly relation?: Relation;
  readonly opposite?: Operator;
  /** The conversion whose operand this one gives back. */
  readonly undoes?: Operator;
}

type IntegerType = "i32" | "i64";

const BITS = { i32: 32, i64: 64 } as const;

export function integer(type: IntegerType, operator: keyof typeof INTEGER_RULES): OpcodeInfo {
  const { isUnary, value, ...laws }: IntegerRule = INTEGER_RULES[operator];
  const fold: Fold = (a, b) => {
    const result = typeof a === "bigint" && typeof b === "bigint" ? value?.(a, b, BITS[type]) : undefined;
    return result === undefined ? undefined : type === "i32" ? i32(result) : i64(result);
  };
  return {
    family: type,
    operator,
    operands: isUnary ? [type] : [type, type],
    result: type,
    isPure: true,
    fold,
    ...laws,
  };
}

function comparison(family: Scalar, operator: Operator, operands: Scalar[], fold: Fold): OpcodeInfo {
  return { family, operator, operands, result: "i32", isPure: true, fold, isComparison: true };
}

export function zeroTest(type: IntegerType): OpcodeInfo {
  return comparison(type, "eqz", [type], (a) => (typeof a === "bigint" ? i32(a === 0n) : undefined));
}

export function integerComparison(type: IntegerType, operator: keyof typeof INTEGER_COMPARISONS): OpcodeInfo {
  const { opposite, ...relation } = INTEGER_COMPARISONS[operator];
  const read = (value: bigint): bigint => (relation.isUnsigned ? unsigned(value, BITS[type]) : value);
  const fold: Fold = (a, b) =>
    typeof a === "bigint" && typeof b === "bigint" ? i32(ORDERS[relation.order](read(a), read(b))) : undefined;
  const commutes = operator === "eq" || operator === "ne";
  return { ...comparison(type, operator, [type, type], fold), relation, opposite, commutes };
}

export function float(operator: keyof typeof FLOAT_RULES): OpcodeInfo {
  const { isUnary, value }: FloatRule = FLOAT_RULES[operator];
  const fold: Fold = (a, b) =>
    value && typeof a === "number" && typeof b === "number" ? unlessNaN(value(a, b)) : undefined;
  return { family: "f64", operator, operands: isUnary ? ["f64"] : ["f64", "f64"], result: "f64", isPure: true, fold };
}

export function floatComparison(order: Order): OpcodeInfo {
  return comparison("f64", order, ["f64", "f64"], (a, b) =>
    typeof a === "number" && typeof b === "number" ? i32(ORDERS[order](a, b)) : undefined,
  );
}

export function conversion(
  to: Scalar,
  operator: Operator,
  from: Scalar,
  rest: Pick<OpcodeInfo, "fold" | "undoes"> = {},
): OpcodeInfo {
  return { family: to, operator, operands: [from], result: to, isPure: true, ...rest };
}

export function memory(operator: Operator, operands: Scalar[], result?: Scalar): OpcodeInfo {
  return { family: "memory", operator, operands, result, isPure: false };
}

// Addresses and table indexes fit in 31 bits, so they keep their value at either width.
export const wrap: Fold = (a) => (typeof a === "object" ? newValue("i32", a) : i32(a));
export const extendUnsigned: Fold = (a) => (typeof a === "object" ? newValue("i64", a) : i64(unsigned(BigInt(a), 32)));
export const extendSigned: Fold = (a) => (typeof a === "bigint" ? i64(a) : undefined);
export const floatOfInteger: Fold = (a) => (typeof a === "bigint" ? f64(Number(a)) : undefined);
export const floatOfBits: Fold = (a) =>
  typeof a === "bigint" ? unlessNaN(new Float64Array(BigInt64Array.of(a).buffer)[0]) : undefined;
export const bitsOfFloat: Fold = (a) =>
  typeof a === "number" ? i64(new BigInt64Array(Float64Array.of(a).buffer)[0]) : undefined;

/** JavaScript does not keep a NaN's bits. */
function unlessNaN(value: number): Value | undefined {
  return Number.isNaN(value) ? undefined : f64(value);
}
