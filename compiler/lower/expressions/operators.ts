import type { ArithmeticOperator, ComparisonOperator, Expression, ExpressionOf } from "../../check/tree.ts";
import { BOOL, isPrimitive } from "../../check/types.ts";
import type { Span } from "../../diagnostics/source.ts";
import type { Value } from "../../ir/ir.ts";
import { scalarOf } from "../../ir/memory.ts";
import { type CheckedOpcode, opcodeFor } from "../../ir/opcodes.ts";
import type { Operator } from "../../ir/operators.ts";
import { INT_MIN, i32, i64, integerOf } from "../../ir/values.ts";
import { chainOf } from "../analysis/nodes.ts";
import { callMethod } from "../calls/calls.ts";
import type { Operand } from "../data/layout.ts";
import type { Frame } from "../frame.ts";
import { overflowFunction, panic } from "../panics.ts";
import { equalValues } from "../values/derived.ts";
import { isAmong } from "./character-sets.ts";
import { lowerConcatenation } from "./concatenation.ts";
import { lowerExpression, lowerScalar } from "./expressions.ts";

const INT_OPCODES = { "+": "i64.add", "-": "i64.sub", "*": "i64.mul" } as const;
const FLOAT_OPCODES = { "+": "f64.add", "-": "f64.sub", "*": "f64.mul", "/": "f64.div" } as const;
const OVERFLOW_NAMES = { "+": "addition", "-": "subtraction", "*": "multiplication" } as const;
const COMPARISONS: Readonly<Record<ComparisonOperator, { float: Operator; integer: Operator }>> = {
  "==": { float: "eq", integer: "eq" },
  "!=": { float: "ne", integer: "ne" },
  "<": { float: "lt", integer: "lt_s" },
  "<=": { float: "le", integer: "le_s" },
  ">": { float: "gt", integer: "gt_s" },
  ">=": { float: "ge", integer: "ge_s" },
};

/** One operation on the value so far. A panic is at `span`. */
export interface Link {
  readonly operator: ArithmeticOperator;
  readonly right: Expression;
  readonly span: Span;
}

export function lowerArithmetic(frame: Frame, node: ExpressionOf<"arithmetic">): Operand {
  if (frame.layoutOf(node.type).kind !== "scalar") return lowerConcatenation(frame, node);
  const { first, links } = chainOf(node);
  return applyLinks(frame, lowerExpression(frame, first), links);
}

export function applyLinks(frame: Frame, first: Operand, links: readonly Link[]): Operand {
  return links.reduce(
    (left, { operator, right, span }) =>
      applyOperator(frame, operator, left, lowerExpression(frame, right), span, right.span),
    first,
  );
}

/** Arithmetic on numbers. A panic is at `span`, or for a division at `rightSpan`. */
function applyOperator(
  frame: Frame,
  operator: ArithmeticOperator,
  left: Operand,
  right: Operand,
  span: Span,
  rightSpan: Span,
): Operand {
  const { layout } = left;
  const [a] = left.values;
  const [b] = right.values;
  const site = frame.site(operator === "/" || operator === "%" ? rightSpan : span);
  const result = (value: Value): Operand => ({ layout, values: [value] });
  frame.code.span = span;
  if (a.type === "f64") {
    if (operator === "**" && b.constant === 2) return result(frame.code.primitive("f64.mul", a, a));
    if (operator === "**" || operator === "%")
      return callMethod(frame, left, operator === "%" ? "_remainder" : "_power", [right], site);
    return result(frame.code.primitive(FLOAT_OPCODES[operator], a, b));
  }
  if (operator === "/" || operator === "%") return result(divide(frame, operator, a, b, site));
  if (operator !== "**") return result(exact(frame, INT_OPCODES[operator], OVERFLOW_NAMES[operator], a, b, site));
  if (b.constant === 2n) return result(exact(frame, "i64.mul", "exponentiation", a, a, site));
  if (a.constant === 2n && frame.checksOverflow) return callMethod(frame, right, "_power_of_two", [], site);
  return callMethod(frame, left, frame.checksOverflow ? "_power" : "_wrapping_power", [right], site);
}

/** `what` names the operation in the panic. */
export function exact(frame: Frame, opcode: CheckedOpcode, what: string, a: Value, b: Value, site: Value): Value {
  if (!frame.checksOverflow) return frame.code.primitive(opcode, a, b);
  return frame.code.emit(
    { op: "checked", opcode, failure: overflowFunction(frame.unit, what) },
    [a, b, site],
    ["i64"],
  )[0];
}

function divide(frame: Frame, operator: "/" | "%", a: Value, b: Value, site: Value): Value {
  const { code, unit } = frame;
  const opcode = operator === "/" ? "i64.div_s" : "i64.rem_s";
  const divisor = integerOf(b);
  if (!frame.isChecked || (divisor !== undefined && divisor !== 0n && divisor !== -1n))
    return code.primitive(opcode, a, b);
  return code.block(["i64"], (exit) => {
    // One comparison sets both awkward divisors aside, 0 and -1, and tells the optimiser the sign of the rest.
    code.when(code.primitive("i64.le_s", b, i64(0)), () => {
      code.when(code.primitive("i64.eqz", b), () =>
        panic(frame, operator === "/" ? "division_by_zero" : "modulo_by_zero", site),
      );
      code.when(code.primitive("i64.ne", b, i64(-1)), () => code.jump(exit, [code.primitive(opcode, a, b)]));
      if (frame.checksOverflow) {
        const failure = overflowFunction(unit, operator === "/" ? "division" : "modulo");
        code.when(code.primitive("i64.eq", a, i64(INT_MIN)), () => code.fail(failure, [site]));
      }
      return code.jump(exit, [operator === "/" ? code.primitive("i64.sub", i64(0), a) : i64(0)]);
    });
    return [code.primitive(opcode, a, b)];
  })[0];
}

export function lowerUnary(frame: Frame, { operator, operand, span }: ExpressionOf<"unary">): Operand {
  const {
    layout,
    values: [value],
  } = lowerExpression(frame, operand);
  if (operator === "!") return { layout, values: [frame.code.not(value)] };
  if (value.type === "f64") return { layout, values: [frame.code.primitive("f64.neg", value)] };
  return { layout, values: [exact(frame, "i64.sub", "negation", i64(0), value, frame.site(span))] };
}

export function lowerCompare(frame: Frame, { operator, left, right, span }: ExpressionOf<"compare">): Operand {
  const a = lowerExpression(frame, left);
  const b = lowerExpression(frame, right);
  return frame.operand(BOOL, compare(frame, operator, a, b, frame.site(span)));
}

export function compare(frame: Frame, operator: ComparisonOperator, a: Operand, b: Operand, site: Value): Value {
  const { code } = frame;
  const isEquality = operator === "==" || operator === "!=";
  const onScalars = (x: Value, y: Value): Value =>
    code.primitive(opcodeFor(scalarOf(x.type), COMPARISONS[operator][x.type === "f64" ? "float" : "integer"]), x, y);
  if (a.layout.kind === "scalar" && a.values.length === 1) return onScalars(a.values[0], b.values[0]);
  if (!isEquality) return onScalars(callMethod(frame, a, "cmp", [b], site).values[0], i64(0));
  const equal = equalValues(frame, a, b, site);
  return operator === "==" ? equal : code.not(equal);
}

export function lowerLogical(frame: Frame, node: ExpressionOf<"logical">): Operand {
  const { code } = frame;
  const stopsOn = node.operator === "||";
  const pending: Expression[] = [];
  let first: Expression = node;
  for (; first.kind === "logical" && first.operator === node.operator; first = first.left) pending.push(first.right);
  let value = lowerScalar(frame, first);
  // The stdlib's questions about types are constants, and must stay so.
  for (let next = pending.at(-1); next && integerOf(value) !== undefined; next = pending.at(-1)) {
    if (Boolean(integerOf(value)) === stopsOn) return frame.operand(BOOL, value);
    value = lowerScalar(frame, next);
    pending.pop();
  }
  if (pending.length === 0) return frame.operand(BOOL, value);
  const results = code.block(["i32"], (exit) => {
    for (const next of pending.reverse()) {
      code.when(stopsOn ? value : code.not(value), () => code.jump(exit, [i32(stopsOn)]));
      value = lowerScalar(frame, next);
    }
    return [value];
  });
  return frame.operand(BOOL, ...results);
}

export function lowerIn(frame: Frame, node: ExpressionOf<"in">): Operand {
  const item = lowerExpression(frame, node.item);
  const container = lowerExpression(frame, node.container);
  const isCharSearch = container.layout.kind === "string" && isPrimitive(item.layout.type, "char");
  const isFound = isCharSearch && isAmong(frame, item.values[0], node.container);
  if (isFound) return frame.operand(BOOL, isFound);
  return callMethod(frame, container, isCharSearch ? "_contains_char" : "contains", [item], frame.site(node.span));
}
