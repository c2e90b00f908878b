// Finds the `where` constraints that comparing literals proves will fail.
import type { Span } from "../../diagnostics/source.ts";
import { codes } from "../codes.ts";
import { ClassInfo } from "../declarations/class.ts";
import type { Routine } from "../declarations/routine.ts";
import type { Site } from "../site.ts";
import type { FunctionSymbol, Variable } from "../symbols.ts";
import type { ComparisonOperator, Expression, LiteralValue } from "../tree.ts";
import { classOf } from "../typing/shapes.ts";

/** The literal that an expression of a predicate stands for, if any. */
type Known = (expression: Expression) => Expression | undefined;

export function proveCall(site: Site, callee: Routine, args: readonly Expression[], span: Span): void {
  if (callee.span.file.isLibrary || !args.some(({ kind }) => kind === "literal")) return;
  site.defer((later) => {
    const interfaces = callee.container instanceof ClassInfo ? callee.container.interfaces : [];
    const inherited = interfaces.map(({ symbol }) => symbol.methods.get(callee.name)?.precondition);
    for (const code of [...inherited, callee.precondition ?? callee]) {
      if (!code) continue;
      const given = new Map<Variable, Expression>(code.params.map((param, index) => [param, args[index]]));
      if (refute(later, code, (part) => (part.kind === "variable" ? given.get(part.variable) : undefined), span))
        return;
    }
  });
}

export function proveAssignment(site: Site, target: Expression, value: Expression, span: Span): void {
  if (target.kind !== "field" || value.kind !== "literal") return;
  const constraints = classOf(target.object.type)?.constraints ?? [];
  if (constraints.length === 0) return;
  site.defer((later) => {
    const known: Known = (part) =>
      part.kind === "field" &&
      part.name === target.name &&
      part.object.kind === "variable" &&
      part.object.variable.storage === "self"
        ? value
        : undefined;
    constraints.some(({ check, fields }) => fields.has(target.name) && refute(later, check, known, span));
  });
}

function refute(site: Site, code: FunctionSymbol, known: Known, span: Span): boolean {
  for (const statement of code.body()) {
    // The calls that check an interface's constraints come first, and are located at the method.
    if (statement.kind === "expression" && statement.span === code.span) continue;
    if (statement.kind !== "require") break;
    if (evaluate(statement.condition, known) !== false) continue;
    const { file, start, end } = statement.span;
    const message = `where constraint violated: '${file.text.slice(start, end).replace(/\s+/g, " ")}' is false here`;
    site.error(codes.constraintViolated, span, message, "this would always panic", [
      { span: statement.span, message: "the constraint" },
    ]);
    return true;
  }
  return false;
}

const MAX_PROOF_DEPTH = 100;

function evaluate(expression: Expression, known: Known, depth = 0): LiteralValue | undefined {
  if (depth > MAX_PROOF_DEPTH) return undefined;
  const inner = (part: Expression): LiteralValue | undefined => evaluate(part, known, depth + 1);
  if (expression.kind === "compare")
    return compare(expression.operator, inner(expression.left), inner(expression.right));
  if (expression.kind === "unary" && expression.operator === "!") {
    const operand = inner(expression.operand);
    return operand === undefined ? undefined : !operand;
  }
  if (expression.kind === "logical") {
    const decisive = expression.operator === "||";
    const operands = [inner(expression.left), inner(expression.right)];
    if (operands.includes(decisive)) return decisive;
    return operands.includes(undefined) ? undefined : !decisive;
  }
  const value = known(expression) ?? expression;
  return value.kind === "literal" ? value.value : undefined;
}

function compare(
  operator: ComparisonOperator,
  a: LiteralValue | undefined,
  b: LiteralValue | undefined,
): boolean | undefined {
  if (a === undefined || b === undefined || typeof a !== typeof b) return undefined;
  const [left, right] = [a, b].map((value) => (typeof value === "string" ? byCodePoint(value) : value));
  return {
    "==": left === right,
    "!=": left !== right,
    "<": left < right,
    "<=": left <= right,
    ">": left > right,
    ">=": left >= right,
  }[operator];
}

/** Text that JavaScript orders as Mux orders the original. */
function byCodePoint(text: string): string {
  return Array.from(text, (letter) => (letter.codePointAt(0) ?? 0).toString(16).padStart(6, "0")).join("");
}
