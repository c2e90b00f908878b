// Each loop pass has a shape of generated program that sets it off, and a fault in its work is caught.
import { expect, test } from "vitest";
import { compare } from "./compare.ts";
import { generateBatch } from "./generator/index.ts";
import { LOOP_SHAPES } from "./generator/loops.ts";
import { sabotaged } from "./sabotage.ts";

const SEED = 1;
const SIZE = 12;

const FAULTS = [
  {
    pass: "list-promotion",
    shape: LOOP_SHAPES.growingLists,
    fault: "room for one item too many",
    damage(each) {
      if (each.opcode === "i32.ge_u") each.opcode = "i32.gt_u";
    },
  },
];

test.each(FAULTS)("$pass: $fault", async ({ pass, shape, damage }) => {
  const inputs = Array.from({ length: SIZE }, (_, index) => `${index}`);
  const builds = {
    sound: { optimize: "speed", checkHeap: true, verify: true },
    faulty: { ...sabotaged(pass, damage), checkHeap: true },
  } as const;
  const { differences } = await compare(generateBatch(SEED, SIZE, shape).packed, inputs, "panic", builds);
  expect(differences.filter(({ build, kind }) => build === "sound" || kind === "compiler crash")).toEqual([]);
  expect(differences).not.toEqual([]);
});
