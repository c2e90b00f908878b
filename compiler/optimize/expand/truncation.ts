// A quick way from a float to an int. V8 tests its own conversion by converting back, which takes twice as long, and
// moves it down to its first use, even into a loop. A branch stays where it is.
import type { Builder } from "../../ir/builder.ts";
import type { Value } from "../../ir/ir.ts";
import { f64, i64 } from "../../ir/values.ts";

const LIMIT = 2 ** 51;
/** Added to a whole number that is nearer to 0 than `LIMIT`, it leaves that number in the low bits of the sum. */
const BIAS = 3 * LIMIT;
const BITS_OF_BIAS = 0x4338_0000_0000_0000n;

export function expandTruncation(code: Builder, value: Value): Value {
  const isSmall = code.primitive("f64.lt", code.primitive("f64.abs", value), f64(LIMIT));
  const quickly = (): Value[] => {
    const biased = code.primitive("f64.add", code.primitive("f64.trunc", value), f64(BIAS));
    return [code.primitive("i64.sub", code.primitive("i64.reinterpret_f64", biased), i64(BITS_OF_BIAS))];
  };
  return code.choose(code.not(isSmall), ["i64"], () => [code.primitive("i64.trunc_sat_f64_s", value)], quickly)[0];
}
