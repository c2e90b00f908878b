import { expect, test } from "vitest";
import { emitWasm } from "../../compiler/wasm/index.ts";
import { parseValid } from "../optimizer/run-ir.ts";

const [LOOP, IF, BR_IF, LOCAL_GET, EQZ] = [0x03, 0x04, 0x0d, 0x20, 0x45];

/** For each hint, the parameter that its branch tests, and whether that is likely true. Every number is one byte. */
function hintsOf(code: string): string[] {
  const module = parseValid(`func slow() { br return }\nfunc f(%a: i32, %b: i32) { ${code} }`);
  module.functions.find(({ name }) => name === "slow").isCold = true;
  const wasm = Buffer.from(emitWasm(module, { optimize: "speed" }));
  const [section] = WebAssembly.Module.customSections(new WebAssembly.Module(wasm), "metadata.code.branch_hint");
  const [, , count = 0, ...hints] = new Uint8Array(section ?? 0);
  // The body starts with its count of locals.
  const body = wasm.subarray(wasm.lastIndexOf(Buffer.of(0, LOOP, 0x40)));
  return Array.from({ length: count }, (_, index) => {
    const [offset, , isLikely] = hints.slice(3 * index);
    const isNegated = Number(body[offset - 1] === EQZ);
    const [get, local] = body.subarray(offset - isNegated - 2);
    expect([IF, BR_IF]).toContain(body[offset]);
    expect(get).toBe(LOCAL_GET);
    return `${"ab"[local]} ${isLikely === isNegated ? "unlikely" : "likely"}`;
  });
}

test.each([
  ["loop @l() { when %a { call slow\nbr @l }\nbr @l }", ["a unlikely"]],
  ["loop @l() { block @j { when %a { call print 4000000000000\nbr @j }\ncall slow\nbr @j }\nbr @l }", ["a likely"]],
  [
    `loop @l() {
      block @done {
        block @grow { when %a { br @grow }\nwhen %b { br @done }\nbr @grow }
        call slow
        br @done
      }
      br @l
    }`,
    ["a unlikely", "b likely"],
  ],
  ["loop @l() { when %a { call print 1\nbr @l }\nbr @l }", []],
  ["when %a { call slow\nbr return }\nbr return", []],
])("%#: only the way to a slow call in a loop is unlikely", (code, expected) => {
  expect(hintsOf(code)).toEqual(expected);
});
