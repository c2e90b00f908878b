// The ways into a body: a function, a lambda, a default value, a constraint, a file's top level.
import { limitCodes } from "../../diagnostics/codes.ts";
import { functionTooLong } from "../../diagnostics/refusal.ts";
import { runSteps, type Steps } from "../../support/recursion.ts";
import type * as ast from "../../syntax/ast.ts";
import { checkFlow } from "../analysis/flow.ts";
import { codes } from "../codes.ts";
import type { Binding } from "../declarations/binding.ts";
import type { FieldInfo } from "../declarations/field.ts";
import { parameter } from "../declarations/function.ts";
import { Routine } from "../declarations/routine.ts";
import { check, inferValue } from "../expressions/expressions.ts";
import { resolveType, resolveValueType } from "../names/type-names.ts";
import type { Site } from "../site.ts";
import type { Expression, Statement } from "../tree.ts";
import { BOOL, type Type, VOID } from "../types.ts";
import { ERROR } from "../typing/shapes.ts";
import { attempt, type BodyChecker } from "./body-checker.ts";
import { findExcess } from "./length.ts";
import { checkBlock, checkStatements } from "./statements.ts";

type Constrained = Pick<ast.Signature, "constraints" | "damaged">;

/** What is still checked of a top level that is too long. */
const DECLARATIONS: readonly ast.Statement["kind"][] = ["import", "function", "class", "interface", "enum"];

export function checkFunctionBody(site: Site, routine: Routine, signature: Constrained, block: ast.Block): Statement[] {
  const variables = routine.params.flatMap(({ name, type }) => (type.kind === "reference" ? [] : name));
  routine.excess = findExcess(block.statements, variables);
  if (routine.excess) {
    // Only lowering knows whether anything calls it.
    const message = "this is too long to compile, so it is not checked, and a program that uses it cannot be built";
    site.checker.diagnostics.warning(limitCodes.uncheckedFunction, routine.span, message, "split it into functions");
    return keep(site, routine, []);
  }
  const statements = runSteps(attempt(site, routine, true, (body) => checkCode(body, signature, block)));
  checkFlow(site, routine, statements);
  return keep(site, routine, statements);
}

export function checkTopLevel(site: Site, routine: Routine, nodes: readonly ast.Statement[]): Statement[] {
  const excess = findExcess(nodes, []);
  if (excess) site.checker.diagnostics.add(functionTooLong(excess).diagnostic);
  const statements = runSteps(
    attempt(site, routine, false, (body) => {
      body.scope.clear();
      if (excess) body.scope.damaged = true;
      return checkStatements(body, excess ? nodes.filter(({ kind }) => DECLARATIONS.includes(kind)) : nodes);
    }),
  );
  checkFlow(site, routine, statements);
  return keep(site, routine, statements);
}

export function* checkValue(
  site: Site,
  routine: Routine,
  node: ast.Expression,
  type: Type | undefined,
): Steps<Expression> {
  const value = yield* attempt(site, routine, false, (body) =>
    type ? check(body, node, type) : inferValue(body, node),
  );
  checkFlow(site, undefined, [{ kind: "expression", span: node.span, expression: value }]);
  return value;
}

export function checkPredicates(
  site: Site,
  routine: Routine,
  predicates: readonly ast.Expression[],
  bareFields: readonly FieldInfo[],
): Statement[] {
  const statements = runSteps(
    attempt(site, routine, false, (body) => body.scoped(checkWithParameters(body, predicates, undefined, bareFields))),
  );
  checkFlow(site, undefined, statements);
  return keep(site, routine, statements);
}

export function checkDefault(site: Site, routine: Routine, node: ast.Expression): Statement[] {
  const value = runSteps(checkValue(site, routine, node, routine.result));
  return keep(site, routine, [{ kind: "return", span: node.span, value }]);
}

function keep(site: Site, routine: Routine, statements: Statement[]): Statement[] {
  if (!site.isTrusted) site.checker.bodies.push({ routine, statements });
  return statements;
}

function checkCode(body: BodyChecker, { constraints, damaged }: Constrained, block: ast.Block): Steps<Statement[]> {
  return body.scoped(checkWithParameters(body, constraints, block), damaged);
}

function* checkWithParameters(
  body: BodyChecker,
  predicates: readonly ast.Expression[],
  block?: ast.Block,
  bareFields: readonly FieldInfo[] = [],
): Steps<Statement[]> {
  const { self, params } = body.enclosure.routine;
  for (const variable of self ? [self, ...params] : params) body.declare(variable);
  if (self) for (const field of bareFields) body.scope.own.set(field.name, { kind: "bareField", self, field });
  const statements: Statement[] = [];
  for (const node of predicates)
    statements.push({ kind: "require", span: node.span, condition: yield* check(body, node, BOOL) });
  return block ? statements.concat((yield* checkBlock(body, block)).statements) : statements;
}

export function* checkLambda(body: BodyChecker, node: ast.ExpressionOf<"lambda">): Steps<Expression> {
  const { span } = node;
  const params = node.params.map(({ type }) => resolveValueType(body, type));
  const result = node.result ? resolveType(body, node.result) : VOID;
  for (const { defaultValue } of node.params) {
    if (!defaultValue) continue;
    body.error(
      codes.badDefault,
      defaultValue.span,
      "a lambda's parameter cannot have a default",
      "declare a named function",
    );
  }
  const code = new Routine(
    { text: "lambda", span },
    {
      inherited: body.enclosure.routine.typeParameters,
      params: (home) => node.params.map(({ name }, index) => parameter(name, home, params[index])),
      result: () => result,
      body: () => statements,
    },
  );
  const parent = body.enclosure;
  const captures = new Set<Binding>();
  body.enclosure = { routine: code, mayReturn: true, parent, captures, outerLoops: body.loops.length };
  const statements = yield* checkCode(body, node, node.body);
  body.enclosure = parent;
  const type: Type = node.damaged ? ERROR : { kind: "function", params, result };
  return { kind: "lambda", span, type, code, captures: [...captures] };
}
