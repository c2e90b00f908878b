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
    fault: "a length that is not written back",
    damage({ op, args, results }) {
      if (op !== "update" || args[1].definition) return undefined;
      results[0].replacement = args[0];
      return [];
    },
  },
  {
    pass: "vectorize",
    shape: LOOP_SHAPES.vectorLoops,
    fault: "high lanes that are taken for low ones",
    damage(each) {
      if (each.opcode?.includes("_high")) each.opcode = each.opcode.replace(/(extract|extend)_high/, "$1_low");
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
