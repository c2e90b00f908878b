import type { Block, ExpressionOf } from "../../check/tree.ts";
import type { Value } from "../../ir/ir.ts";
import { asEnum, type Layout, type Operand, slotTypes } from "../data/layout.ts";
import { defer, isTooDeep } from "../defer.ts";
import { lowerResult } from "../expressions/concatenation.ts";
import { lowerExpression, lowerScalar } from "../expressions/expressions.ts";
import type { Frame } from "../frame.ts";
import { isVariant, makeVariant, payloadOf } from "../values/aggregates.ts";
import { lowerStatements } from "./statements.ts";

/** Binds the variables that a scope starts with. */
export type Bind = (frame: Frame) => void;

/** Lowers a scope, and gives its value if one is wanted. */
export function lowerScope(frame: Frame, body: Block, wanted?: Layout, bind?: Bind): Value[] {
  if (isTooDeep(frame))
    return defer(frame, wanted ? slotTypes(wanted) : [], (later) => lowerScope(later, body, wanted, bind));
  return frame.scoped(() => {
    const { coverage } = frame.unit.options;
    bind?.(frame);
    coverage?.countBranch(frame, body);
    lowerStatements(frame, body.statements);
    if (body.value) coverage?.countStatement(frame, body.value);
    const values = body.value ? lowerResult(frame, body.value).values : [];
    if (!wanted || wanted.slots.length === 0) return [];
    return body.value ? [...values] : frame.code.unreachable();
  });
}

export function lowerIf(frame: Frame, node: ExpressionOf<"if">): Operand {
  const { branches, otherwise, type } = node;
  const { code } = frame;
  const layout = frame.layoutOf(type);
  const values = code.block(slotTypes(layout), (exit) => {
    for (const { condition, body } of branches) {
      code.when(lowerScalar(frame, condition), () => code.jump(exit, lowerScope(frame, body, layout)));
    }
    frame.unit.options.coverage?.countBranch(frame, node);
    return otherwise ? lowerScope(frame, otherwise, layout) : [];
  });
  return { layout, values };
}

export function lowerUse(frame: Frame, node: ExpressionOf<"use">): Operand {
  const operand = lowerExpression(frame, node.operand);
  const failure = asEnum(operand.layout).type.symbol.variants.findIndex(
    ({ name }) => name === "none" || name === "err",
  );
  frame.code.when(isVariant(frame, operand, failure), () => {
    const result = frame.layoutOf(frame.symbol?.result ?? node.operand.type);
    return frame.leave(makeVariant(frame, result, failure, payloadOf(frame, operand, failure)).values);
  });
  return payloadOf(frame, operand, 1 - failure)[0];
}
