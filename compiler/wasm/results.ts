// How a function's results travel. V8 gives two integers back in registers, and the rest on the stack. On Node 20 and 22,
// baseline code writes only the low half of an i32's slot there, and optimised code reads the whole. If that then passes
// it to baseline code as an address, the stale half makes the access trap. So those results travel as i64.
import type { Value } from "../ir/ir.ts";
import { scalarOf } from "../ir/memory.ts";
import type { FunctionType } from "./code.ts";

const INTEGER_REGISTERS = 2;

/** For each result, whether it is an i32 that travels as an i64. */
export function widenedResults(results: readonly Value[]): boolean[] {
  let integers = 0;
  return results.map(({ type }) => {
    const scalar = scalarOf(type);
    if (scalar === "i32" || scalar === "i64") integers++;
    return scalar === "i32" && integers > INTEGER_REGISTERS;
  });
}

export function functionType(params: readonly Value[], results: readonly Value[]): FunctionType {
  const widened = widenedResults(results);
  return {
    params: params.map(({ type }) => scalarOf(type)),
    results: results.map(({ type }, index) => (widened[index] ? "i64" : scalarOf(type))),
  };
}
