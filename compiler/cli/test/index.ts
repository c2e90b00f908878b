import type { DiagnosticJson } from "../../diagnostics/diagnostic.ts";
import { BlockRunner } from "../../node/block-runner.ts";
import { Compiler } from "../../node/compiler.ts";
import { findTestFiles } from "../../node/test-files.ts";
import { chooseBlocks, readBlockFile } from "../blocks.ts";
import { type CompileFlags, compileCached, jobFor } from "../compile.ts";
import { Status, UsageError } from "../failure.ts";
import { type LimitFlags, limitsOf } from "../limits.ts";
import { reportProfile } from "../profile/index.ts";
import { STDOUT, write } from "../terminal.ts";
import { type Summary, type TestResult, TextReport } from "./report.ts";

export interface TestFlags extends CompileFlags, LimitFlags {
  readonly filter?: string;
  readonly format: "text" | "json";
}

export async function testCommand(paths: readonly string[], flags: TestFlags): Promise<number> {
  const started = performance.now();
  const limits = limitsOf(flags);
  const entries = findTestFiles(paths).map(readBlockFile);
  const report = flags.format === "text" ? new TextReport() : undefined;
  const tests: TestResult[] = [];
  const diagnostics: DiagnosticJson[] = [];
  let brokenFiles = 0;
  let filteredOut = 0;

  const compiler = new Compiler();
  for (const entry of entries) {
    const { output, blocks = [], legend, report: build } = await compileCached(jobFor(entry, flags, "tests"), compiler);
    diagnostics.push(...build.diagnostics);
    if (!output) {
      brokenFiles++;
      continue;
    }
    const chosen = chooseBlocks(blocks, flags.filter);
    filteredOut += blocks.length - chosen.length;
    const runner = new BlockRunner(entry.path, output, limits, flags.profile);
    for (const [index, { name, file, line, column }] of chosen) {
      const before = performance.now();
      const { failure, stdout, stderr } = await runner.run(index);
      const status = failure ? "failed" : "passed";
      const result: TestResult = {
        name,
        file,
        line,
        column,
        status,
        milliseconds: since(before),
        failure,
        stdout,
        stderr,
      };
      tests.push(result);
      report?.addTest(result);
    }
    runner.close();
    reportProfile(entry.path, runner.profiles, legend);
  }
  compiler.close();

  // A misspelt path or filter must not pass for success.
  if (tests.length === 0 && brokenFiles === 0) throw new UsageError(explainNoTests(paths, flags, filteredOut));
  const failed = tests.filter(({ failure }) => failure).length;
  const summary: Summary = {
    passed: tests.length - failed,
    failed,
    filteredOut,
    brokenFiles,
    milliseconds: since(started),
  };
  if (report) report.finish(summary);
  else write(STDOUT, `${JSON.stringify({ ...summary, tests, diagnostics }, null, 2)}\n`);
  return failed + brokenFiles > 0 ? Status.failed : Status.ok;
}

function since(moment: number): number {
  return Math.round(performance.now() - moment);
}

function explainNoTests(paths: readonly string[], { filter }: TestFlags, filteredOut: number): string {
  if (filteredOut > 0) return `no test has '${filter}' in its title`;
  return `there are no tests in ${paths.map((place) => `'${place}'`).join(", ")}; write one as: test "title" { … }`;
}
