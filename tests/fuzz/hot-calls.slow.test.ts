// A fault planted in each of the optimisations that generator/hot-calls.ts sets off.
import { expect, test } from "vitest";
import type { Instruction } from "../../compiler/ir/ir.ts";
import { i32, i64, integerOf, replaceAll, sameValue } from "../../compiler/ir/values.ts";
import { forEachInstruction, resolveArgs } from "../../compiler/ir/walk.ts";
import { type Build, compare } from "./compare.ts";
import { chosenClosures, quickWaysOut, repeatedLookups, scratchBuffers } from "./generator/hot-calls.ts";
import { generateBatch } from "./generator/index.ts";
import type { Scope } from "./generator/scope.ts";

const SEED = 1;

/** Programs of one shape must agree with the evaluator as they are, and must not once they are damaged. */
async function isCaught(
  shape: (scope: Scope) => string[],
  size: number,
  pass: string,
  damage: (each: Instruction) => void,
) {
  const damaged: Build = {
    optimize: "speed",
    afterPass(name, { functions }) {
      for (const fn of name === pass ? functions : []) forEachInstruction(fn.body, damage);
    },
  };
  const inputs = Array.from({ length: size }, (_, index) => `${index}`);
  const { packed } = generateBatch(SEED, size, (scope) => shape(scope).join("\n"));
  const { differences } = await compare(packed, inputs, "panic", { sound: { optimize: "speed" }, damaged });
  return differences.length > 0 && differences.every(({ build }) => build === "damaged");
}

test("a closure that is inlined for the wrong index", async () => {
  const damage = (each: Instruction) => {
    const { constant } = each.args[1] ?? {};
    if (each.opcode === "i32.eq" && typeof constant === "object" && constant.kind === "function")
      Object.assign(each, { opcode: "i32.ne" });
  };
  expect(await isCaught(chosenClosures, 2, "devirtualize", damage)).toBe(true);
});

test("quick paths that go on where they should give up", async () => {
  const damage = ({ op, body }: Instruction) => {
    const [tried, call] = op === "block" ? [body.findIndex((each) => each.op === "when"), body.at(-2)] : [];
    if (call?.op !== "call" || !call.callee.name.includes("lambda") || tried < 0) return;
    body[tried].args[0] = i32(true);
  };
  expect(await isCaught(quickWaysOut, 4, "partial-inline", damage)).toBe(true);
});

test("an ample size that no memory can hold", async () => {
  const damage = ({ callee, args }: Instruction) => {
    if (callee?.grows && integerOf(args[args.length - 1])) args[args.length - 1] = i64(2 ** 40);
  };
  expect(await isCaught(scratchBuffers, 2, "scratch-buffers", damage)).toBe(true);
});

test("a lookup that is reused whatever was written since", async () => {
  const damage = ({ op, body }: Instruction) => {
    const lookups = op === "loop" ? body.filter((each) => each.callee?.isLookup) : [];
    for (const each of lookups) resolveArgs(each);
    const [first, last] = [lookups[0], lookups.at(-1)];
    if (first !== last && first.callee === last.callee && sameValue(first.args.at(-1), last.args.at(-1)))
      replaceAll(last.results, first.results);
  };
  expect(await isCaught(repeatedLookups, 8, "refcounts", damage)).toBe(true);
});
