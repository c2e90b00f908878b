import type { ExpressionOf } from "../../check/tree.ts";
import { invoke } from "../calls/passing.ts";
import type { Operand } from "../data/layout.ts";
import type { Frame } from "../frame.ts";
import { lowerExpression } from "./expressions.ts";
import { compare } from "./operators.ts";

/** Under `muxc test`, a failed `assert(a == b)` shows both values. Undefined for any other call. */
export function lowerExplainedAssert(frame: Frame, { callee, args, span }: ExpressionOf<"call">): Operand | undefined {
  const { code, unit } = frame;
  const isAssert = callee.name === "assert" && callee.span.file.isStdlib;
  const [condition, message] = args;
  if (unit.options.entry !== "tests" || !isAssert || condition.kind !== "compare") return undefined;
  const left = lowerExpression(frame, condition.left);
  const right = lowerExpression(frame, condition.right);
  const holds = compare(frame, condition.operator, left, right, frame.site(condition.span));
  const text = lowerExpression(frame, message);
  code.when(code.not(holds), () => {
    const target = { symbol: unit.stdlibFunction("core/text", "comparison_failed"), typeArgs: [left.layout.type] };
    invoke(frame, target, [text, left, right], frame.site(span));
    return code.unreachable();
  });
  return frame.nothing();
}
