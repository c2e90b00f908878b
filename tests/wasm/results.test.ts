import { expect, test } from "vitest";
import { textFormatOf } from "../../compiler/wasm/text-format.ts";
import { build } from "../support/mux.ts";
import { runScripted } from "../support/scripted-host.ts";

test("no i32 is returned on the stack, where V8 can corrupt it", async () => {
  const wasm = await build(`
    class Four { string a\nfloat b\nchar c\nstring d }
    func make(int n) returns Four {
        auto four = if n > 0 { make(n - 1) } else { Four.new() }
        four.a += "a"
        four.b += 0.5
        four.c = four.a[0]
        four.d += four.a
        return four
    }
    auto four = make(read_line().length() + 2)
    print(four.a + four.b.to_string() + four.c.to_string() + four.d)`);
  const text = await textFormatOf(wasm);
  expect(text).toContain("(result i32 f64 i32 i64)");
  expect(text).not.toMatch(/\(result( f64)*( i\d\d( f64)*){2,} i32/);
  expect((await runScripted(wasm)).stdout).toBe("aaa1.5aaaaaaa\n");
});
