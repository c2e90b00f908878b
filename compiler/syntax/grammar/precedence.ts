import type { BinaryOperator, Expression } from "../ast.ts";
import type { Token } from "../tokens.ts";

const LOOSEST_FIRST: readonly (readonly BinaryOperator[])[] = [
  ["||"],
  ["&&"],
  ["==", "!="],
  ["<", "<=", ">", ">=", "in"],
  ["+", "-"],
  ["*", "/", "%"],
  ["**"],
];

const PRECEDENCE = new Map<string, number>(
  LOOSEST_FIRST.flatMap((operators, level) => operators.map((operator) => [operator, level] as const)),
);

/** Higher binds tighter. */
export function precedenceOf(operator: string): number {
  return PRECEDENCE.get(operator) ?? 0;
}

export interface Operation {
  readonly operator: Token;
  readonly operand: Expression;
}

/** Makes a tree of `first op b op c …`. It keeps its own stack, so that no mixture of operators costs a call frame. */
export function groupByPrecedence(first: Expression, operations: readonly Operation[]): Expression {
  const waiting: { left: Expression; operator: Token; level: number }[] = [];
  let right = first;
  const reduceDownTo = (lowest: number): void => {
    for (let top = waiting.at(-1); top !== undefined && top.level >= lowest; top = waiting.at(-1)) {
      right = binary(top.left, top.operator, right);
      waiting.pop();
    }
  };
  for (const { operator, operand } of operations) {
    const level = precedenceOf(operator.image);
    reduceDownTo(operator.image === "**" ? level + 1 : level);
    waiting.push({ left: right, operator, level });
    right = operand;
  }
  reduceDownTo(0);
  return right;
}

function binary(left: Expression, { image, startOffset }: Token, right: Expression): Expression {
  const { file, start } = left.span;
  return {
    kind: "binary",
    span: { file, start, end: right.span.end },
    operator: image as BinaryOperator,
    operatorSpan: { file, start: startOffset, end: startOffset + image.length },
    left,
    right,
  };
}
