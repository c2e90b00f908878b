import fs from "node:fs";
import path from "node:path";
import { check } from "mux-wasm";
import { describe, expect, test } from "vitest";
import { generateProgram } from "../bench/harness/generate.ts";
import { strippedSize } from "../bench/harness/module-size.ts";
import { renderReport } from "../bench/harness/report.ts";
import { median } from "../bench/harness/statistics.ts";
import { WORKLOADS } from "../bench/harness/workloads.ts";
import { runMux } from "./support/mux.ts";
import { projectRoot } from "./support/scratch.ts";

const muxSource = (name: string) => fs.readFileSync(path.join(projectRoot, `bench/mux/${name}.mux`));

describe("Mux and JavaScript agree", () => {
  test.each(WORKLOADS)("$name", async ({ name, tinySize }) => {
    const { main } = await import(`../bench/javascript/${name}.js`);
    let expected = "";
    main(tinySize, (value: number) => {
      expected += `${value}\n`;
    });
    const files = { "support.mux": muxSource("support") };
    const { status, stdout, stderr } = await runMux(muxSource(name), { stdin: `${tinySize}\n` }, { files });
    expect({ status, stdout, stderr }).toEqual({ status: 0, stdout: expected, stderr: "" });
  });
});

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

test("the report judges the mean and the worst ratio, for the languages that ran", () => {
  const result = (workload: string, mux: number, c: number) => ({
    workload,
    figures: { mux: { milliseconds: mux }, c: { milliseconds: c } },
  });
  const report = renderReport([result("quick", 50, 100), result("slow", 600, 300)]).replace(/ +/g, " ");
  expect(report).toContain("| slow | 600 | 300 (2.00×) |");
  expect(report).toContain("| Time against C, geometric mean | 1.00× | 1.15× | met |");
  expect(report).toContain("| Time against C, worst (slow) | 2.00× | 1.75× | missed |");
  expect(report).not.toMatch(/JavaScript|memory/i);
});
