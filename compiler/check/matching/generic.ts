// Matches that name variants against a type parameter. Which values such an arm fits depends on the type argument, so
// each instantiation has its own decision tree, and one that leaves values uncovered is an error where it is asked for.
import { cached } from "../../support/memo.ts";
import { subpatternsOf } from "../analysis/walk.ts";
import { codes } from "../codes.ts";
import { Binding } from "../declarations/binding.ts";
import type { Generic, GenericMatch, Instantiation } from "../findings.ts";
import type { Checker } from "../site.ts";
import type { Arm, Pattern, VariantTest } from "../tree.ts";
import { partsOf, resolve, substitute, type Type } from "../types.ts";
import { TypeKeys } from "../typing/keys.ts";
import { ERROR, enumOf, memberType, parametersIn, quoted } from "../typing/shapes.ts";
import { decide, type Outcome } from "./decisions.ts";
import { describeMissing, TOO_COMPLEX } from "./messages.ts";
import { ANY, isCapitalized } from "./parts.ts";

/** A name that the arm goes on to use as a variable is a binding, whatever else has that name. */
function testOf(pattern: Pattern): VariantTest | undefined {
  if (pattern.kind !== "any") return undefined;
  return pattern.variable instanceof Binding && pattern.variable.isMentioned ? undefined : pattern.test;
}

export function hasVariantTest(pattern: Pattern): boolean {
  return testOf(pattern) !== undefined || subpatternsOf(pattern).some(hasVariantTest);
}

export function decideInstance({ variantNames }: Checker, type: Type, arms: readonly Arm[]): Outcome | undefined {
  return decide(
    type,
    arms.map(({ pattern, guard }) => ({
      pattern: specialize(pattern, type, variantNames),
      mayDecline: guard !== undefined,
    })),
  );
}

/** Undefined if no value of the type can fit. */
function specialize(pattern: Pattern, type: Type, variantNames: ReadonlySet<string>): Pattern | undefined {
  const test = testOf(pattern);
  if (test) return resolveTest(test, type, variantNames);
  const inner: Pattern[] = [];
  for (const [index, each] of subpatternsOf(pattern).entries()) {
    const part = specialize(each, typeInside(pattern, resolve(type), index), variantNames);
    if (!part) return undefined;
    inner.push(part);
  }
  if (pattern.kind === "tuple") return { ...pattern, left: inner[0], right: inner[1] };
  if (pattern.kind === "variant") return { ...pattern, payload: inner };
  return pattern.kind === "list" ? { ...pattern, items: inner } : pattern;
}

function typeInside(pattern: Pattern, type: Type, index: number): Type {
  if (pattern.kind !== "variant") return partsOf(type)[pattern.kind === "tuple" ? index : 0] ?? ERROR;
  return type.kind === "named" ? memberType(type, pattern.variant.payload[index].type) : ERROR;
}

function resolveTest({ name, exact }: VariantTest, type: Type, variantNames: ReadonlySet<string>): Pattern | undefined {
  const variant = enumOf(type)?.variant(name);
  if (exact) return variant === exact.variant ? exact : undefined;
  if (variant) return { kind: "variant", variant, payload: variant.payload.map(() => ANY) };
  // `left` may be meant as a binding even though some enum has such a variant. `Left` is not.
  return isCapitalized(name) && variantNames.has(name) ? undefined : ANY;
}

/** Needs every instantiation, and that there is an end to them. */
export function checkGenericMatches(checker: Checker): void {
  const { genericMatches, instantiations } = checker.findings;
  if (genericMatches.length === 0) return;
  const callers = new Map<Generic, Instantiation[]>();
  for (const each of instantiations) cached(callers, each.generic, () => []).push(each);
  const keys = new TypeKeys();
  for (const match of genericMatches) {
    const seen = new Map<Generic, Set<string>>();
    const waiting: Pick<GenericMatch, "type" | "within">[] = [match];
    for (const { type: written, within } of waiting) {
      for (const caller of callers.get(within) ?? []) {
        const type = substitute(written, caller.substitution);
        if (parametersIn(type).length === 0) {
          checkInstance(checker, match, type, caller);
          continue;
        }
        const known = cached(seen, caller.within, () => new Set());
        const key = keys.of(type);
        if (!known.has(key)) waiting.push({ type, within: caller.within });
        known.add(key);
      }
    }
  }
}

function checkInstance(checker: Checker, match: GenericMatch, type: Type, { span }: Instantiation): void {
  const outcome = decideInstance(checker, type, match.arms);
  if (!outcome) {
    checker.diagnostics.error(codes.matchTooComplex, match.span, TOO_COMPLEX.message, TOO_COMPLEX.help);
  } else if (outcome.missing.length > 0) {
    const { values, fix } = describeMissing(outcome.missing);
    const message = `this gives ${quoted(type)} to a match in '${match.within.name}', which does not cover ${values}`;
    checker.diagnostics.error(codes.notExhaustive, span, message, fix, [{ span: match.span, message: "the match" }]);
  }
}
