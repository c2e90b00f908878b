// A switch as a jump table where its keys are dense, and as a binary search where they are not.
import { Builder } from "../ir/builder.ts";
import { type Body, instruction, newValue, type Value } from "../ir/ir.ts";
import { scalarOf } from "../ir/memory.ts";
import { opcodeFor } from "../ir/opcodes.ts";
import type { Operator } from "../ir/operators.ts";
import { append } from "../ir/walk.ts";
import { branch, branchTable, constant, newTarget, type Op, op, type Target } from "./code.ts";

const MIN_TABLE_CASES = 3;
const MAX_SLOTS_PER_CASE = 6n;
/** V8 refuses a larger table. */
const MAX_TABLE_SLOTS = 60_000n;

interface Destination {
  readonly key: bigint;
  readonly target: Target;
}

/** If the body ends in a switch with too few cases for a table, makes that a test for each. */
export function expandSmallSwitch(body: Body): void {
  for (let last = body.at(-1); last?.op === "switch" && last.cases.length < MIN_TABLE_CASES; last = body.at(-1)) {
    const [subject] = last.args;
    const type = scalarOf(subject.type);
    body.pop();
    for (const each of last.cases) {
      const matches = new Builder(body).primitive(opcodeFor(type, "eq"), subject, newValue(type, each.key));
      body.push(instruction({ op: "when", body: each.body }, [matches], [], last.span));
    }
    append(body, last.otherwise);
  }
}

/** Jumps to the target of the case that has the subject's value, or else to `otherwise`. */
export function emitDispatch(
  code: { push(value: Value): void; add(next: Op): void },
  subject: Value,
  cases: readonly Destination[],
  otherwise: Target,
): void {
  const type = scalarOf(subject.type);
  const apply = (operator: Operator, key: bigint): void => {
    code.add(constant(type, key));
    code.add(op(opcodeFor(type, operator), undefined));
  };
  const pushOffset = (first: bigint): void => {
    code.push(subject);
    if (first !== 0n) apply("sub", first);
  };
  const table = (destinations: readonly Destination[], first: bigint, slots: bigint): void => {
    const targets = new Array<Target>(Number(slots) + 1).fill(otherwise);
    for (const { key, target } of destinations) targets[Number(key - first)] = target;
    pushOffset(first);
    if (type === "i64") {
      apply("ge_u", slots);
      code.add(branch("br_if", otherwise));
      pushOffset(first);
      code.add(op("i32.wrap_i64", undefined));
    }
    code.add(branchTable(targets));
  };
  const tests = (destinations: readonly Destination[]): void => {
    for (const { key, target } of destinations) {
      code.push(subject);
      apply("eq", key);
      code.add(branch("br_if", target));
    }
    code.add(branch("br", otherwise));
  };
  const dispatch = (destinations: readonly Destination[]): void => {
    const count = destinations.length;
    const slots = destinations[count - 1].key - destinations[0].key + 1n;
    if (count < MIN_TABLE_CASES) tests(destinations);
    else if (slots <= BigInt(count) * MAX_SLOTS_PER_CASE && slots <= MAX_TABLE_SLOTS) {
      table(destinations, destinations[0].key, slots);
    } else {
      const middle = count >> 1;
      const lower = newTarget("if");
      code.push(subject);
      apply("lt_s", destinations[middle].key);
      code.add(op("if", lower));
      dispatch(destinations.slice(0, middle));
      code.add(op("end", lower));
      dispatch(destinations.slice(middle));
    }
  };
  dispatch(cases.toSorted((a, b) => (a.key < b.key ? -1 : 1)));
}
