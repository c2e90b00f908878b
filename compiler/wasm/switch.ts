// A switch as a jump table where its keys are dense, and as a binary search where they are not.

import binaryen from "binaryen";
import type { Scalar } from "../ir/memory.ts";
import { opcodeFor } from "../ir/opcodes.ts";
import type { Operator } from "../ir/operators.ts";
import type { Expression, Instructions } from "./instructions.ts";

const MIN_TABLE_CASES = 3;
const MAX_SLOTS_PER_CASE = 6n;
/** V8 refuses a larger table. */
const MAX_TABLE_SLOTS = 60_000n;

interface Destination {
  readonly key: bigint;
  readonly label: string;
}

/** Jumps to the label of the case that has the subject's value, or else to `otherwise`. */
export function emitDispatch(
  instructions: Instructions,
  type: Scalar,
  subject: () => Expression,
  cases: readonly Destination[],
  otherwise: string,
): Expression[] {
  const { module } = instructions;
  const constant = (key: bigint): Expression => instructions.constant(type, key);
  const compare = (relation: Operator, key: bigint): Expression =>
    instructions.apply(opcodeFor(type, relation), subject(), constant(key));

  const table = (targets: readonly Destination[], first: bigint, slots: bigint): Expression[] => {
    const labels = new Array<string>(Number(slots)).fill(otherwise);
    for (const { key, label } of targets) labels[Number(key - first)] = label;
    const offset = (): Expression =>
      first === 0n ? subject() : instructions.apply(opcodeFor(type, "sub"), subject(), constant(first));
    if (type === "i32") return [module.switch(labels, otherwise, offset())];
    return [
      module.br(otherwise, module.i64.ge_u(offset(), constant(slots))),
      module.switch(labels, otherwise, module.i32.wrap(offset())),
    ];
  };
  const dispatch = (targets: readonly Destination[]): Expression[] => {
    if (targets.length < MIN_TABLE_CASES) {
      return [...targets.map(({ key, label }) => module.br(label, compare("eq", key))), module.br(otherwise)];
    }
    const slots = targets[targets.length - 1].key - targets[0].key + 1n;
    if (slots <= BigInt(targets.length) * MAX_SLOTS_PER_CASE && slots <= MAX_TABLE_SLOTS)
      return table(targets, targets[0].key, slots);
    const middle = targets.length >> 1;
    const lower = module.block(null, dispatch(targets.slice(0, middle)), binaryen.auto);
    return [module.if(compare("lt_s", targets[middle].key), lower), ...dispatch(targets.slice(middle))];
  };

  return dispatch(cases.toSorted((a, b) => (a.key < b.key ? -1 : 1)));
}
