import { type Body, type InstructionOf, type IrFunction, instruction, newLabel } from "../../ir/ir.ts";
import { promoteLocals } from "../../ir/promote.ts";
import { replaceAll, typesOf } from "../../ir/values.ts";
import { append, rewriteBody, sizeOf } from "../../ir/walk.ts";
import type { Effects } from "../analysis/effects.ts";
import { Loop } from "./loop.ts";
import { isCall, QuickLoop } from "./quick-loop.ts";

const MOST_COPIED_SIZE = 300;

export function versionLoops(fn: IrFunction, effects: Effects): boolean {
  let changed = false;
  fn.body = rewriteBody(fn.body, (each, out) => {
    const versions = each.op === "loop" && isCandidate(each) ? versionsOf(each, effects) : undefined;
    changed ||= versions !== undefined;
    append(out, versions ?? [each]);
  });
  if (changed) promoteLocals(fn);
  return changed;
}

function versionsOf(original: InstructionOf<"loop">, effects: Effects): Body | undefined {
  const again = newLabel(typesOf(original.args));
  const quick = new QuickLoop(original, again.values, effects);
  const block = quick.build();
  if (!block) return undefined;
  const first = original.args;
  const [resumes, ...values] = block.results;
  Object.assign(original, { args: values, isRare: true });
  original.body = rewriteBody(original.body, (each, out) => {
    if (quick.hasSlowPaths && each.op === "br" && each.label === original.label) {
      out.push(instruction({ op: "when", body: [instruction({ op: "br", label: again }, [...each.args])] }, [resumes]));
    }
    out.push(each);
  });
  if (!quick.hasSlowPaths) replaceAll(again.values, first);
  return quick.hasSlowPaths
    ? [instruction({ op: "loop", label: again, body: [block, original] }, first)]
    : [block, original];
}

function isCandidate(loop: InstructionOf<"loop">): boolean {
  // Beside a call on every pass, a few checks cost little.
  return !loop.body.some(isCall) && sizeOf(loop.body) <= MOST_COPIED_SIZE && new Loop(loop).isInnermost;
}
