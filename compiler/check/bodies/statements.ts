import type { Span } from "../../diagnostics/source.ts";
import { apart, type Steps } from "../../support/recursion.ts";
import type * as ast from "../../syntax/ast.ts";
import { codes } from "../codes.ts";
import { Binding } from "../declarations/binding.ts";
import { hoist } from "../declarations/declare.ts";
import { throughBytes } from "../expressions/bytes.ts";
import { check, infer, inferValue } from "../expressions/expressions.ts";
import { unwrapHelp } from "../expressions/mismatch.ts";
import { excerpt, lostStatement } from "../expressions/nodes.ts";
import { checkMatch } from "../matching/match.ts";
import { resolveValueType } from "../names/type-names.ts";
import type * as tree from "../tree.ts";
import { BOOL, CHAR, formatType, INT, isPrimitive, type Type } from "../types.ts";
import { findMethod } from "../typing/members.ts";
import { argumentsOf, ERROR, hasError, isError, quoted } from "../typing/shapes.ts";
import { unify } from "../typing/unify.ts";
import { isCopy } from "../warnings/lost-changes.ts";
import { checkAssignment, checkStep } from "./assignments.ts";
import type { BodyChecker } from "./body-checker.ts";
import { checkIf, statementBranches } from "./branches.ts";

export function checkBlock(body: BodyChecker, block: ast.Block): Steps<tree.Block> {
  return inBlock(body, block, checkContents(body, block));
}

function* checkContents(body: BodyChecker, block: ast.Block): Steps<tree.Block> {
  const statements = yield* checkStatements(body, block.statements);
  return { statements: block.damaged ? [lostStatement(block.span), ...statements] : statements };
}

export function inBlock<T>(body: BodyChecker, block: ast.Block, contents: Steps<T>): Steps<T> {
  if (block.damaged) body.inference.faults++;
  const isDamaged = block.damaged && !block.statements.some(({ kind }) => kind === "error");
  return body.scoped(apart(contents), isDamaged, block.statements);
}

export function* checkStatements(body: BodyChecker, nodes: readonly ast.Statement[]): Steps<tree.Statement[]> {
  // A declaration would report its own mistakes later.
  if (!body.isMuted) hoist(body, nodes);
  const { focused } = body.checker;
  const statements: tree.Statement[] = [];
  for (const node of nodes) {
    if (focused?.hasCursorIn(node.span)) focused.note(body);
    else if (focused?.maySkip(node) && node !== nodes.at(-1) && !body.inference.hasOpenTypes) continue;
    const isAuto = node.kind === "variable" && !node.type;
    const statement = yield* body.inference.statement(isAuto, checkStatement(body, node));
    if (statement) statements.push(statement);
  }
  return statements;
}

function* checkStatement(body: BodyChecker, node: ast.Statement): Steps<tree.Statement | undefined> {
  const { span } = node;
  switch (node.kind) {
    case "variable":
      return yield* checkVariable(body, node);
    case "assign":
      return yield* checkAssignment(body, node);
    case "step":
      return yield* checkStep(body, node);
    case "expression":
      return { kind: "expression", span, expression: yield* checkDiscarded(body, node.expression) };
    case "block":
      return { kind: "block", span, body: yield* checkBlock(body, node.body) };
    case "while":
      return yield* checkWhile(body, node);
    case "for":
      return yield* checkFor(body, node);
    case "break":
    case "continue":
      return checkJump(body, node.kind, span);
    case "return":
      return yield* checkReturn(body, node);
    case "error":
      body.inference.faults++;
      return yield* salvage(body, node);
    default:
      return undefined;
  }
}

function* salvage(body: BodyChecker, { span, partial }: ast.StatementOf<"error">): Steps<tree.Statement> {
  const statement = partial && (yield* body.muted((inner) => checkStatement(inner, partial)));
  // The cursor may be past the skipped text, as it is after `f(a, `.
  return lostStatement({ ...span, end: Math.max(span.end, partial?.span.end ?? 0) }, statement);
}

function checkDiscarded(body: BodyChecker, node: ast.Expression): Steps<tree.Expression> {
  if (node.kind === "if") return checkIf(body, node, statementBranches(body));
  if (node.kind === "match") return checkMatch(body, node, statementBranches(body));

  return infer(body, node);
}

function* checkVariable(body: BodyChecker, node: ast.StatementOf<"variable">): Steps<tree.Statement> {
  const { name, span, value: written } = node;
  const declared = node.type && resolveValueType(body, node.type);
  const value = written && (declared ? yield* check(body, written, declared) : yield* inferInitializer(body, written));
  const { enclosure, scope } = body;
  const isGlobal = scope.isTopLevel && name.text !== "_";
  const variable = new Binding(
    name,
    isGlobal ? "global" : "local",
    enclosure.routine,
    declared ?? value?.type ?? ERROR,
  );
  variable.isConst = node.isConst;
  variable.visibleFrom = span.end;
  variable.firstValue = value;
  if (value && isCopy(value)) variable.copyKind = "variable";
  body.declare(variable);
  return { kind: "declare", span, variable, value };
}

function inferInitializer(body: BodyChecker, node: ast.Expression): Steps<tree.Expression> {
  return body.inference.closingLiterals(inferValue(body, node));
}

function* checkLoopBody(body: BodyChecker, start: number, block: ast.Block, variable?: Binding): Steps<tree.Block> {
  if (variable) body.declare(variable);
  const outer = body.loops;
  body.loops = [...outer, start];
  const checked = yield* checkBlock(body, block);
  body.loops = outer;
  return checked;
}

function* checkWhile(
  body: BodyChecker,
  { span, condition, body: block }: ast.StatementOf<"while">,
): Steps<tree.Statement> {
  const test = yield* check(body, condition, BOOL);
  return { kind: "while", span, condition: test, body: yield* checkLoopBody(body, span.start, block) };
}

function* checkFor(body: BodyChecker, node: ast.StatementOf<"for">): Steps<tree.Statement> {
  const { span } = node;
  const declared = node.type && resolveValueType(body, node.type);
  const hint = declared && node.source.kind === "list" ? body.stdlib.type("list", declared) : undefined;
  const source = throughBytes(yield* inferValue(body, node.source, hint));
  const item = itemType(body, source);
  if (node.type && declared && !unify(item, declared)) {
    const message = `the loop variable is declared ${quoted(declared)}, but the items are ${quoted(item)}`;
    body.error(codes.typeMismatch, node.type.span, message, `leave the type out: 'for ${node.name.text} in …'`);
  }
  const variable = new Binding(node.name, "local", body.enclosure.routine, declared ?? item);
  variable.copyKind = "loop variable";
  const inner = yield* body.scoped(checkLoopBody(body, span.start, node.body, variable));
  if (source.kind !== "call" || !body.stdlib.isRange(source.callee))
    return { kind: "for", span, variable, source, body: inner };
  return { kind: "forRange", span, variable, from: source.args[0], to: source.args[1], body: inner };
}

function itemType(body: BodyChecker, source: tree.Expression): Type {
  const type = body.known(source.type);
  if (isError(type)) return ERROR;
  if (isPrimitive(type, "string")) return CHAR;
  const pair = argumentsOf(type, "map");
  if (pair) return body.stdlib.type("tuple", ...pair);
  const [item] = argumentsOf(type, "list") ?? argumentsOf(type, "set") ?? [];
  if (item) return item;
  const lister = ["to_list", "rows"].find((name) => findMethod(body.stdlib, type, name));
  const help = unify(type, INT)
    ? `to count, write 'range(0, ${excerpt(source)})'`
    : (unwrapHelp(body, source) ??
      (lister && `walk what its '${lister}()' gives`) ??
      "'for' walks a list, a string, a set, a map or a 'bytes'");
  body.error(codes.notIterable, source.span, `'for' cannot walk ${quoted(type)}`, help);
  return ERROR;
}

function checkJump(body: BodyChecker, kind: "break" | "continue", span: Span): tree.Statement {
  if (body.loops.length > body.enclosure.outerLoops) return { kind, span };
  const help = body.loops.length > 0 ? "a lambda cannot leave the loop around it: use 'return'" : undefined;
  const armHelp = kind === "break" ? "an arm of a 'match' ends by itself, and 'return' leaves a function" : undefined;
  body.error(codes.misplacedJump, span, `'${kind}' is not inside a loop`, help ?? armHelp);
  return lostStatement(span);
}

function* checkReturn(body: BodyChecker, { span, value: written }: ast.StatementOf<"return">): Steps<tree.Statement> {
  const { routine, mayReturn } = body.enclosure;
  if (!mayReturn) {
    const help = "move this code into 'func main() returns void { … }'";
    body.error(codes.misplacedJump, span, "'return' is not inside a function", help);
    return lostStatement(span, {
      kind: "return",
      span,
      value: written && (yield* body.muted((inner) => infer(inner, written))),
    });
  }
  const { result } = routine;
  const isVoid = isPrimitive(result, "void");
  if (!written) {
    const help = "write the value on the same line as 'return'";
    if (!isVoid && !hasError(result))
      body.error(codes.badReturn, span, `this 'return' needs a value of type ${quoted(result)}`, help);
    return { kind: "return", span };
  }
  if (!isVoid) return { kind: "return", span, value: yield* check(body, written, result) };
  const value = yield* infer(body, written);
  if (!unify(value.type, result) && !isPrimitive(value.type, "never")) {
    const help = `remove the value, or declare 'returns ${formatType(value.type)}'`;
    body.error(codes.badReturn, written.span, "a function that returns 'void' cannot return a value", help);
  }
  return { kind: "return", span, value };
}
