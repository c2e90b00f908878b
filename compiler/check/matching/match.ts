import type * as ast from "../../syntax/ast.ts";
import type { BodyChecker } from "../bodies/body-checker.ts";
import type { Branches } from "../bodies/branches.ts";
import { check, inferValue } from "../bodies/expressions.ts";
import { excerpt, throughReference } from "../bodies/nodes.ts";
import { codes } from "../codes.ts";
import { checkLimits } from "../limits.ts";
import { mapSteps, type Steps } from "../steps.ts";
import { quoteAll } from "../support.ts";
import type { Arm, Decision, Expression } from "../tree.ts";
import { BOOL, resolve } from "../types.ts";
import { enumOf, hasError } from "../typing/shapes.ts";
import { decide, NO_DECISION } from "./decisions.ts";
import { PatternChecker } from "./patterns.ts";

type Match = ast.ExpressionOf<"match">;

export function* checkMatch(body: BodyChecker, node: Match, blocks: Branches): Steps<Expression> {
  const subject = yield* checkSubject(body, node);
  const patterns = new PatternChecker(body);
  const arms = yield* mapSteps(node.arms, (arm) =>
    body.scoped(function* (): Steps<Arm> {
      const pattern = patterns.check(arm.pattern, subject.type);
      return {
        pattern,
        guard: arm.guard && (yield* check(body, arm.guard, BOOL)),
        body: yield* blocks.check(arm.body),
      };
    }),
  );
  const isSound = !node.damaged && !patterns.hasFailed && !hasError(subject.type);
  const decision = isSound ? decideAndReport(body, node, subject, arms, patterns.isDoubtful) : NO_DECISION;
  return { kind: "match", span: node.span, type: blocks.type(), subject, arms, decision };
}

function* checkSubject(body: BodyChecker, node: Match): Steps<Expression> {
  const subject = yield* inferValue(body, node.subject);
  const type = resolve(subject.type);
  if (type.kind !== "reference") return subject;
  const looksInside = ({ pattern }: ast.Arm): boolean =>
    pattern.kind === "named"
      ? pattern.payload !== undefined ||
        pattern.path.length > 1 ||
        enumOf(type.target)?.variant(pattern.path[0].text) !== undefined
      : pattern.kind !== "wildcard";
  if (!node.arms.some(looksInside)) return subject;
  body.error(
    codes.badPattern,
    subject.span,
    "patterns do not look through a reference",
    `write 'match *${excerpt(subject)}'`,
  );
  return throughReference(subject);
}

function decideAndReport(
  body: BodyChecker,
  node: Match,
  subject: Expression,
  arms: readonly Arm[],
  isDoubtful: boolean,
): Decision {
  const outcome = decide(subject.type, arms);
  if (!outcome) {
    const message = `this match is too complex: it needs over ${checkLimits.matchSteps} tests, or ${checkLimits.matchDepth} in a row`;
    body.error(codes.matchTooComplex, node.keywordSpan, message, "split it into nested matches");
    return NO_DECISION;
  }
  const { decision, missing, reached } = outcome;
  if (missing.length > 0) {
    const isOpenEnded = missing.length === 1 && missing[0] === "_";
    const message = `this match does not cover ${isOpenEnded ? "every value" : quoteAll(missing)}`;
    const fix = isOpenEnded
      ? "add a last arm '_ { … }'"
      : `add ${missing.length > 1 ? "arms for them" : "an arm for it"}, or a last arm '_ { … }'`;
    const note = arms.some(({ guard }) => guard) ? "; an arm with a guard does not count" : "";
    body.error(codes.notExhaustive, node.keywordSpan, message, fix + note);
  }
  for (const [index, { pattern }] of node.arms.entries()) {
    if (reached.has(index) || isDoubtful) continue;
    const help = "the arms above it take every value that it fits: move it up, or remove it";
    body.warning(codes.unreachableArm, pattern.span, "this arm can never be reached", help);
  }
  return decision;
}
