import binaryen from "binaryen";
import { expect, test } from "vitest";
import { withBranchHints } from "../../compiler/wasm/branch-hints.ts";

/** The hints that Binaryen reads back, each with the parameter that its branch tests. */
function hintsOf(code: string): string[] {
  const plain = binaryen.parseText(`(module (memory 1) (func $slow) (func $quick)
    (func (param $a i32) (param $b i32) (local f64) ${code}))`);
  plain.setFeatures(binaryen.Features.All);
  const hinted = binaryen.readBinary(withBranchHints(plain.emitBinary(), new Set([0]), 0));
  const found = hinted.emitText().matchAll(/branch_hint "\\0(\d)".*?local\.get \$(\d)/gs);
  for (const module of [plain, hinted]) module.dispose();
  return [...found].map(([, hint, local]) => `${"ab"[local]} ${hint === "1" ? "likely" : "unlikely"}`);
}

const IMMEDIATES = `
  (drop (f64.const 0.5)) (drop (i64.const -4000000000000)) (drop (i32.load offset=1028 (i32.const 4)))
  (drop (i8x16.extract_lane_u 4 (v128.const i32x4 4 11 13 4))) (drop (v128.load offset=11 (i32.const 4)))
  (memory.copy (i32.const 4) (i32.const 11) (i32.const 13))`;

test.each([
  ["(loop $l (if (local.get $a) (then (call $slow))) (br $l))", ["a unlikely"]],
  [`(loop $l ${IMMEDIATES} (if (local.get $a) (then (call $quick)) (else (call $slow))) (br $l))`, ["a likely"]],
  [
    `(loop $l (block $done (block $grow (br_if $grow (local.get $a)) (br_if $done (local.get $b))) (call $slow))
      (br $l))`,
    ["a unlikely", "b likely"],
  ],
  ["(loop $l (if (local.get $a) (then (call $quick))) (br $l))", []],
  ["(if (local.get $a) (then (call $slow)))", []],
])("%#: only the way to a slow call in a loop is unlikely", (code, expected) => {
  expect(hintsOf(code)).toEqual(expected);
});
