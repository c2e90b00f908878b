// The cost model for list promotion: where an iteration asks for room, and how much a full list is given.
import type { Builder } from "../../../ir/builder.ts";
import type { Body, Instruction, Value } from "../../../ir/ir.ts";
import { i64 } from "../../../ir/values.ts";
import { append, bodiesOf, isFailure } from "../../../ir/walk.ts";
import { counterOf } from "../counter.ts";
import type { Loop } from "../loop.ts";
import { allowsRestart } from "../versioning/assumptions.ts";
import type { ResizedList } from "./lists.ts";

/** A loop may yet panic, so it is never given more than this ahead of its need. */
const MAX_CERTAIN_BYTES = 1 << 22;

/**
 * The instructions in front of which to test for room, each with the reservations that the test stands for. A test is
 * as late as can be: at the first effect of an iteration that may go on to push.
 */
export function placeTests(loop: Loop, lists: readonly ResizedList[]): Map<Instruction, Instruction[]> {
  const reservationsIn = new Map<Instruction, Instruction[]>();
  const effectful = new Set<Instruction>();
  for (const each of loop.repeated.toReversed()) {
    const inner = bodiesOf(each).flat();
    const isReservation = lists.some(({ reservations }) => reservations.has(each));
    reservationsIn.set(each, isReservation ? [each] : inner.flatMap((one) => reservationsIn.get(one) ?? []));
    if (!allowsRestart(each) || inner.some((one) => effectful.has(one))) effectful.add(each);
  }
  const tests = new Map<Instruction, Instruction[]>();
  const pending: Body[] = [loop.instruction.body];
  for (let body = pending.pop(); body; body = pending.pop()) {
    for (const [index, each] of body.entries()) {
      if (!effectful.has(each)) continue;
      if (each.op === "when" || each.op === "switch") {
        append(pending, bodiesOf(each));
        continue;
      }
      const own = reservationsIn.get(each) ?? [];
      const later = body.slice(index + 1).flatMap((one) => reservationsIn.get(one) ?? []);
      if (each.op === "block" && later.length === 0 && own[0] !== each) pending.push(each.body);
      else if (own.length + later.length > 0) tests.set(each, [...own, ...later]);
      break;
    }
  }
  return tests;
}

/** Emits how many items to make room for, given how many are needed now and the loop's values. */
export type Forecast = (code: Builder, needed: Value, values: readonly Value[]) => Value;

export function forecastFor(loop: Loop, { reservations, copies, itemSize }: ResizedList): Forecast {
  const counter = counterOf(loop);
  if (!counter || copies.size > 0) return (_, needed) => needed;
  const { body } = loop.instruction;
  const position = loop.values.indexOf(counter.value);
  const leavesEarly = loop.repeated.some(
    (each) => each !== counter.test && bodiesOf(each).some((inner) => leavesQuietly(loop, each, inner)),
  );
  const certain = leavesEarly ? 0 : body.reduce((sum, each) => sum + (reservations.get(each)?.count ?? 0), 0);
  if (certain === 0) return (_, needed) => needed;
  return (code, needed, values) => {
    const left = code.primitive("i64.sub", counter.limit, values[position]);
    const most = i64(Math.ceil(MAX_CERTAIN_BYTES / itemSize / certain));
    const isFew = code.primitive("i64.le_u", left, most);
    const later = code.primitive("i64.sub", code.primitive("select", left, most, isFew), i64(1));
    return code.primitive("i64.add", needed, code.primitive("i64.mul", later, i64(certain)));
  };
}

function leavesQuietly(loop: Loop, { op }: Instruction, inner: Body): boolean {
  return op !== "block" && op !== "loop" && !isFailure(inner) && loop.isExit(inner);
}
