// Overflow and bounds checks as plain instructions. Each failure is a call that never returns, so nothing needs to be
// saved around it.
import type { Builder } from "../../ir/builder.ts";
import type { InstructionOf, Interval, Value } from "../../ir/ir.ts";
import { f64, INT_MAX, INT_MIN, i64, integerOf } from "../../ir/values.ts";
import { fitsHalfWord } from "../range-analysis/intervals.ts";

export function expandIndex(
  code: Builder,
  { args: [index, length, site], failure, results }: InstructionOf<"index">,
): Value {
  const fail = (): never => code.fail(failure, [site, index, length]);
  if (results.length === 0 || (integerOf(index) ?? -1n) >= 0n) {
    code.when(code.primitive("i64.ge_u", index, length), fail);
    return index;
  }
  if (integerOf(index) !== undefined) {
    const fromEnd = code.primitive("i64.add", length, index);
    code.when(isNegative(code, fromEnd), fail);
    return fromEnd;
  }
  return code.block(["i64"], (exit) => {
    code.when(code.primitive("i64.ge_u", index, length), () => {
      const fromEnd = code.primitive("i64.add", index, length);
      code.when(code.primitive("i64.ge_u", fromEnd, length), fail);
      return code.jump(exit, [fromEnd]);
    });
    return [index];
  })[0];
}

export function expandChecked(
  code: Builder,
  { opcode, args: [a, b, site], failure, known }: InstructionOf<"checked">,
  fail = (): never => code.fail(failure, [site]),
): Value {
  const result = code.primitive(opcode, a, b);
  const [left, right] = [a, b].map((value, index): Interval => {
    const constant = integerOf(value);
    return constant === undefined
      ? (known?.[index] ?? { min: INT_MIN, max: INT_MAX })
      : { min: constant, max: constant };
  });
  if (opcode === "i64.mul") checkProduct(code, [a, b], [left, right], result, fail);
  else
    code.when(
      opcode === "i64.add"
        ? sumOverflows(code, a, b, left, right, result)
        : differenceOverflows(code, a, b, right, result),
      fail,
    );
  return result;
}

function isNegative(code: Builder, value: Value): Value {
  return code.primitive("i64.lt_s", value, i64(0));
}

function signsDiffer(code: Builder, [a, b]: Value[], [c, d]: Value[]): Value {
  return isNegative(code, code.primitive("i64.and", code.primitive("i64.xor", a, b), code.primitive("i64.xor", c, d)));
}

function sumOverflows(code: Builder, a: Value, b: Value, left: Interval, right: Interval, sum: Value): Value {
  if (right.min >= 0n) return left.min >= 0n ? isNegative(code, sum) : code.primitive("i64.lt_s", sum, a);
  if (right.max <= 0n) return code.primitive("i64.gt_s", sum, a);
  return left.min >= 0n ? code.primitive("i64.lt_s", sum, b) : signsDiffer(code, [a, sum], [b, sum]);
}

function differenceOverflows(code: Builder, a: Value, b: Value, right: Interval, difference: Value): Value {
  if (right.min >= 0n) return code.primitive("i64.gt_s", difference, a);
  return right.max <= 0n ? code.primitive("i64.lt_s", difference, a) : signsDiffer(code, [a, b], [a, difference]);
}

function checkProduct(code: Builder, operands: Value[], ranges: Interval[], product: Value, fail: () => never): void {
  const factor = integerOf(operands[1]);
  if (factor !== undefined && factor > 0n) {
    const [low, high] = [INT_MIN / factor, INT_MAX / factor];
    const [value] = operands;
    if (ranges[0].min >= 0n) code.when(code.primitive("i64.gt_s", value, i64(high)), fail);
    else code.when(code.primitive("i64.gt_u", code.primitive("i64.sub", value, i64(low)), i64(high - low)), fail);
    return;
  }
  // Factors of 32 bits cannot overflow.
  const spread = operands
    .filter((_, index) => !fitsHalfWord(ranges[index]))
    .map((value) => code.primitive("i64.xor", code.primitive("i64.extend32_s", value), value))
    .reduce((all, one) => code.primitive("i64.or", all, one), i64(0));
  code.provided(code.primitive("i64.ne", spread, i64(0)), () => {
    // A wrapped product is off by a multiple of 2^64, which dwarfs any rounding in its floating-point twin.
    const [x, y, wrapped] = [...operands, product].map((value) => code.primitive("f64.convert_i64_s", value));
    const error = code.primitive("f64.abs", code.primitive("f64.sub", code.primitive("f64.mul", x, y), wrapped));
    code.when(code.primitive("f64.gt", error, f64(2 ** 62)), fail);
  });
}
