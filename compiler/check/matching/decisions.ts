// Builds the decision tree of a match. It always tests what the first remaining arm needs next, so no test is made
// that the outcome could do without; a path that no arm takes is a value that the match misses.
import { apart, runSteps, type Steps } from "../../support/recursion.ts";
import { checkLimits } from "../limits.ts";
import type { Variable, Variant } from "../symbols.ts";
import type { Decision, LiteralValue, Part, Pattern } from "../tree.ts";
import { isPrimitive, type Type } from "../types.ts";
import { enumOf } from "../typing/shapes.ts";
import { MAX_COUNTED } from "../wording.ts";
import { type Fact, Parts } from "./parts.ts";

/** Stands in where a match has an error. */
export const NO_DECISION: Decision = { kind: "arm", index: 0, bindings: [] };

export interface Outcome {
  readonly decision: Decision;
  /** Patterns for the values that no arm takes, as far as an error would count them. */
  readonly missing: readonly string[];
  readonly reached: ReadonlySet<number>;
}

/** What a decision needs of an arm. */
export interface Candidate {
  /** Absent if no value can fit it. */
  readonly pattern?: Pattern;
  /** Whether a value that fits may still go on to the next arm, as it does when a guard fails. */
  readonly mayDecline: boolean;
}

interface Test {
  readonly part: Part;
  readonly pattern: Exclude<Pattern, { kind: "any" | "tuple" }>;
}

/** An arm, and the tests that it has yet to pass. */
interface Row {
  readonly index: number;
  readonly tests: readonly Test[];
}

const STEPS_PER_PATTERN = 8;

class TooComplex extends Error {}

/** Undefined if the tree would be too large. */
export function decide(type: Type, arms: readonly Candidate[]): Outcome | undefined {
  const builder = new TreeBuilder(type, arms);
  try {
    return { decision: runSteps(builder.build(builder.rows)), missing: [...builder.missing], reached: builder.reached };
  } catch (error) {
    if (error instanceof TooComplex) return undefined;
    throw error;
  }
}

class TreeBuilder {
  readonly missing = new Set<string>();
  readonly reached = new Set<number>();
  readonly rows: readonly Row[];
  private readonly parts: Parts;
  private readonly bindings: readonly { variable: Variable; part: Part }[][];
  private stepsLeft: number = checkLimits.matchSteps;
  private depth = 0;

  constructor(
    type: Type,
    private readonly arms: readonly Candidate[],
  ) {
    this.parts = new Parts(type);
    this.bindings = arms.map(({ pattern }) => (pattern ? this.bindingsOf(this.parts.subject, pattern) : []));
    this.rows = arms.flatMap(({ pattern }, index) =>
      pattern ? { index, tests: this.testsOf(this.parts.subject, pattern) } : [],
    );
  }

  private inside(part: Part, pattern: Pattern): [Part, Pattern][] {
    const { parts } = this;
    switch (pattern.kind) {
      case "tuple":
        return (["left", "right"] as const).map((name) => [parts.field(part, name), pattern[name]]);
      case "variant":
        return pattern.payload.map((inner, index) => [parts.payload(part, pattern.variant, index), inner]);
      case "list":
        return pattern.items.map((inner, index) => [parts.item(part, index), inner]);
      default:
        return [];
    }
  }

  private bindingsOf(part: Part, pattern: Pattern): { variable: Variable; part: Part }[] {
    this.stepsLeft += STEPS_PER_PATTERN;
    if (pattern.kind === "any") return pattern.variable ? [{ variable: pattern.variable, part }] : [];
    const bindings = this.inside(part, pattern).flatMap((inner) => this.bindingsOf(...inner));
    if (pattern.kind !== "list" || !pattern.rest?.variable) return bindings;
    return [...bindings, { variable: pattern.rest.variable, part: this.parts.rest(part, pattern.items.length) }];
  }

  private testsOf(part: Part, pattern: Pattern): Test[] {
    if (pattern.kind === "any" || (pattern.kind === "list" && pattern.rest && pattern.items.length === 0)) return [];
    return pattern.kind === "tuple" ? this.testsInside(part, pattern) : [{ part, pattern }];
  }

  private testsInside(part: Part, pattern: Pattern): Test[] {
    return this.inside(part, pattern).flatMap((inner) => this.testsOf(...inner));
  }

  /** The row once it has passed a test. */
  private passing({ index, tests }: Row, passed: Test): Row {
    return {
      index,
      tests: tests.flatMap((test) => (test === passed ? this.testsInside(test.part, test.pattern) : test)),
    };
  }

  /** Adds a row to those of a case, unless an earlier one takes everything. */
  private admit(rows: Row[], row: () => Row): void {
    if (this.isClosed(rows)) return;
    if (--this.stepsLeft < 0) throw new TooComplex();
    rows.push(row());
  }

  private isClosed(rows: readonly Row[]): boolean {
    const last = rows.at(-1);
    return last?.tests.length === 0 && !this.arms[last.index].mayDecline;
  }

  *build(rows: readonly Row[]): Steps<Decision> {
    if (++this.depth > checkLimits.matchDepth) throw new TooComplex();
    const decision = yield* apart(this.choose(rows));
    this.depth--;
    return decision;
  }

  private *choose(rows: readonly Row[]): Steps<Decision> {
    if (rows.length === 0) {
      if (this.missing.size <= MAX_COUNTED) this.missing.add(this.parts.describe());
      return NO_DECISION;
    }
    const [test] = rows[0].tests;
    switch (test?.pattern.kind) {
      case undefined:
        return yield* this.takeArms(rows);
      case "variant":
        return yield* this.chooseVariant(rows, test.part);
      case "literal":
        return yield* this.chooseLiteral(rows, test.part);
      case "list":
        return yield* this.chooseLength(rows, test.part);
      case "constant":
        return yield* this.chooseConstant(rows, test.part);
    }
  }

  /** The leading rows that fit, up to the first without a guard. */
  private *takeArms(rows: readonly Row[]): Steps<Decision> {
    const fitting: Row[] = [];
    while (rows[fitting.length]?.tests.length === 0 && !this.isClosed(fitting)) fitting.push(rows[fitting.length]);
    let next = this.isClosed(fitting) ? undefined : yield* this.build(rows.slice(fitting.length));
    for (const { index } of fitting.reverse()) {
      this.reached.add(index);
      next = { kind: "arm", index, bindings: this.bindings[index], otherwise: next };
    }
    return next ?? NO_DECISION;
  }

  private *given(part: Part, fact: Fact | undefined, rows: readonly Row[]): Steps<Decision> {
    this.parts.facts.set(part, fact);
    const decision = yield* this.build(rows);
    this.parts.facts.delete(part);
    return decision;
  }

  private *cases<Key>(
    part: Part,
    rows: ReadonlyMap<Key, readonly Row[]>,
    factOf: (key: Key) => Fact,
  ): Steps<{ key: Key; next: Decision }[]> {
    const cases = [];
    for (const [key, each] of rows) cases.push({ key, next: yield* this.given(part, factOf(key), each) });
    return cases;
  }

  /** Sorts rows by the keys that their test of the part accepts. A row that does not test it goes everywhere. */
  private split<Key>(
    rows: readonly Row[],
    part: Part,
    keysOf: (pattern: Test["pattern"]) => readonly Key[] | undefined,
  ): { cases: Map<Key, Row[]>; others: Row[] } {
    const tests = rows.map((row) => row.tests.find((test) => test.part === part));
    const keys = tests.map((test) => test && keysOf(test.pattern));
    const cases = new Map<Key, Row[]>(keys.flatMap((each) => each ?? []).map((key) => [key, []]));
    const unclosed = new Set(cases.values());
    const others: Row[] = [];
    for (const [at, row] of rows.entries()) {
      const [test, accepted] = [tests[at], keys[at]];
      if (test && accepted) {
        for (const key of accepted) this.admit(cases.get(key) ?? [], () => this.passing(row, test));
        continue;
      }
      for (const bucket of unclosed) if (this.isClosed(bucket)) unclosed.delete(bucket);
      for (const bucket of [...unclosed, others]) this.admit(bucket, () => row);
    }
    return { cases, others };
  }

  /** Where no row is left for the other keys, each of them is missing by name. */
  private *otherwise(part: Part, others: readonly Row[], absent: () => readonly Fact[]): Steps<Decision> {
    if (this.isClosed(others) || this.missing.size > MAX_COUNTED) return yield* this.given(part, undefined, others);
    const facts = absent();
    if (others.length > 0 || facts.length === 0) return yield* this.given(part, facts[0], others);
    for (const fact of facts) yield* this.given(part, fact, others);
    return NO_DECISION;
  }

  private *chooseVariant(rows: readonly Row[], part: Part): Steps<Decision> {
    const { cases, others } = this.split<Variant>(rows, part, (pattern) =>
      pattern.kind === "variant" ? [pattern.variant] : undefined,
    );
    const all = enumOf(part.type)?.variants ?? [];
    const absent = (): Fact[] =>
      all.filter((variant) => !cases.has(variant)).map((variant) => ({ kind: "variant", variant }));
    return {
      kind: "variant",
      part,
      cases: yield* this.cases(part, cases, (variant) => ({ kind: "variant", variant })),
      otherwise: cases.size < all.length ? yield* this.otherwise(part, others, absent) : undefined,
    };
  }

  private *chooseLiteral(rows: readonly Row[], part: Part): Steps<Decision> {
    const { cases, others } = this.split<LiteralValue>(rows, part, (pattern) =>
      pattern.kind === "literal" ? [pattern.value] : undefined,
    );
    const isBool = isPrimitive(part.type, "bool");
    const absent = (): Fact[] => (isBool ? [{ kind: "literal", value: !cases.has(true) }] : []);
    return {
      kind: "literal",
      part,
      cases: yield* this.cases(part, cases, (value) => ({ kind: "literal", value })),
      otherwise: isBool && cases.size === 2 ? undefined : yield* this.otherwise(part, others, absent),
    };
  }

  /** Every length from `limit` up behaves alike, so `limit` stands for them all and becomes the `otherwise`. */
  private *chooseLength(rows: readonly Row[], part: Part): Steps<Decision> {
    const patterns = rows.flatMap(({ tests }) =>
      tests.flatMap((test) => (test.part === part && test.pattern.kind === "list" ? test.pattern : [])),
    );
    const limit = patterns.reduce((most, { items, rest }) => Math.max(most, items.length + (rest ? 0 : 1)), 0);
    const lengths = Array.from({ length: limit + 1 }, (_, length) => length);
    const { cases, others } = this.split<number>(rows, part, (pattern) => {
      if (pattern.kind !== "list") return undefined;
      return pattern.rest ? lengths.slice(pattern.items.length) : [pattern.items.length];
    });
    const factOf = (length: number): Fact => ({ kind: "length", length, orMore: length === limit });
    const mayShareOtherwise = !cases.has(limit) && this.isClosed(others);
    const exact = lengths.slice(0, -1).filter((length) => cases.has(length) || !mayShareOtherwise);
    return {
      kind: "length",
      part,
      cases: yield* this.cases(part, new Map(exact.map((length) => [length, cases.get(length) ?? others])), factOf),
      otherwise: yield* this.given(part, factOf(limit), cases.get(limit) ?? others),
    };
  }

  /** Two constants may be equal, so passing one says nothing of the rows below. */
  private *chooseConstant(rows: readonly Row[], part: Part): Steps<Decision> {
    const cases = [];
    for (const [at, row] of rows.entries()) {
      const [test] = row.tests;
      if (test?.part !== part || test.pattern.kind !== "constant") break;
      const next = [this.passing(row, test)];
      for (let below = at + 1; below < rows.length && !this.isClosed(next); below++)
        this.admit(next, () => rows[below]);
      cases.push({ key: test.pattern.value, next: yield* this.build(next) });
    }
    return { kind: "constant", part, cases, otherwise: yield* this.build(rows.slice(cases.length)) };
  }
}
