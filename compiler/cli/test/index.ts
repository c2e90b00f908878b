import { type Builder, Compiler } from "../../node/compiler.ts";
import { Status, UsageError } from "../failure.ts";
import { type LimitFlags, limitsOf } from "../limits.ts";
import { reportProfile } from "../profile/index.ts";
import { STDOUT, write } from "../terminal.ts";
import { reportCoverage } from "./coverage.ts";
import { formatJUnit } from "./junit.ts";
import { Plan, type PlanFlags } from "./plan.ts";
import { type FinishedTest, runTests } from "./pool.ts";
import { type Summary, type TestResult, TextReport } from "./report.ts";

export interface TestFlags extends PlanFlags, LimitFlags {
  readonly jobs: number;
  readonly format: "text" | "json" | "junit";
}

export async function testCommand(
  paths: readonly string[],
  flags: TestFlags,
  compiler: Builder = new Compiler(),
): Promise<number> {
  const started = performance.now();
  const limits = limitsOf(flags);
  const plan = new Plan(paths, flags, compiler);
  const report = flags.format === "text" ? new TextReport() : undefined;
  const finished: FinishedTest[] = [];
  await runTests(plan, { jobs: flags.jobs, limits, isProfiled: flags.profile }, (test) => {
    finished.push(test);
    report?.addTest(resultOf(test));
  });
  const { suites, filteredOut } = plan;
  for (const suite of suites) {
    const profiles = finished.flatMap((test) => (test.suite === suite && test.outcome.profile) || []);
    reportProfile(suite.file, profiles, suite.legend);
  }

  const tests = finished.map(resultOf);
  const brokenFiles = suites.filter(({ output }) => !output).length;
  // A misspelt path or filter must not pass for success.
  if (tests.length === 0 && brokenFiles === 0) throw new UsageError(explainNoTests(paths, flags, filteredOut));
  const failed = tests.filter(({ failure }) => failure).length;
  const summary: Summary = {
    passed: tests.length - failed,
    failed,
    filteredOut,
    brokenFiles,
    stoppedEarly: plan.isCutShort || undefined,
    milliseconds: Math.round(performance.now() - started),
  };
  const diagnostics = suites.flatMap((suite) => suite.report.diagnostics);
  if (report) report.finish(summary);
  else if (flags.format === "junit") write(STDOUT, formatJUnit(suites, tests, summary));
  else write(STDOUT, `${JSON.stringify({ ...summary, tests, diagnostics }, null, 2)}\n`);
  if (flags.coverage && tests.length > 0) reportCoverage(suites, finished);
  return failed + brokenFiles > 0 ? Status.failed : Status.ok;
}

function resultOf({ block, tags, milliseconds, outcome }: FinishedTest): TestResult {
  const { name, file, line, column } = block;
  const { failure, stdout, stderr } = outcome;
  const status = failure ? "failed" : "passed";
  return { name, file, line, column, tags, status, milliseconds, failure, stdout, stderr };
}

function explainNoTests(paths: readonly string[], { filter, tag }: TestFlags, filteredOut: number): string {
  const quoted = (words: readonly string[], separator: string): string =>
    words.map((word) => `'${word}'`).join(separator);
  if (filteredOut === 0) return `there are no tests in ${quoted(paths, ", ")}; write one as: test "title" { … }`;
  const wants = [filter && `'${filter}' in its title`, tag && `the tag ${quoted(tag, " or ")}`];
  return `no test has ${wants.filter(Boolean).join(" and ")}`;
}
