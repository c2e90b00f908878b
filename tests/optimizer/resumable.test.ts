import { expect, test } from "vitest";
import { buildIr } from "../../compiler/driver/backend.ts";
import { prepareForEmission } from "../../compiler/optimize/index.ts";
import { checked } from "./support.ts";

const LOOP = "for i in range(0, n) { sum = sum.wrapping_mul(31).bit_xor(i) }";

test.each([
  ["an export's loop", LOOP, 1],
  ["a loop of a few rounds", `for _ in range(0, 10) {\n${LOOP}\n${LOOP}\n}`, 2],
  ["a loop of many rounds", `for _ in range(0, n) {\n${LOOP}\n${LOOP}\n}`, 1],
  ["a short loop", LOOP.replace("0, n", "0, 100"), 0],
])("the loops that can pause, in %s", (_, loops, count) => {
  const options = { optimize: "speed", overflow: "panic", entry: "interop", verify: true } as const;
  const module = buildIr(checked(`func work(int n) returns int {\nauto sum = n\n${loops}\nreturn sum\n}`), options);
  prepareForEmission(module, options);
  expect(module.functions.filter(({ name }) => /^work.*\.loop/.test(name))).toHaveLength(count);
});
