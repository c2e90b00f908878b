// The counter of a loop such as `for` makes: it goes up by one until it reaches a fixed limit.
import type { InstructionOf, Value } from "../../ir/ir.ts";
import { integerOf, operandsOf, resolved } from "../../ir/values.ts";
import { operationOf } from "./induction.ts";
import type { Loop } from "./loop.ts";

export interface Counter {
  readonly value: Value;
  readonly limit: Value;
  /** Leaves the loop if `value >= limit`. Only that comparison comes before it. */
  readonly test: InstructionOf<"when">;
}

export function counterOf(loop: Loop): Counter | undefined {
  const [comparison, test] = loop.instruction.body;
  if (test?.op !== "when" || resolved(test.args[0]).definition !== comparison) return undefined;
  const [value, limit] = operandsOf(comparison.results[0], "i64.ge_s") ?? [];
  if (!loop.values.includes(value) || !loop.isInvariant(limit) || !loop.isExit(test.body)) return undefined;
  return loop.sourcesOf(value)?.every((next) => isSuccessor(next, value)) ? { value, limit, test } : undefined;
}

/** How often the loop goes round at most, if constants say so. */
export function tripsOf(loop: Loop): bigint | undefined {
  const counter = counterOf(loop);
  const [from, to] = counter ? [loop.firstValueOf(counter.value), counter.limit].map(integerOf) : [];
  return from === undefined || to === undefined ? undefined : to - from;
}

function isSuccessor(next: Value, counter: Value): boolean {
  const { opcode, args: [base, step] = [] } = operationOf(next) ?? {};
  return opcode === "i64.add" && base === counter && integerOf(step) === 1n;
}
