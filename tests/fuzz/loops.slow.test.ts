// Each loop pass has a shape of generated program that sets it off, and a fault in its work is caught.
import { expect, test } from "vitest";
import { zeroOf } from "../../compiler/ir/values.ts";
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
  {
    pass: "vectorize",
    shape: LOOP_SHAPES.vectorLoops,
    fault: "guards on vectors that never fail",
    damage(each) {
      if (each.opcode === "v128.any_true") each.args[0] = zeroOf("v128");
    },
  },
  {
    pass: "if-conversion",
    shape: LOOP_SHAPES.choices,
    fault: "a sum that is made on the wrong side",
    damage(each) {
      if (each.opcode === "select" && each.args[1].constant === 0n) each.args = [1, 0, 2].map((at) => each.args[at]);
    },
  },
  {
    pass: "rotate",
    shape: LOOP_SHAPES.choices,
    fault: "one iteration too many",
    damage(each) {
      if (each.opcode === "i64.lt_s") each.opcode = "i64.le_s";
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
