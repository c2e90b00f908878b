import { describe, expect, test } from "vitest";
import { type IrFunction, instruction, newValue } from "../../compiler/ir/ir.ts";
import { i64 } from "../../compiler/ir/values.ts";
import { type Build, compare } from "./compare.ts";
import { generateBatch } from "./generator/index.ts";
import { replacingAfter } from "./planted/sabotage.ts";

const SIZE = 8;

function sabotaged(...fault: Parameters<typeof replacingAfter>): Build {
  return { optimize: "speed", afterPass: replacingAfter(...fault) };
}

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
