// Finds the `where` constraints that comparing literals proves will fail.
import { type Span, textOf } from "../../diagnostics/source.ts";
import { codes } from "../codes.ts";
import { ClassInfo } from "../declarations/class.ts";
import type { Routine } from "../declarations/routine.ts";
import type { Site } from "../site.ts";
import type { FunctionSymbol, Variable } from "../symbols.ts";
import type { ComparisonOperator, Expression, LiteralValue } from "../tree.ts";
import { classOf } from "../typing/shapes.ts";

/** The literal that an expression of a predicate stands for, if any. */
export type Known = (expression: Expression) => Expression | undefined;

export function proveCall(site: Site, callee: Routine, args: readonly Expression[], span: Span): void {
  if (callee.span.file.isStdlib || !args.some(({ kind }) => kind === "literal")) return;
  site.defer((later) => {
    report(later, refuteCall(callee, args), span);
  });
}

export function proveAssignment(site: Site, target: Expression, value: Expression, span: Span): void {
  if (target.kind !== "field" || value.kind !== "literal") return;
  const constraints = classOf(target.object.type)?.constraints ?? [];
  if (constraints.length === 0) return;
  site.defer((later) => {
    const known: Known = (part) => (fieldOfSelf(part) === target.name ? value : undefined);
    const relevant = constraints.filter(({ fields }) => fields.has(target.name));
    report(
      later,
      refute(
        relevant.map(({ check }) => check),
        known,
      ),
      span,
    );
  });
}

export function fieldOfSelf(part: Expression): string | undefined {
  const isOfSelf = part.kind === "field" && part.object.kind === "variable" && part.object.variable.storage === "self";
  return isOfSelf ? part.name : undefined;
}

/** The first constraint, the callee's own or an interface's, that these arguments break. `extend` can make more known. */
export function refuteCall(
  callee: Routine,
  args: readonly Expression[],
  extend = (known: Known): Known => known,
): Span | undefined {
  const interfaces = callee.container instanceof ClassInfo ? callee.container.interfaces : [];
  const inherited = interfaces.flatMap(({ symbol }) => symbol.methods.get(callee.name)?.precondition ?? []);
  const checks = [...inherited, callee.precondition ?? callee];
  const given = new Map<Variable, Expression>(
    checks.flatMap(({ params }) => params.map((param, index) => [param, args[index]] as const)),
  );
  return refute(
    checks,
    extend((part) => (part.kind === "variable" ? given.get(part.variable) : undefined)),
  );
}

/** The first predicate that is sure to be false. */
export function refute(checks: readonly FunctionSymbol[], known: Known): Span | undefined {
  for (const code of checks) {
    for (const statement of code.body()) {
      // The calls that check an interface's constraints come first, and are located at the method.
      if (statement.kind === "expression" && statement.span === code.span) continue;
      if (statement.kind !== "require") break;
      if (evaluate(statement.condition, known) === false) return statement.span;
    }
  }
  return undefined;
}

export function quotePredicate(predicate: Span): string {
  return `'${textOf(predicate).replace(/\s+/g, " ")}'`;
}

function report(site: Site, predicate: Span | undefined, span: Span): void {
  if (!predicate) return;
  const message = `where constraint violated: ${quotePredicate(predicate)} is false here`;
  site.error(codes.constraintViolated, span, message, "this would always panic", [
    { span: predicate, message: "the constraint" },
  ]);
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
