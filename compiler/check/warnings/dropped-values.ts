// Warns of a statement that computes a value and drops it: a result, or the value of code that does nothing else.
import { type Advice, insertion, replacing } from "../../diagnostics/fix.ts";
import { startsLine, textOf } from "../../diagnostics/source.ts";
import { isPlace } from "../analysis/places.ts";
import { blocksOf, writtenNodesOf } from "../analysis/walk.ts";
import { codes } from "../codes.ts";
import { sourceOf } from "../expressions/nodes.ts";
import type { Checker } from "../site.ts";
import type { Expression, ExpressionOf, Statement, StatementOf } from "../tree.ts";
import { formatType, isPrimitive, resolve } from "../types.ts";
import { builtinOf } from "../typing/shapes.ts";
import { classesMadeBy, isBuiltinCall, isInStdlib, type WalkedBody } from "./warning.ts";

interface Wording {
  readonly message: string;
  readonly help: string | Advice;
}

/** Called for the panic that they may raise. */
const ASSERTING_METHODS = ["value", "error"];

const PURE_MODULES = ["std/math", "std/dsa/algorithm"];

export function warnOfDroppedValues(checker: Checker, bodies: readonly WalkedBody[]): void {
  for (const { statements, nodes } of bodies) {
    warnWithin(checker, statements);
    for (const node of nodes) for (const block of blocksOf(node)) warnWithin(checker, block.statements);
  }
}

function warnWithin({ diagnostics }: Checker, statements: readonly Statement[]): void {
  for (const [index, statement] of statements.entries()) {
    if (statement.kind !== "expression" || statement.isIgnored) continue;
    const { expression, span } = statement;
    if (isPrimitive(expression.type, "void") || isPrimitive(expression.type, "never")) continue;
    if (isUseless(expression)) {
      const { message, help } = describeContinuation(statement, statements[index - 1]) ?? describeUseless(expression);
      diagnostics.warning(codes.unusedValue, span, message, help);
    } else if (builtinOf(expression.type) === "result" && !isIgnorable(expression)) {
      const help = "handle it with 'match' or 'use', stop on an 'err' with '.value()', or ignore it with '_ = …'";
      const fixes = [{ title: "Ignore the result", edits: [insertion(span, span.start, "_ = ")] }];
      const message = "this result is dropped, so an 'err' would go unnoticed";
      diagnostics.warning(codes.droppedResult, span, message, { help, fixes });
    }
  }
}

/** The stdlib marks the functions that fail only when they are misused, as `unlock` does without `lock`. */
function isIgnorable(expression: Expression): boolean {
  return expression.kind === "call" && expression.callee.attributes.has("ignorable");
}

/** Whether the last thing that it does is only to give a value. Its operands may do more. */
function isUseless(expression: Expression): boolean {
  switch (expression.kind) {
    case "call": {
      const { callee, args } = expression;
      if (args.some(mayHaveEffects) || callee.mutatesSelf || ASSERTING_METHODS.includes(callee.name)) return false;
      if (builtinOf(expression.type) === "result") return false;
      return isBuiltinCall(expression) || PURE_MODULES.some((path) => isInStdlib(expression, path));
    }
    case "logical": {
      // `ready && start()` is an `if`.
      const right = writtenNodesOf([{ kind: "expression", span: expression.span, expression: expression.right }]);
      return right.every((node) => !("type" in node) || node.kind === "logical" || isUseless(node));
    }
    // Building a value may check a constraint.
    case "new":
      return classesMadeBy(expression.type).every(({ constraints }) => constraints.length === 0);
    case "variant":
      return !expression.variant.constraint;
    case "dispatch":
    case "apply":
    case "use":
    case "if":
    case "match":
      return false;
    default:
      return true;
  }
}

/** Whether a callee can do more than compute with this argument. */
function mayHaveEffects(argument: Expression): boolean {
  if (argument.kind !== "lambda") return ["function", "reference"].includes(resolve(argument.type).kind);
  const nodes = writtenNodesOf(argument.code.body());
  if (nodes.some(({ kind }) => kind === "lambda")) return true;
  return !nodes.every((node) => ("type" in node ? node.kind === "logical" || isUseless(node) : node.kind === "return"));
}

const OPEN_ENDED: readonly Statement["kind"][] = ["declare", "assign", "expression", "return"];

function describeContinuation(
  { span }: StatementOf<"expression">,
  previous: Statement | undefined,
): Wording | undefined {
  const [first] = textOf(span);
  if (!"-*&([".includes(first) || !startsLine(span) || !previous || !OPEN_ENDED.includes(previous.kind))
    return undefined;
  return {
    message: `a line that starts with '${first}' is a new statement, and the value of this one is dropped`,
    help: `to continue the line above, move the '${first}' to the end of that line`,
  };
}

function withOperator(
  { span, left, right }: ExpressionOf<"compare" | "arithmetic">,
  sign: string,
  help: string,
): Advice {
  return replacing(span, `${textOf(left.span)} ${sign} ${textOf(right.span)}`, help);
}

function describeUseless(expression: Expression): Wording {
  const message = "this value is not used";
  if (expression.kind === "call") {
    const { callee, receiver, args, type } = expression;
    const subject = receiver ?? args.at(0);
    const replaces = subject && isPlace(subject) && formatType(subject.type) === formatType(type);
    const { span } = expression;
    const help = replaces
      ? replacing(span, `${textOf(subject.span)} = ${textOf(span)}`, `keep it, as in '${sourceOf(subject)} = …'`)
      : "keep it, as in 'auto name = …'";
    return { message: `${message}: '${callee.name}' gives a new value, and changes nothing`, help };
  }
  if (expression.kind === "compare" && expression.operator === "==" && isPlace(expression.left))
    return { message, help: withOperator(expression, "=", "to assign, write '=' and not '=='") };
  if (expression.kind === "arithmetic" && isPlace(expression.left)) {
    const { left, operator } = expression;
    if (operator !== "**")
      return {
        message,
        help: withOperator(expression, `${operator}=`, `to change '${sourceOf(left)}', write '${operator}='`),
      };
  }
  const isCallable = resolve(expression.type).kind === "function" && expression.kind !== "lambda";
  return { message, help: isCallable ? `call it: '${sourceOf(expression)}(…)'` : "store it, return it or remove it" };
}
