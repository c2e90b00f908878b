import { expect, test } from "vitest";
import { instruction } from "../../compiler/ir/ir.ts";
import { i64 } from "../../compiler/ir/values.ts";
import { CALL_GRAPH } from "../../compiler/optimize/analysis/call-graph.ts";
import { EFFECTS } from "../../compiler/optimize/analysis/effects.ts";
import { PassManager } from "../../compiler/optimize/manager/manager.ts";
import { debugOptions } from "../../compiler/optimize/options.ts";
import { PASSES } from "../../compiler/optimize/passes.ts";
import { EMISSION, FEATURES, OPTIMIZATION } from "../../compiler/optimize/schedule.ts";
import { after, parseValid, textOf } from "./run-ir.ts";

const TEXT = `
  func g() { br return }
  func f(%a: i64) -> i64 {
    call g
    %b: i64 = i64.add %a, 0
    br return %b
  }`;

function run(schedule, passes = {}, options = {}) {
  new PassManager(parseValid(TEXT), { ...PASSES, ...passes }, { optimize: "speed", ...options }).run(schedule);
}

test("every pass and feature is in the schedule", () => {
  const steps = [...OPTIMIZATION, ...EMISSION];
  expect(new Set(steps.map(({ pass }) => pass))).toEqual(new Set(Object.keys(PASSES)));
  expect(steps.flatMap((step) => step.with ?? [])).toEqual(FEATURES);
});

test("an analysis is kept until a pass changes the module without preserving it", () => {
  let computed = 0;
  const analysis = { name: "count", compute: () => ++computed };
  const seen = [];
  const reader = (changes, preserves) => ({
    preserves,
    onModule: (_, context) => seen.push(context.get(analysis)) && changes,
  });
  const passes = { gvn: reader(false), licm: reader(true, [analysis]), unroll: reader(true) };
  run(
    ["gvn", "licm", "unroll", "gvn"].map((pass) => ({ pass })),
    passes,
  );
  expect(seen).toEqual([1, 1, 1, 2]);
});

test.each([CALL_GRAPH, EFFECTS])("verify finds a stale $name", (analysis) => {
  const onModule = ({ functions }, context) => {
    const [print, g, f] = ["print", "g", "f"].map((name) => functions.find((fn) => fn.name === name));
    context.get(CALL_GRAPH);
    context.get(EFFECTS).ofAll(f.body);
    g.body.unshift(instruction({ op: "call", callee: print }, [i64(1)]));
    return true;
  };
  const preserving = (preserves) => () => run([{ pass: "gvn" }], { gvn: { onModule, preserves } }, { verify: true });
  expect(preserving([analysis])).toThrow(`stale ${analysis.name} after gvn`);
  expect(preserving([])).not.toThrow();
});

test("GVN sees all of a recursive function's effects, though it is rewriting that function", () => {
  const text = `
    func f(%c: i32) -> i64 {
      block @end {
        store [x+0] 1
        when %c { br @end }
        call print 0
        br @end
      }
      when %c { br return 0 }
      %before: i64 = load [y+0]
      block @end {
        store [y+0] 2
        when %c { br @end }
        call print 0
        br @end
      }
      call g
      br return %before
    }
    func g() {
      %ignored: i64 = call f 1
      br return
    }`;
  // Under verify, an effect that leaves a store out is an error.
  expect(textOf(after("gvn", text))).toContain("store [y+0] 2");
});

test("steps run only where their conditions and switches allow", () => {
  const ran = (options) => {
    const names = [];
    run(OPTIMIZATION, {}, { ...options, afterPass: (name) => names.push(name) });
    return names;
  };
  expect(ran({ optimize: "none" })).toEqual(["simplify", "slice-fates", "item-layouts", "refcounts"]);
  expect(ran({})).toContain("unroll");
  for (const options of [{ optimize: "size" }, { debug: true }, { disabledPasses: ["unroll"] }]) {
    expect(ran(options)).not.toContain("unroll");
  }
  // Nothing is specialised, so there is no second round.
  expect(ran({}).filter((name) => name === "inline")).toHaveLength(1);
  expect(() => ran({ disabledPasses: ["hoist"] })).toThrow("there is no optional pass 'hoist'");
});

test("the words of MUX_DEBUG print the IR and the times", () => {
  let text = "";
  const options = debugOptions(["print-after=simplify", "print-only=f", "time", "heap"]);
  run([{ pass: "simplify", cleanup: [] }, { pass: "gvn" }], {}, { ...options, log: (more) => (text += more) });
  const [ir, times] = text.split("\n\n");
  expect(ir).toBe("; after simplify\nfunc f(%0: i64) -> i64 {\n  call g\n  br return %0\n}");
  expect(times).toMatch(/ ms {2}gvn +× 2\n/);
  expect(debugOptions(["no-hoist"])).toMatch(/^MUX_DEBUG has 'no-hoist', but 'no-' takes: .*licm/);
  expect(debugOptions(["print-after=lcim"])).toContain("'print-after=lcim'");
});
