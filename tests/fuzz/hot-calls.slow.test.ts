// A fault planted in each of the optimisations that generator/hot-calls.ts, recursive-methods.ts,
// constant-calls.ts, tree-walks.ts and text-builders.ts set off.
import { expect, test } from "vitest";
import type { Instruction } from "../../compiler/ir/ir.ts";
import { i32, i64, integerOf, zeroOf } from "../../compiler/ir/values.ts";
import { forEachInstruction } from "../../compiler/ir/walk.ts";
import { type Build, compare } from "./compare.ts";
import { constantCalls } from "./generator/constant-calls.ts";
import { chosenClosures, quickWaysOut, repeatedLookups, scratchBuffers } from "./generator/hot-calls.ts";
import { generateBatch } from "./generator/index.ts";
import { recursiveMethods } from "./generator/recursive-methods.ts";
import type { Scope } from "./generator/scope.ts";
import { textBuilders } from "./generator/text-builders.ts";
import { treeWalks } from "./generator/tree-walks.ts";

const SEED = 1;

/** Programs of one shape must agree with the evaluator as they are, and must not once they are damaged. */
async function isCaught(
  shape: (scope: Scope, prefix: string) => string[] | ReturnType<typeof recursiveMethods>,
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
  const { packed } = generateBatch(SEED, size, (scope, prefix) => {
    const made = shape(scope, prefix);
    return Array.isArray(made) ? made.join("\n") : made;
  });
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

test("a lookup that misses what was written earlier in the iteration", async () => {
  const damage = ({ op, body, label }: Instruction) => {
    forEachInstruction(op === "loop" ? body : [], (each) => {
      if (each.callee?.isLookup)
        each.args = each.args.map((arg, at) => (at < 2 && label.values.find(({ type }) => type === arg.type)) || arg);
    });
  };
  expect(await isCaught(repeatedLookups, 4, "signatures", damage)).toBe(true);
});

test("an insertion that is taken to have made its key the first", async () => {
  const damage = ({ op, body }: Instruction) => {
    for (const [at, each] of (op === "when" || op === "block" ? body : []).entries()) {
      const last = each.callee?.inserts ? body?.[at + 3] : undefined;
      if (last?.opcode === "i64.sub") last.args[1] = last.args[0];
    }
  };
  expect(await isCaught(repeatedLookups, 6, "forward-lookups", damage)).toBe(true);
});

test("a node of a borrowed tree that is handed on without a count", async () => {
  const damage = ({ op, body }: Instruction) => {
    const isNode = (each: Instruction) => each.op === "retain" && /^Tree_/.test(Object(each.args[0].type).name);
    const at = op === "when" ? body.findIndex(isNode) : -1;
    if (at >= 0) body?.splice(at, 1);
  };
  const shape = ({ random }: Scope, prefix: string) => treeWalks(random, prefix);
  expect(await isCaught(shape, 6, "refcounts", damage)).toBe(true);
});

test("a field that is taken to be in its global when it has changed", async () => {
  const damage = ({ op, body }: Instruction) => {
    const isSum = (each: Instruction) => each.args[0]?.type === "i64" && each.args[0].definition?.op === "primitive";
    const at =
      op === "when" ? body.findIndex((each) => each.access?.region.name.startsWith("state.") && isSum(each)) : -1;
    if (at >= 0) body?.splice(at, 1);
  };
  const shape = ({ random }: Scope, prefix: string) => recursiveMethods(random, prefix);
  expect(await isCaught(shape, 4, "state-globals", damage)).toBe(true);
});

test("a call that is run on the wrong constant", async () => {
  const damage = ({ callee, args }: Instruction) => {
    const exponent = callee?.name === "int._power" && integerOf(args[2]);
    if (exponent) args[2] = i64(exponent - 1n);
  };
  const shape = ({ random }: Scope, prefix: string) => constantCalls(random, prefix);
  expect(await isCaught(shape, 12, "jump-threading", damage)).toBe(true);
});

test("a destination that is dropped", async () => {
  const damage = ({ callee, args }: Instruction) => {
    if (/^p\d+_text/.test(callee?.name ?? "") && args.length === 3) args[2] = zeroOf(args[2].type);
  };
  const shape = ({ random }: Scope, prefix: string) => textBuilders(random, prefix);
  expect(await isCaught(shape, 3, "jump-threading", damage)).toBe(true);
});
