// Cheaper forms of division and remainder, where the ranges of the operands or the use of the result allow.
import type { Builder } from "../../ir/builder.ts";
import type { InstructionOf, Value } from "../../ir/ir.ts";
import { opcodeFor } from "../../ir/opcodes.ts";
import { i64, integerOf, operandsOf } from "../../ir/values.ts";
import type { Facts } from "./facts.ts";
import { contains, WORD_MAX } from "./intervals.ts";

/** The last step of a cheaper form, whose other steps have been emitted. */
export type Cheaper = Pick<InstructionOf<"primitive">, "opcode" | "args">;

/** Without signs a division needs no fixing up, and within 32 bits it is several times quicker. */
export function withoutSigns(code: Builder, each: Cheaper, facts: Facts): Cheaper | undefined {
  if (!isOfNonNegatives(each, facts)) return undefined;
  const { opcode, args } = each;
  const unsigned = opcode === "i64.div_s" ? "div_u" : "rem_u";
  if (isPowerOfTwo(args[1]) || args.some((arg) => facts.intervalOf(arg).max > WORD_MAX))
    return { opcode: opcodeFor("i64", unsigned), args };
  const narrow = code.primitive(opcodeFor("i32", unsigned), ...args.map((arg) => code.narrow(arg)));
  return { opcode: "i64.extend_i32_u", args: [narrow] };
}

/** `x / 2 ** n` is a shift, and `x % 2 ** n` a mask. */
export function byPowerOfTwo(code: Builder, each: Cheaper, facts: Facts): Cheaper | undefined {
  const { opcode, args } = each;
  if (opcode === "i64.eq" || opcode === "i64.ne") return testOfDivisibility(code, each);
  const [bit, count] = (isOfNonNegatives(each, facts) && operandsOf(args[1], "i64.shl")) || [];
  if (!bit || !contains({ min: 1n, max: 1n }, facts.intervalOf(bit))) return undefined;
  if (opcode === "i64.div_s") return { opcode: "i64.shr_u", args: [args[0], count] };
  return { opcode: "i64.and", args: [args[0], code.primitive("i64.sub", args[1], i64(1))] };
}

function isOfNonNegatives({ opcode, args }: Cheaper, facts: Facts): boolean {
  return (opcode === "i64.div_s" || opcode === "i64.rem_s") && args.every((arg) => facts.intervalOf(arg).min >= 0n);
}

/** `x % 8 == 0` looks only at the low bits, whatever the sign. */
function testOfDivisibility(code: Builder, { opcode, args: [rest, zero] }: Cheaper): Cheaper | undefined {
  const [dividend, divisor] = (integerOf(zero) === 0n && operandsOf(rest, "i64.rem_s")) || [];
  if (!divisor || !isPowerOfTwo(divisor)) return undefined;
  return { opcode, args: [code.primitive("i64.and", dividend, code.primitive("i64.sub", divisor, i64(1))), zero] };
}

function isPowerOfTwo(value: Value): boolean {
  const number = integerOf(value) ?? 0n;
  return number > 0n && (number & (number - 1n)) === 0n;
}
