// Each pass and rule has a shape of generated program that sets it off, and a fault in its work is caught.
import { expect, test } from "vitest";
import { printFunction } from "../../compiler/ir/print.ts";
import { type Build, compare } from "./compare.ts";
import { generateBatch } from "./generator/index.ts";
import { PLANTED_FAULTS } from "./planted/index.ts";

const SEED = 1;

test.each(PLANTED_FAULTS)("$of: $fault", async ({ of, shape, programs = 4, sabotage }) => {
  const code = new Map<string, string>();
  const recorded = (name: string, build: Partial<Build>): Build => ({
    optimize: "speed",
    ...build,
    afterPass(pass, module) {
      build.afterPass?.(pass, module);
      if (pass === "wide-calls") code.set(name, module.functions.map(printFunction).join(""));
    },
  });
  const builds = {
    sound: recorded("sound", { verify: true }),
    "switched off": recorded("switched off", { disabledPasses: [of], afterPass: sabotage }),
    faulty: { optimize: "speed", afterPass: sabotage } as const,
  };
  const inputs = Array.from({ length: programs }, (_, index) => `${index}`);
  const { differences } = await compare(generateBatch(SEED, programs, shape).packed, inputs, "panic", builds);
  expect(differences.filter(({ build, kind }) => build !== "faulty" || kind === "compiler crash")).toEqual([]);
  expect(code.get("sound") === code.get("switched off"), "the shape does not set it off").toBe(false);
  expect(differences.length, "the fault is not caught").toBeGreaterThan(0);
});
