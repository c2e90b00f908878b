// A fault planted in each of the optimisations that generator/small-values.ts and generator/grids.ts set off.
import { expect, test } from "vitest";
import type { Instruction, Value } from "../../compiler/ir/ir.ts";
import { isGrid } from "../../compiler/ir/memory.ts";
import { forEachInstruction } from "../../compiler/ir/walk.ts";
import { type Build, compare } from "./compare.ts";
import { grids } from "./generator/grids.ts";
import { generateBatch } from "./generator/index.ts";
import type { Scope } from "./generator/scope.ts";
import { overwrites, rotations, smallValues } from "./generator/small-values.ts";

const SEED = 1;
const SIZE = 6;

/** Programs of one shape must agree with the evaluator as they are, and must not once they are damaged. */
async function isCaught(shape: (scope: Scope) => string, pass: string, damage: (each: Instruction) => void) {
  const damaged: Build = {
    optimize: "speed",
    afterPass(name, { functions }) {
      for (const fn of name === pass ? functions : []) forEachInstruction(fn.body, damage);
    },
  };
  const inputs = Array.from({ length: SIZE }, (_, index) => `${index}`);
  const { packed } = generateBatch(SEED, SIZE, shape);
  const { differences } = await compare(packed, inputs, "panic", { sound: { optimize: "speed" }, damaged });
  expect(differences.filter(({ build, kind }) => build === "sound" || kind === "compiler crash")).toEqual([]);
  return differences.length > 0;
}

test("a narrow item that is loaded with the wrong sign", async () => {
  const damage = (each: Instruction) => {
    const { op, access } = each;
    if (op === "load" && access.type === "i64" && access.bytes < 8 && access.region.kind === "value")
      Object.assign(each, { access: { ...access, signed: !access.signed } });
  };
  expect(await isCaught(smallValues, "item-layouts", damage)).toBe(true);
});

test("a range that leaves out all that was stored", async () => {
  const damage = ({ op, results }: Instruction) => {
    if (op === "load" && results[0].range) results[0].range = { min: 0n, max: 0n };
  };
  expect(await isCaught(smallValues, "item-layouts", damage)).toBe(true);
});

test("a grid's row that is read as if it were another grid's", async () => {
  const damage = (each: Instruction) => {
    const { op, access, args } = each;
    if (
      op === "load" &&
      access.type === "i64" &&
      access.bytes < 8 &&
      isGrid(args[0].definition?.args[0]?.type ?? "i32")
    )
      Object.assign(each, { access: { ...access, bytes: 1 } });
  };
  expect(await isCaught(grids, "item-layouts", damage)).toBe(true);
});

test("a rotation the wrong way", async () => {
  const damage = (each: Instruction) => each.opcode === "i32.rotl" && Object.assign(each, { opcode: "i32.rotr" });
  expect(await isCaught(rotations, "check-elimination", damage)).toBe(true);
});

test("the later of two stores, taken for the dead one", async () => {
  const last = new Map<Value, Instruction>();
  const damage = (each: Instruction) => {
    const { op, access, args } = each;
    if (op !== "store" || access.region.kind !== "value" || access.type !== "i64") return;
    const earlier = last.get(args[1]);
    if (earlier?.access === access) args[2] = earlier.args[2];
    last.set(args[1], each);
  };
  expect(await isCaught(overwrites, "dead-stores", damage)).toBe(true);
});
