import { expect, test } from "vitest";
import { type CheckOptions, checkProgram } from "../../compiler/check/index.ts";
import { Diagnostics, toJson } from "../../compiler/diagnostics/diagnostic.ts";
import { loadModules } from "../../compiler/modules/load.ts";
import { MemoryProvider } from "../../compiler/modules/provider.ts";

function checkBlocks(blocks: CheckOptions["blocks"]) {
  const source = `const LIMIT = 2
    test "holds" { assert(LIMIT == 2) }
    bench "is mistaken" { print(LIMIT) }`;
  const diagnostics = new Diagnostics();
  const graph = loadModules("main.mux", new MemoryProvider({ "main.mux": source }), diagnostics);
  const program = graph && checkProgram(graph, diagnostics, { blocks });
  return {
    tests: program?.modules[0].tests.map(({ name }) => name),
    errorLines: diagnostics.sorted().map((diagnostic) => toJson(diagnostic).line),
  };
}

test("test and bench blocks are checked only when they are asked for", () => {
  expect(checkBlocks(undefined)).toEqual({ tests: [], errorLines: [] });
  expect(checkBlocks("tests")).toEqual({ tests: ["holds"], errorLines: [] });
  expect(checkBlocks("benches")).toEqual({ tests: [], errorLines: [3] });
});
