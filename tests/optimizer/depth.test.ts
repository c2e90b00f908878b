// IR that nests deeper than any stack could follow by recursion. tests/limits/large.slow.test.ts has the deepest source.
import { expect, test } from "vitest";
import { Cloner } from "../../compiler/ir/clone.ts";
import { instruction, newFunction, newValue } from "../../compiler/ir/ir.ts";
import { printFunction } from "../../compiler/ir/print.ts";
import { promoteLocals } from "../../compiler/ir/promote.ts";
import { i64 } from "../../compiler/ir/values.ts";
import { verifyModule } from "../../compiler/ir/verify.ts";
import { optimize, prepareForEmission } from "../../compiler/optimize/index.ts";
import { emitWasm } from "../../compiler/wasm/index.ts";
import { parseValid } from "./run-ir.ts";

async function build(module, verify) {
  const options = { optimize: "speed", verify } as const;
  optimize(module, options);
  prepareForEmission(module, options);
  const failing = () => {
    throw new Error("overflow");
  };
  return (await WebAssembly.instantiate(emitWasm(module, options), { mux: { overflow: failing } })).instance.exports;
}

test("every pass, the verifier, the printer and the emitter take 6,000 nested tests", async () => {
  const depth = 6000;
  const fn = newFunction("f", ["i64"], ["i64"], { pinned: true });
  const leave = (value) => instruction({ op: "br", label: fn.exit }, [value]);
  // Gives half of an even argument, by testing for each in turn.
  fn.body = [leave(i64(depth))];
  for (let level = depth - 1; level >= 0; level--) {
    const test = instruction({ op: "primitive", opcode: "i64.ne" }, [fn.params[0], i64(level * 2)], [newValue("i32")]);
    fn.body = [test, instruction({ op: "when", body: fn.body }, test.results.slice()), leave(i64(level))];
  }
  fn.body = new Cloner().body(fn.body);
  promoteLocals(fn);
  verifyModule({ functions: [fn] }, "building");
  expect(printFunction(fn).split("\n").length).toBeGreaterThan(4 * depth);
  const { f } = await build({ ...parseValid(""), functions: [fn], exports: new Map([["f", fn]]) }, false);
  expect([0n, 2n, 11_998n, 3n].map((n) => f(n))).toEqual([0n, 1n, 5999n, 6000n]);
});

test("a function that nests 500 deep keeps its blocks, switches, loops and failures", async () => {
  const level = (n, inner) => `
    %r${n}: i64 = block @b${n} {
      %low: i64 = i64.shr_u %x, ${n % 7}
      %deeper: i32 = i64.gt_s %x, ${n}
      when %deeper {
        ${inner}
        br @b${n} %r${n + 1}
      }
      switch %low
      case 0 { br @b${n} -1 }
      case 1 { br @b${n} -2 }
      case 2 { br @b${n} -3 }
      otherwise { br @b${n} ${n} }
    }
    store [last+0] %r${n}`;
  let text = `
    %r250: i64 = block @done {
      loop @next(%i: i64 = %x, %sum: i64 = 0) {
        %over: i32 = i64.le_s %i, 250
        when %over { br @done %sum }
        %more: i64 = checked i64.add %sum, %i, 0
        %j: i64 = i64.sub %i, 1
        br @next %j, %more
      }
    }`;
  for (let n = 249; n >= 0; n--) {
    // The inner levels come between the test and the switch, so each needs its own names.
    text = level(n, "INNER")
      .replaceAll(/%(low|deeper)/g, `%$1${n}`)
      .replace("INNER", text);
  }
  const { f } = await build(parseValid(`func f(%x: i64) -> i64 {\n${text}\nbr return %r0\n}`), true);
  expect([0n, 2n, 7n, 200n, 253n].map((n) => f(n))).toEqual([-1n, -1n, 7n, 200n, 756n]);
  expect(() => f(2n ** 62n + 1n)).toThrow("overflow");
});
