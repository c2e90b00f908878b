import type { Variable } from "../../check/symbols.ts";
import type { Block, Expression, StatementOf } from "../../check/tree.ts";
import { INT, isPrimitive } from "../../check/types.ts";
import type { Label, Value } from "../../ir/ir.ts";
import { i64 } from "../../ir/values.ts";
import { callMethod } from "../calls/calls.ts";
import type { Operand } from "../data/layout.ts";
import { lowerExpression, lowerScalar } from "../expressions/expressions.ts";
import type { Frame } from "../frame.ts";
import { readItem } from "../places/access.ts";
import { declareLocal } from "../places/variables.ts";
import { fieldOf } from "../values/aggregates.ts";
import { lowerScope } from "./branches.ts";

function lowerIteration(frame: Frame, body: Block, exit: Label, item?: [Variable, Operand]): void {
  frame.code.block([], (next) => {
    frame.loops.push({ exit, next, depth: frame.depth });
    try {
      return lowerScope(frame, body, undefined, (inner) => item && declareLocal(inner, ...item));
    } finally {
      frame.loops.pop();
    }
  });
}

export function lowerLoopJump(frame: Frame, kind: "break" | "continue"): never {
  const { exit, next, depth } = frame.loops[frame.loops.length - 1];
  frame.closeScopes(depth);
  return frame.code.jump(kind === "break" ? exit : next);
}

export function lowerWhile(frame: Frame, { condition, body }: StatementOf<"while">): void {
  const { code } = frame;
  code.block([], (exit) =>
    code.loop([], () => {
      code.when(code.not(lowerScalar(frame, condition)), () => code.jump(exit));
      lowerIteration(frame, body, exit);
      return [];
    }),
  );
}

export function lowerForRange(frame: Frame, { variable, from, to, body }: StatementOf<"forRange">): void {
  frame.code.count(lowerScalar(frame, from), lowerScalar(frame, to), (index, exit) =>
    lowerIteration(frame, body, exit, [variable, frame.operand(INT, index)]),
  );
}

/** What stands for the list of a `split` that is only walked. */
function piecesOf(frame: Frame, node: Expression): Operand | undefined {
  if (node.kind !== "call" || node.callee.name !== "split" || !node.receiver) return undefined;
  if (!isPrimitive(node.receiver.type, "string")) return undefined;
  const [text, separator] = [node.receiver, ...node.args].map((operand) => lowerExpression(frame, operand));
  return callMethod(frame, text, "_pieces", [separator], frame.site(node.span));
}

export function lowerFor(frame: Frame, { variable, source, body }: StatementOf<"for">): void {
  const { code } = frame;
  const site = frame.site(source.span);
  const pieces = piecesOf(frame, source);
  const whole = pieces ?? lowerExpression(frame, source);
  if (whole.layout.kind === "list") {
    code.count(i64(0), code.length(whole.values[0]), (index, exit) =>
      lowerIteration(frame, body, exit, [variable, readItem(frame, whole, index)]),
    );
    return;
  }
  const ask = (name: string, ...cursor: Value[]): Operand =>
    callMethod(
      frame,
      whole,
      name,
      cursor.map((value) => frame.operand(INT, value)),
      site,
    );
  const [end] = ask("_end").values;
  code.block([], (exit) =>
    code.loop([...ask("_first").values], ([cursor]) => {
      code.when(code.primitive("i64.ge_s", cursor, end), () => code.jump(exit));
      const step = pieces || whole.layout.kind === "string" ? ask("_step", cursor) : undefined;
      const item = step ? fieldOf(frame, step, "left") : ask("_at", cursor);
      const next = step ? fieldOf(frame, step, "right") : ask("_next", cursor);
      lowerIteration(frame, body, exit, [variable, item]);
      return [...next.values];
    }),
  );
}
