// A fault planted in each of the optimisations that generator/small-values.ts sets off.
import { expect, test } from "vitest";
import type { Instruction, Value } from "../../compiler/ir/ir.ts";
import { forEachInstruction } from "../../compiler/ir/walk.ts";
import { type Build, compare } from "./compare.ts";
import { generateBatch } from "./generator/index.ts";

const SIZE = 8;

/** Tries the batches that have the shape, which `mark` is part of, so that a change to the generator does no harm. */
async function isCaught(mark: string, pass: string, damage: (each: Instruction) => void) {
  const build: Build = {
    optimize: "speed",
    afterPass(name, { functions }) {
      for (const fn of name === pass ? functions : []) forEachInstruction(fn.body, damage);
    },
  };
  const inputs = Array.from({ length: SIZE }, (_, index) => `${index}`);
  for (let seed = 0; seed < 60; seed++) {
    const { packed } = generateBatch(seed, SIZE);
    if (packed.includes(mark) && (await compare(packed, inputs, "panic", { build })).differences.length > 0)
      return true;
  }
  return false;
}

const SMALL_LISTS = "[[1, 2], [3]]";

test("a narrow item that is loaded with the wrong sign", async () => {
  const damage = (each: Instruction) => {
    const { op, access } = each;
    if (op === "load" && access.type === "i64" && access.bytes < 8 && access.region.kind === "value")
      Object.assign(each, { access: { ...access, signed: !access.signed } });
  };
  expect(await isCaught(SMALL_LISTS, "item-layouts", damage)).toBe(true);
});

test("a range that leaves out all that was stored", async () => {
  const damage = ({ op, results }: Instruction) => {
    if (op === "load" && results[0].range) results[0].range = { min: 0n, max: 0n };
  };
  expect(await isCaught(SMALL_LISTS, "item-layouts", damage)).toBe(true);
});

test("a rotation the wrong way", async () => {
  const damage = (each: Instruction) => each.opcode === "i32.rotl" && Object.assign(each, { opcode: "i32.rotr" });
  expect(await isCaught(".bit_and(4294967295)", "check-elimination", damage)).toBe(true);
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
  expect(await isCaught("[(1, [2]), (3, [4])]", "dead-stores", damage)).toBe(true);
});
