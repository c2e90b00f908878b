import fs from "node:fs";
import path from "node:path";
import { check } from "mux-wasm";
import { describe, expect, test } from "vitest";
import { generateProgram } from "../bench/harness/generate.ts";
import { strippedSize } from "../bench/harness/module-size.ts";
import { entryFor, isTuned, renderEntries, withEntry } from "../bench/harness/records.ts";
import { renderReport } from "../bench/harness/report.ts";
import { median } from "../bench/harness/statistics.ts";
import { findWorkloads, sourcePath } from "../bench/harness/workloads.ts";
import { runMux } from "./support/mux.ts";
import { projectRoot } from "./support/scratch.ts";

const workloads = findWorkloads(path.join(projectRoot, "bench/workloads"));
const source = (name: string, extension: string) => path.join(projectRoot, sourcePath(name, extension));

// As modules of one program, the workloads share the cost of compiling the library.
test("every workload in Mux prints its checksum", async () => {
  const files = Object.fromEntries(workloads.map(({ name }) => [`${name}.mux`, fs.readFileSync(source(name, "mux"))]));
  files["support.mux"] = fs.readFileSync(path.join(projectRoot, "bench/support/support.mux"));
  const program = workloads.map(({ name }) => `import ${name}\nprint("${name}")\n${name}.main()\n`).join("");
  const stdin = workloads.map(({ tinySize }) => `${tinySize}\n`).join("");
  const expected = workloads.map(({ name, tinyOutput }) => `${name}\n${tinyOutput}`).join("");
  const { status, stdout, stderr } = await runMux(program, { stdin }, { files });
  expect({ status, stdout, stderr }).toEqual({ status: 0, stdout: expected, stderr: "" });
});

test.each(workloads.filter(({ name }) => fs.existsSync(source(name, "js"))))(
  "$name in JavaScript prints its checksum",
  async ({ name, tinySize, tinyOutput }) => {
    const { main } = await import(source(name, "js"));
    let output = "";
    main(tinySize, (value: number) => {
      output += `${value}\n`;
    });
    expect(output).toBe(tinyOutput);
  },
);

test("the generated program is valid, and as long as asked", async () => {
  const program = generateProgram(300);
  expect((await check(program)).diagnostics).toEqual([]);
  expect(program.split("\n").length).toBeGreaterThanOrEqual(300);
  expect(program.split("\n").length).toBeLessThan(340);
});

test("a module's size leaves out custom sections", () => {
  const header = [0, 97, 115, 109, 1, 0, 0, 0];
  const custom = [0, 0x82, 1, ...new Array(130).fill(0)];
  const memory = [5, 3, 1, 0, 1];
  expect(strippedSize(Uint8Array.from([...header, ...custom, ...memory, ...custom]))).toBe(13);
});

test("the median ignores outliers", () => {
  expect([median([100, 2, 9]), median([10, 2, 900, 4])]).toEqual([9, 7]);
});

test("the report gives each ratio and the mean, for the languages that ran", () => {
  const result = (workload: string, mux: number, c: number) => ({
    workload,
    figures: { mux: { milliseconds: mux }, c: { milliseconds: c } },
  });
  const report = renderReport([result("quick", 50, 100), result("slow", 600, 300)]);
  expect(report).toContain("| slow | 600 | 300 (2.00×) |");
  expect(report).toContain("| geometric mean | 173 | 173 (1.00×) |");
  expect(report).not.toMatch(/JavaScript|memory/i);
});

test("the report compares another build on the workloads that it has", () => {
  const report = renderReport([
    { workload: "old", figures: { mux: { milliseconds: 120 }, other: { milliseconds: 100 } } },
    { workload: "new", figures: { mux: { milliseconds: 30 } } },
  ]);
  expect(report).toContain("| old | 120 | 100 (1.20×) |\n| new | 30 | |\n| geometric mean | 60 | (1.20×) |");
});

describe("the records", () => {
  const entry = (round: number | undefined, node: number, milliseconds: number, moduleHash = "first") => {
    const figures = { mux: { milliseconds, memoryBytes: 3 }, c: { milliseconds: 100, memoryBytes: 2 } };
    return entryFor([{ workload: "maze", figures, moduleHash }], round, node);
  };
  const records = [entry(1, 20, 200), entry(undefined, 20, 90)];

  test("keep a round's first sight", () => {
    expect(() => withEntry(records, entry(1, 20, 100))).toThrow("keeps the first sight");
    expect(() => withEntry(records, entry(1, 26, 100, "tuned"))).toThrow("compiles differently");
    expect(withEntry(records, entry(1, 26, 180))).toEqual([records[0], entry(1, 26, 180), records[1]]);
  });

  test("keep the tuned suite's latest figure", () => {
    expect(
      renderEntries(withEntry(records, entry(undefined, 20, 80, "tuned")))
        .split("\n")
        .slice(2),
    ).toEqual([
      "| round 1 | 20 | 2.00× (2.00×) | maze | | 1.50× (1.50×) |",
      "| tuned suite | 20 | 0.80× (0.80×) | maze | | 1.50× (1.50×) |",
    ]);
  });

  test("leave a round out of the tuned suite until it has been seen", () => {
    expect([0, 1, 2].map((round) => isTuned({ ...workloads[0], round }, records))).toEqual([true, true, false]);
  });
});
