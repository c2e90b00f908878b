// Lowering recurses over the tree, which can be deeper than a small stack allows. So code that lies deep is left as an
// empty block, which is filled once the stack has unwound.
import { Builder } from "../ir/builder.ts";
import { type InstructionOf, instruction, newLabel, type Value } from "../ir/ir.ts";
import type { ValueType } from "../ir/memory.ts";
import type { Frame } from "./frame.ts";

/** Each scope or expression takes up to a dozen calls. */
const MAX_RECURSION = 64;

/** Static data is made of constants, and the rows of a literal share values, so neither can wait. */
export function isTooDeep(frame: Frame): boolean {
  return frame.recursion >= MAX_RECURSION && !frame.buildsStatics && !frame.varying;
}

export function defer(frame: Frame, types: readonly ValueType[], build: (later: Frame) => readonly Value[]): Value[] {
  const { code, unit } = frame;
  const { span } = code;
  const label = newLabel(types);
  const block = instruction({ op: "block", label, body: [] }, [], label.values, span) as InstructionOf<"block">;
  const later = frame.fork(new Builder());
  later.code.span = span;
  unit.later(() => {
    block.body = later.code.nested(() => later.code.jump(label, build(later)));
  });
  code.append(block);
  // It may turn out to hold a `break` or a `continue`, so the builder must not take what follows those for dead.
  const loop = frame.loops.at(-1);
  for (const target of loop ? [loop.exit, loop.next] : []) code.nested(() => code.jump(target));
  return [...label.values];
}
