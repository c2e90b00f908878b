import { insertionInBraces } from "../../diagnostics/fix.ts";
import { textOf } from "../../diagnostics/source.ts";
import { mapSteps, type Steps } from "../../support/recursion.ts";
import type * as ast from "../../syntax/ast.ts";
import type { BodyChecker } from "../bodies/body-checker.ts";
import type { Branches } from "../bodies/branches.ts";
import { codes } from "../codes.ts";
import { CURSOR } from "../cursor.ts";
import { check, inferValue } from "../expressions/expressions.ts";
import { excerpt, throughReference } from "../expressions/nodes.ts";
import type { Arm, Decision, Expression } from "../tree.ts";
import { BOOL, resolve } from "../types.ts";
import { enumOf, hasError } from "../typing/shapes.ts";
import { type Candidate, decide, NO_DECISION } from "./decisions.ts";
import { decideInstance, hasVariantTest } from "./generic.ts";
import { describeMissing, TOO_COMPLEX } from "./messages.ts";
import { PatternChecker } from "./patterns.ts";

type Match = ast.ExpressionOf<"match">;

export function* checkMatch(body: BodyChecker, node: Match, blocks: Branches): Steps<Expression> {
  const subject = yield* checkSubject(body, node);
  const patterns = new PatternChecker(body);
  const arms = yield* mapSteps(node.arms, (arm) => body.scoped(checkArm(body, arm, subject, patterns, blocks)));
  for (const { partial } of node.skipped)
    if (partial) yield* body.muted((inner) => salvageArm(inner, partial, subject));
  if (body.checker.focused) expectArm(body, node, subject, arms);
  const isSound = !node.damaged && !patterns.hasFailed && !hasError(subject.type);
  const match = { kind: "match", span: node.span, type: blocks.type(), subject, arms } as const;
  if (!isSound) return { ...match, decision: NO_DECISION };
  const decision = decideAndReport(body, node, subject, arms, patterns.isDoubtful);
  if (!arms.some(({ pattern }) => hasVariantTest(pattern))) return { ...match, decision };
  const { checker } = body;
  body.findings.genericMatches.push({ type: subject.type, arms, within: body.owner, span: node.keywordSpan });
  return { ...match, decision, decisionFor: (type) => decideInstance(checker, type, arms)?.decision ?? decision };
}

function* checkArm(
  body: BodyChecker,
  arm: ast.Arm,
  subject: Expression,
  patterns: PatternChecker,
  blocks: Branches,
): Steps<Arm> {
  const pattern = patterns.check(arm.pattern, subject.type);
  const guard = arm.guard && (yield* check(body, arm.guard, BOOL));
  return { pattern, guard, body: yield* blocks.check(arm.body) };
}

function* salvageArm(body: BodyChecker, { pattern, guard }: ast.Arm, subject: Expression): Steps<void> {
  new PatternChecker(body).check(pattern, subject.type);
  if (guard) yield* check(body, guard, BOOL);
}

/** Tells an editor whose cursor starts an arm what the other arms leave. */
function expectArm(body: BodyChecker, node: Match, { type }: Expression, arms: readonly Arm[]): void {
  const isCursor = ({ span }: ast.Skipped<unknown>): boolean => textOf(span).startsWith(CURSOR);
  const span = [...node.arms, ...node.skipped].find(isCursor)?.span;
  if (!span || hasError(type)) return;
  const others = candidatesOf(arms.filter((_, at) => !isCursor(node.arms[at])));
  body.expect({ text: CURSOR, span }, { kind: "arm", type, missing: decide(type, others)?.missing ?? [] });
}

function candidatesOf(arms: readonly Arm[]): Required<Candidate>[] {
  return arms.map(({ pattern, guard }) => ({ pattern, mayDecline: guard !== undefined }));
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
  const candidates = candidatesOf(arms);
  // Until it is instantiated, a variant test may fit every value or none. Only what holds either way is reported.
  const cautious = candidates.map((arm) => (hasVariantTest(arm.pattern) ? { ...arm, mayDecline: true } : arm));
  const lenient = decide(subject.type, candidates);
  const outcome = cautious.every((arm, at) => arm === candidates[at]) ? lenient : decide(subject.type, cautious);
  if (!outcome || !lenient) {
    body.error(codes.matchTooComplex, node.keywordSpan, TOO_COMPLEX.message, TOO_COMPLEX.help);
    return NO_DECISION;
  }
  const { decision, reached } = outcome;
  if (lenient.missing.length > 0) {
    const { values, fix } = describeMissing(lenient.missing);
    const note = arms.some(({ guard }) => guard) ? "; an arm with a guard does not count" : "";
    const added = insertionInBraces(
      node.span,
      lenient.missing.map((pattern) => `${pattern} { panic("not yet written") }`),
    );
    const fixes = added ? [{ title: "Add the missing arms", edits: [added] }] : [];
    body.error(codes.notExhaustive, node.keywordSpan, `this match does not cover ${values}`, {
      help: fix + note,
      fixes,
    });
  }
  for (const [index, { pattern }] of node.arms.entries()) {
    if (reached.has(index) || isDoubtful) continue;
    const help = "the arms above it take every value that it fits: move it up, or remove it";
    body.warning(codes.unreachableArm, pattern.span, "this arm can never be reached", help);
  }
  return decision;
}
