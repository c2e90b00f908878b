// Slices. One of a string that is only compared, read as a number or appended is not made: its user reads a range of
// the source (stdlib/core/string/ranges.mux).
import type { Expression, ExpressionOf } from "../../check/tree.ts";
import { BOOL, INT } from "../../check/types.ts";
import { INT_MAX, i64 } from "../../ir/values.ts";
import { callMethod } from "../calls/calls.ts";
import type { Operand } from "../data/layout.ts";
import type { Frame } from "../frame.ts";
import { lowerExpression } from "./expressions.ts";

export interface Range {
  readonly source: Operand;
  readonly range: Operand;
}

function operandsOf(frame: Frame, node: ExpressionOf<"slice">): [source: Operand, bounds: Operand[]] {
  const source = lowerExpression(frame, node.object);
  const bound = (given: Expression | undefined, missing: bigint): Operand =>
    given ? lowerExpression(frame, given) : frame.operand(INT, i64(missing));
  return [source, [bound(node.from, 0n), bound(node.to, INT_MAX)]];
}

export function lowerSlice(frame: Frame, node: ExpressionOf<"slice">): Operand {
  const [source, bounds] = operandsOf(frame, node);
  return callMethod(frame, source, "_slice", bounds, frame.site(node.span));
}

export function lowerRange(frame: Frame, node: ExpressionOf<"slice">): Range {
  const [source, bounds] = operandsOf(frame, node);
  return { source, range: callMethod(frame, source, "_range", bounds, frame.site(node.span)) };
}

/** For a node of which `sliceReadBy` gave that slice. */
export function lowerSliceReader(frame: Frame, node: Expression, slice: ExpressionOf<"slice">): Operand {
  const site = frame.site(node.span);
  const left = node.kind === "compare" && node.left !== slice ? lowerExpression(frame, node.left) : undefined;
  const { source, range } = lowerRange(frame, slice);
  if (node.kind !== "compare") return callMethod(frame, source, "_range_to_int", [range], site);
  const equal = callMethod(frame, source, "_range_equals", [range, left ?? lowerExpression(frame, node.right)], site);
  return node.operator === "==" ? equal : frame.operand(BOOL, frame.code.not(equal.values[0]));
}
