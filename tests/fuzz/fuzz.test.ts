import { describe, expect, test } from "vitest";
import { type IrFunction, instruction, newValue } from "../../compiler/ir/ir.ts";
import { i64 } from "../../compiler/ir/values.ts";
import { Campaign } from "./campaign.ts";
import { type Build, checked, compare } from "./compare.ts";
import { evaluateProgram } from "./evaluator/index.ts";
import { generateBatch } from "./generator/index.ts";
import { sabotaged } from "./sabotage.ts";
import { shrink } from "./shrink.ts";

const SIZE = 8;

test("every build agrees with the evaluator", async () => {
  const { outcomes, failures } = await new Campaign(2, 2 * SIZE).run();
  expect(failures.map(({ source, ...difference }) => difference)).toEqual([]);
  expect(outcomes.length).toBeGreaterThan(SIZE);
});

test("a seed always gives the same programs", () => {
  expect(generateBatch(5, 3).packed).toBe(generateBatch(5, 3).packed);
  expect(generateBatch(5, 3).packed).not.toBe(generateBatch(6, 3).packed);
});

describe("a deliberate fault is caught", () => {
  async function firstFailure(build: Build) {
    for (let seed = 0; seed < 20; seed++) {
      const inputs = Array.from({ length: SIZE }, (_, index) => `${index}`);
      const { differences } = await compare(generateBatch(seed, SIZE).packed, inputs, "panic", { build });
      if (differences.length > 0) return differences[0].kind;
    }
    return undefined;
  }

  test("one retain dropped from each function", async () => {
    const damaged = new Set<IrFunction>();
    const build = sabotaged("refcounts", ({ op }, fn) =>
      op === "retain" && !damaged.has(fn) ? damaged.add(fn) && [] : undefined,
    );
    expect(await firstFailure({ ...build, checkHeap: true })).toMatch(/corruption|output/);
  });

  test("a write that skips its test of uniqueness", async () => {
    const build = sabotaged("refcounts", (each) => {
      if (each.op !== "unique") return undefined;
      each.results[0].replacement = each.args[0];
      return [];
    });
    expect(await firstFailure(build)).toBe("output");
  });

  test("a range of valid indexes that is one too long", async () => {
    const build = sabotaged("check-elimination", (each) => {
      // Only those known to count from the front, so that a program must go exactly past the end to tell.
      if (each.op !== "index" || each.results.length > 0) return undefined;
      const longer = instruction({ op: "primitive", opcode: "i64.add" }, [each.args[1], i64(1)], [newValue("i64")]);
      each.args[1] = longer.results[0];
      return [longer, each];
    });
    expect(await firstFailure(build)).toMatch(/output|panic/);
  });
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
