import { expect, test } from "vitest";
import { mayRecurse } from "../../runtime/core/recursion.ts";
import { build } from "../support/mux.ts";
import { EXIT, moduleOf } from "./wat.ts";

// Each operand holds the bytes 0x10 0x01, which is `call $f` if the instruction before it is misread.
const DECOYS = `
  (drop (i64.const 0x8410)) (drop (f32.const 0x1.00022p-126)) (drop (f64.const 0x1.000000000011p0))
  (drop (i32.load offset=16 (i32.const 16))) nop
  (drop (v128.const i8x16 16 1 16 1 16 1 16 1 16 1 16 1 16 1 16 1))
  (drop (i8x16.bitmask (v128.load offset=16 (i32.const 0))))
  (drop (i8x16.extract_lane_u 15 (v128.load8_lane offset=16 1 (i32.const 0) (i8x16.splat (i32.const 0)))))
  (memory.copy (i32.const 0) (i32.const 0) (i32.const 0)) (memory.fill (i32.const 0) (i32.const 0) (i32.const 0))
  (block (br_table 0 0 0 (i32.trunc_sat_f64_s (f64.const 1))))`;
const TABLE = "(type $none (func)) (type $one (func (param i32))) (table funcref (elem $f))";

test.each([
  [false, `(func $f ${DECOYS} (call $g) (call $g)) (func $g (call $exit (i32.const 0)))`],
  [true, `(func $f ${DECOYS} (call $f))`],
  [true, "(func $f (call $g)) (func $g (call $h)) (func $h (call $g))"],
  [true, `${TABLE} (func $f (call_indirect (type $none) (i32.const 0)))`],
  [false, `${TABLE} (func $f (call_indirect (type $one) (i32.const 0) (i32.const 0)))`],
  [true, "(func $f (drop (ref.null func)))"],
])("may recurse: %s (%#)", (expected, functions) => {
  const wasm = moduleOf(EXIT + functions);
  expect(WebAssembly.validate(wasm)).toBe(true);
  expect(mayRecurse(wasm)).toBe(expected);
});

test("the everyday library adds no recursion to a program", async () => {
  const wasm = await build(`
    auto words = read_line().to_lower().split(" ").sorted()
    auto lengths = {words[0]: words.map(func(string word) returns int { return word.length() })}
    print((lengths, read_line().to_float().value() ** 0.5).to_string() + words.to_set().to_string())`);
  expect(mayRecurse(wasm)).toBe(false);
});
