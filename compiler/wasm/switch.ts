// A switch as a jump table where its keys are dense, and as a binary search where they are not.

import binaryen from "binaryen";
import type { Body, InstructionOf } from "../ir/ir.ts";
import { scalarOf } from "../ir/memory.ts";
import { opcodeFor } from "../ir/opcodes.ts";
import type { Operator } from "../ir/operators.ts";
import type { Expression, Instructions } from "./instructions.ts";

const MIN_TABLE_CASES = 3;
const MAX_SLOTS_PER_CASE = 6n;
/** V8 refuses a larger table. */
const MAX_TABLE_SLOTS = 60_000n;

interface Target {
  readonly key: bigint;
  readonly label: string;
}

export function emitSwitch(
  instructions: Instructions,
  { cases, otherwise, args }: InstructionOf<"switch">,
  name: string,
  subject: () => Expression,
  emitBody: (body: Body) => Expression,
): Expression {
  const { module } = instructions;
  const type = scalarOf(args[0].type);
  const constant = (key: bigint): Expression => instructions.constant(type, key);
  const compare = (relation: Operator, key: bigint): Expression =>
    instructions.apply(opcodeFor(type, relation), subject(), constant(key));

  const table = (targets: readonly Target[], first: bigint, slots: bigint): Expression[] => {
    const labels = new Array<string>(Number(slots)).fill(name);
    for (const { key, label } of targets) labels[Number(key - first)] = label;
    const offset = (): Expression =>
      first === 0n ? subject() : instructions.apply(opcodeFor(type, "sub"), subject(), constant(first));
    if (type === "i32") return [module.switch(labels, name, offset())];
    return [
      module.br(name, module.i64.ge_u(offset(), constant(slots))),
      module.switch(labels, name, module.i32.wrap(offset())),
    ];
  };
  const dispatch = (targets: readonly Target[]): Expression[] => {
    if (targets.length < MIN_TABLE_CASES) {
      return [...targets.map(({ key, label }) => module.br(label, compare("eq", key))), module.br(name)];
    }
    const slots = targets[targets.length - 1].key - targets[0].key + 1n;
    if (slots <= BigInt(targets.length) * MAX_SLOTS_PER_CASE && slots <= MAX_TABLE_SLOTS)
      return table(targets, targets[0].key, slots);
    const middle = targets.length >> 1;
    const lower = module.block(null, dispatch(targets.slice(0, middle)), binaryen.auto);
    return [module.if(compare("lt_s", targets[middle].key), lower), ...dispatch(targets.slice(middle))];
  };

  const targets = cases.map(({ key }, index) => ({ key, label: `${name}.${index}` }));
  let code = dispatch(targets.toSorted((a, b) => (a.key < b.key ? -1 : 1)));
  for (const [index, { body }] of cases.entries())
    code = [module.block(targets[index].label, code, binaryen.none), emitBody(body)];
  return module.block(null, [module.block(name, code, binaryen.none), emitBody(otherwise)], binaryen.auto);
}
