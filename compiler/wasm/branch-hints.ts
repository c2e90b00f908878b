// Tells the engine which branches lead to a slow path, in the standard section `metadata.code.branch_hint`. V8 spills a
// loop's values for the sake of any call in it, unless it knows that the call is seldom made. Older engines skip the
// section.
import type { IrFunction } from "../ir/ir.ts";
import type { Op, Target } from "./code.ts";
import type { Body } from "./module.ts";
import type { Writer } from "./writer.ts";

const SECTION_NAME = "metadata.code.branch_hint";

interface Hint {
  /** Of the branch, among the ops. */
  readonly position: number;
  readonly isLikely: boolean;
}

function isSlow({ isCold, unshares }: IrFunction): boolean {
  return isCold === true || unshares === true;
}

/** The section must come before the code. */
export function writeBranchHints(out: Writer, bodies: readonly Body[]): void {
  const hinted = bodies
    .map((body) => ({ body, hints: isSlow(body.fn) ? [] : hintsFor(body.code.ops) }))
    .filter(({ hints }) => hints.length > 0);
  if (hinted.length === 0) return;
  out.customSection(SECTION_NAME, (section) =>
    section.vector(hinted, ({ body, hints }) => {
      section.unsigned(body.index);
      section.vector(hints, ({ position, isLikely }) => {
        section.unsigned(body.positions[position]);
        section.sized([Number(isLikely)]);
      });
    }),
  );
}

/**
 * Goes backwards, knowing whether the code from there on comes to a slow call whatever its branches do. Only branches
 * in loops are worth the bytes of a hint.
 */
function hintsFor(ops: readonly Op[]): Hint[] {
  const hints: Hint[] = [];
  const slowAfter = new Set<Target>();
  const slowElse = new Map<Target, boolean>();
  let loops = 0;
  let isSlowHere = false;
  const branch = (position: number, whenTrue: boolean, whenFalse: boolean): boolean => {
    if (whenTrue !== whenFalse && loops > 0) hints.push({ position, isLikely: whenFalse });
    return whenTrue && whenFalse;
  };
  for (let position = ops.length - 1; position >= 0; position--) {
    const each = ops[position];
    switch (each.name) {
      case "end":
        if (each.operand.kind === "loop") loops++;
        else if (isSlowHere) slowAfter.add(each.operand);
        break;
      case "loop":
        loops--;
        break;
      case "else":
        slowElse.set(each.operand, isSlowHere);
        isSlowHere = slowAfter.has(each.operand);
        break;
      case "if":
        isSlowHere = branch(position, isSlowHere, slowElse.get(each.operand) ?? slowAfter.has(each.operand));
        break;
      case "br":
        isSlowHere = slowAfter.has(each.operand);
        break;
      case "br_if":
        isSlowHere = branch(position, slowAfter.has(each.operand), isSlowHere);
        break;
      case "call":
        isSlowHere ||= isSlow(each.operand);
        break;
      case "br_table":
      case "unreachable":
        isSlowHere = false;
    }
  }
  return hints.reverse();
}
