import { run } from "mux-wasm/runtime";
import { expect, test } from "vitest";
import { build } from "../support/mux.ts";

const FAILURES = [
  ["assert(false)", "assert condition was false"],
  ['assert(false, "no luck")', "no luck"],
  ["assert_true(false)", "expected true, got false"],
  ["assert_false(true)", "expected false, got true"],
  ["assert_eq(['a'], ['b'])", "expected [98], got [97]"],
  ["assert_ne(1.0, 1.0)", "expected values to differ, but both were 1.0"],
  ["assert_lt(2, 2)", "expected 2 < 2"],
  ["assert_le(3, 2)", "expected 3 <= 2"],
  ['assert_gt("a", "a")', "expected a > a"],
  ["assert_ge(1, 2)", "expected 1 >= 2"],
  ["assert_some([1].get(1))", "expected Some, got None"],
  ["assert_none([1].get(0))", "expected None, got Some(1)"],
  ['assert_ok("x".to_int())', "expected Ok, got Err(Invalid integer)"],
  ['assert_err("1".to_int())', "expected Err, got Ok(1)"],
].map(([call, text], index) => ({ call, text, index }));

const wasm = await build(
  `import std.assert.*
assert_lt(1, 2) assert_le(2, 2) assert_gt(2, 1) assert_ge(2, 2)
match read_line() {
${FAILURES.map(({ call, index }) => `"${index}" {\n${call} }`).join(" ")}
_ {} }`,
  { optimize: "none" },
);

test.each(FAILURES)("$call says what it found, at the call", async ({ text, index }) => {
  expect(await run(wasm, { stdin: `${index}` })).toMatchObject({
    status: 1,
    stderr: `panic: assertion failed: ${text}\n--> main.mux:${5 + index}:1\n`,
  });
});
