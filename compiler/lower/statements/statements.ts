import type { Statement, StatementOf } from "../../check/tree.ts";
import { withoutRoundTrip } from "../analysis/nodes.ts";
import { lowerResult } from "../expressions/concatenation.ts";
import { lowerExpression, lowerScalar } from "../expressions/expressions.ts";
import type { Frame } from "../frame.ts";
import { panic } from "../panics.ts";
import { demand, setGlobal } from "../places/globals.ts";
import { targetOf } from "../places/places.ts";
import { fixReference } from "../places/references.ts";
import { vacateAll } from "../places/vacating.ts";
import { declareLocal, keepAlive, temporary } from "../places/variables.ts";
import { zeroBits } from "../values/zero.ts";
import { lowerAssign, lowerStep } from "./assignments.ts";
import { lowerScope } from "./branches.ts";
import { lowerFor, lowerForRange, lowerLoopJump, lowerWhile } from "./loops.ts";

export function lowerStatements(frame: Frame, statements: readonly Statement[]): void {
  for (const [index, statement] of statements.entries()) {
    frame.code.span = statement.span;
    frame.unit.options.coverage?.countStatement(frame, statement);
    vacateAll(frame, frame.vacancies?.before.get(statement));
    lowerStatement(frame, statement, () => statements.slice(index + 1));
  }
}

/** Gives the statements that follow in the same scope. */
type Rest = () => readonly Statement[];

function lowerStatement(frame: Frame, node: Statement, rest: Rest): void {
  const { code } = frame;
  switch (node.kind) {
    case "declare":
      lowerDeclare(frame, node, rest);
      break;
    case "assign":
      lowerAssign(frame, node);
      break;
    case "step":
      lowerStep(frame, node);
      break;
    case "expression":
      lowerExpression(frame, node.expression);
      break;
    case "block":
      lowerScope(frame, node.body);
      break;
    case "while":
      lowerWhile(frame, node);
      break;
    case "for":
      lowerFor(frame, node);
      break;
    case "forRange":
      lowerForRange(frame, node);
      break;
    case "break":
    case "continue":
      lowerLoopJump(frame, node.kind);
      break;
    case "return":
      frame.leave(node.value ? lowerResult(frame, node.value).values : []);
      break;
    case "require": {
      const site = frame.site(node.condition.span);
      code.when(code.not(lowerScalar(frame, node.condition)), () => panic(frame, "constraint_violated", site));
    }
  }
}

function lowerDeclare(frame: Frame, { variable, value, span }: StatementOf<"declare">, rest: Rest): void {
  const site = frame.site(span);
  if (value && frame.unit.escapes.isAlias(variable)) {
    const named = withoutRoundTrip(value);
    const place = targetOf(frame, named, site);
    keepAlive(frame, place.root);
    frame.aliases.set(variable, named.kind === "reference" ? fixReference(frame, named.target, place, rest()) : place);
    return;
  }
  if (frame.unit.earlyReads.onDemandValueOf(variable)) {
    demand(frame, variable);
    return;
  }
  const operand = value && lowerResult(frame, value);
  if (value && operand && frame.lazyLists.has(value)) frame.roots.set(variable, temporary(frame, operand, variable));
  else if (variable.storage !== "global")
    declareLocal(frame, variable, operand ?? zeroBits(frame.layoutOf(variable.type)));
  else if (operand) setGlobal(frame, variable, operand);
}
