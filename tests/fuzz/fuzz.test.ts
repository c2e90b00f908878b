import { expect, test } from "vitest";
import { SWITCHES } from "../../compiler/optimize/schedule.ts";
import { Campaign } from "./campaign.ts";
import { checked } from "./compare.ts";
import { evaluateProgram } from "./evaluator/index.ts";
import { generateBatch } from "./generator/index.ts";
import { PLANTED_FAULTS } from "./planted/index.ts";
import { shrink } from "./shrink.ts";

const SIZE = 8;

test("every build agrees with the evaluator", async () => {
  const { outcomes, failures } = await new Campaign(2, 2 * SIZE).run();
  expect(failures.map(({ source, ...difference }) => difference)).toEqual([]);
  expect(outcomes.length).toBeGreaterThan(SIZE);
});

/** The first passes, which the general shapes were written for. Nothing that is added to the optimiser belongs here. */
const WITHOUT_OWN_FAULT = `jump-threading tail-calls inline merge-start globals specialize signatures unfold-recursion
  unroll borrow-joins reuse licm check-elimination loop-versioning address-folding resumable-loops`.split(/\s+/);

test("every other pass and rule has a planted fault", () => {
  const planted = PLANTED_FAULTS.map(({ of }) => of);
  // A hint cannot change what a program does.
  const exempt = [...WITHOUT_OWN_FAULT, "branch-hints"];
  expect(SWITCHES.filter((name) => !planted.includes(name) && !exempt.includes(name))).toEqual([]);
  expect([...planted, ...exempt].filter((name) => !SWITCHES.includes(name))).toEqual([]);
});

test("a seed always gives the same programs", () => {
  expect(generateBatch(5, 3).packed).toBe(generateBatch(5, 3).packed);
  expect(generateBatch(5, 3).packed).not.toBe(generateBatch(6, 3).packed);
});

test("the shrinker keeps only what a failure needs", async () => {
  const source = [
    "func unused(int n) returns int {",
    "    return n",
    "}",
    "auto zero = 0",
    "for n in range(0, 3) {",
    "    print(n.to_string())",
    "    if n < 2 {",
    "        print(((n + 40) * 2 / zero).to_string())",
    "    }",
    "}",
    "",
  ].join("\n");
  const dividesByZero = async (candidate: string) => {
    try {
      return evaluateProgram(checked(candidate), "", "panic")?.stderr?.includes("division by zero") ?? false;
    } catch {
      return false;
    }
  };
  expect((await shrink(source, dividesByZero)).replace(/^ +/gm, "")).toMatch(/^auto zero = 0\n.*\/ zero.*\n$/);
});
