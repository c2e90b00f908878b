// The emitter alone, on IR that no pass has tidied. Generated programs test it as a whole.
import { expect, test } from "vitest";
import { emitWasm } from "../../compiler/wasm/index.ts";
import { textFormatOf } from "../../compiler/wasm/text-format.ts";
import { Writer } from "../../compiler/wasm/writer.ts";
import { parseValid } from "../optimizer/run-ir.ts";

const emit = (text, options = {}) => emitWasm(parseValid(text), { optimize: "speed", verify: true, ...options });

function run(text, ...args) {
  const printed = [];
  const { f } = new WebAssembly.Instance(new WebAssembly.Module(emit(text)), { mux: { print: (n) => printed.push(n) } })
    .exports;
  return [f(...args), ...printed];
}

const NOISY = "func noisy(%n: i64) -> i64 { call print %n\nstore [last+0] %n\nbr return %n }\n";

test("effects keep their order when results are used in another", () => {
  const text = `${NOISY}func f(%c: i32) -> i64 {
    %one: i64 = call noisy 1
    %seen: i64 = load [last+0]
    %two: i64 = call noisy 20
    %later: i64 = load [last+0]
    when %c { store [last+0] 5\nbr return 0 }
    store [last+0] 300
    %x: i64 = i64.sub %two, %one
    %y: i64 = i64.mul %later, %x
    %z: i64 = i64.add %y, %seen
    br return %z
  }`;
  expect(run(text, 0)).toEqual([381n, 1n, 20n]);
  expect(run(text, 1)).toEqual([0n, 1n, 20n]);
});

test("a loop's values change at once, and what it only reads keeps its local", () => {
  const text = `func f(%step: i64) -> i64 {
    %twice: i64 = i64.add %step, %step
    loop @next(%a: i64 = 1, %b: i64 = 2, %c: i64 = 3, %n: i64 = 0) {
      %m: i64 = i64.add %n, %twice
      %done: i32 = i64.gt_s %m, 4
      when %done { call print %a\ncall print %b\nbr return %c }
      %d: i64 = i64.mul %a, 10
      br @next %c, %d, %b, %m
    }
  }`;
  expect(run(text, 1n)).toEqual([10n, 2n, 30n]);
});

test("a counting loop needs no copies, blocks or zeroing", async () => {
  const wasm = emit(`func f(%n: i64) -> i64 {
    %total: i64 = block @done {
      loop @next(%i: i64 = 0, %sum: i64 = 0) {
        %over: i32 = i64.ge_s %i, %n
        when %over { br @done %sum }
        %more: i64 = i64.add %sum, %i
        %j: i64 = i64.add %i, 1
        br @next %j, %more
      }
    }
    br return %total
  }`);
  const text = await textFormatOf(wasm);
  expect(text.match(/local\.set|\(local |\(block/g)).toEqual(["(local ", "(local ", "local.set", "local.set"]);
});

test("functions with the same code are one, unless names are kept", async () => {
  const text = `${NOISY}${NOISY.replace("noisy", "twin")}func f() -> i64 {
    %a: i64 = call noisy 1
    %b: i64 = call twin %a
    br return %b
  }`;
  const count = async (options) => (await textFormatOf(emit(text, options))).match(/\n {2}\(func/g).length;
  expect([await count({}), await count({ names: true })]).toEqual([2, 3]);
  expect(run(text)).toEqual([1n, 1n, 1n]);
});

test.each([
  [63n, [0x3f]],
  [64n, [0xc0, 0]],
  [-64n, [0x40]],
  [-65n, [0xbf, 0x7f]],
  [2n ** 31n, [0x80, 0x80, 0x80, 0x80, 0x08]],
  [-(2n ** 63n), [...Array(9).fill(0x80), 0x7f]],
])("%s is written in the fewest bytes", (value, bytes) => {
  const out = new Writer();
  out.signed(value);
  expect([...out.written]).toEqual(bytes);
});
