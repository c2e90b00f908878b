// Commands that run one `test` or `bench` block in place of `main`. They ask the host which, through imports that
// runtime/core/blocks.ts supplies. Such a module is never kept, so that contract is private and has no version.
import type { FunctionSymbol } from "../../check/symbols.ts";
import type { IrFunction } from "../../ir/ir.ts";
import { i64 } from "../../ir/values.ts";
import { instanceOf } from "../calls/monomorphize.ts";
import type { Frame } from "../frame.ts";
import type { Unit } from "../unit.ts";
import { commandThatRuns } from "./command.ts";
import { type EntryPoints, run } from "./entry.ts";

const HOST = "mux_blocks";

export function testsEntry(unit: Unit, flush: IrFunction): EntryPoints {
  const tests = unit.program.modules.flatMap((module) => module.tests);
  return commandThatRuns(unit, flush, (frame) => {
    runChosen(frame, tests, (test) => run(frame, test));
    frame.code.call(unit.hostImport(HOST, "finished", [], []), []);
  });
}

export function benchesEntry(unit: Unit, flush: IrFunction): EntryPoints {
  const benches = unit.program.modules.flatMap((module) => module.benches);
  return commandThatRuns(unit, flush, (frame) => runChosen(frame, benches, (bench) => runBatches(frame, bench)));
}

function runChosen(
  { code, unit }: Frame,
  blocks: readonly FunctionSymbol[],
  build: (block: FunctionSymbol) => void,
): void {
  const [chosen] = code.call(unit.hostImport(HOST, "chosen", [], ["i32"]), []);
  code.block([], (done) => {
    const cases = blocks.map((block, index) => ({
      key: BigInt(index),
      build(): never {
        build(block);
        return code.jump(done);
      },
    }));
    return code.switch(chosen, cases, () => code.jump(done));
  });
}

/** The host times each batch between two calls of `next_batch`, which gives the size of the next, or 0 to end. */
function runBatches(frame: Frame, bench: FunctionSymbol): void {
  const { code, unit } = frame;
  // Inlined, its work could be hoisted out of the batch.
  const body = instanceOf(unit, { symbol: bench, typeArgs: [] }, []);
  body.inlining = "never";
  const nextBatch = unit.hostImport(HOST, "next_batch", ["i64", "i64"], ["i64"]);
  code.block([], (done) =>
    code.loop([], () => {
      const [runs] = code.call(nextBatch, [...run(frame, unit.stdlibFunction("core/memory", "allocated_so_far"))]);
      code.when(code.primitive("i64.eqz", runs), () => code.jump(done));
      code.count(i64(0), runs, () => code.call(body, []));
      return [];
    }),
  );
}
