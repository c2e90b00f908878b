import { printable } from "../../diagnostics/excerpt.ts";
import type { SourceLocation } from "../../diagnostics/source.ts";
import type { Failure } from "../../node/block-runner.ts";
import { describeFailure } from "../block-failure.ts";
import { counted, formatNanoseconds } from "../table.ts";
import { painterFor, STDOUT, write } from "../terminal.ts";

/** A test's time is shown from here up. Below it, most is the start of the thread. */
const SLOW_MS = 500;

/** This and the summary are the public JSON forms. */
export interface TestResult extends SourceLocation {
  readonly name: string;
  readonly tags?: readonly string[];
  readonly status: "passed" | "failed";
  readonly milliseconds: number;
  readonly failure?: Failure;
  readonly stdout: string;
  readonly stderr: string;
}

export interface Summary {
  readonly passed: number;
  readonly failed: number;
  readonly filteredOut: number;
  /** Files that did not compile. */
  readonly brokenFiles: number;
  /** Present if `--fail-fast` left tests out. */
  readonly stoppedEarly?: boolean;
  readonly milliseconds: number;
}

/** A line for each test as it ends, and then the failures in full, where the eye will be. */
export class TextReport {
  private readonly paint = painterFor(STDOUT);
  private readonly failures: string[] = [];
  private file: string | undefined;

  addTest(test: TestResult): void {
    const { paint } = this;
    const { name, file, failure, milliseconds } = test;
    if (file !== this.file) write(STDOUT, `${paint("strong", printable(file))}\n`);
    this.file = file;
    const mark = failure ? paint("bad", "FAIL") : paint("good", "ok  ");
    const time = milliseconds >= SLOW_MS ? paint("faint", ` (${formatNanoseconds(milliseconds * 1e6)})`) : "";
    write(STDOUT, `  ${mark}  ${printable(name)}${time}\n`);
    if (failure) this.failures.push(describeFailure(test, failure, test, paint));
  }

  finish({ passed, failed, filteredOut, brokenFiles, stoppedEarly, milliseconds }: Summary): void {
    const { paint } = this;
    const counts = [
      paint(passed > 0 ? "good" : "faint", `${passed} passed`),
      paint(failed > 0 ? "bad" : "faint", `${failed} failed`),
      ...(brokenFiles > 0 ? [paint("bad", `${counted(brokenFiles, "file")} did not compile`)] : []),
      ...(filteredOut > 0 ? [`${filteredOut} filtered out`] : []),
      ...(stoppedEarly ? ["the rest not run"] : []),
    ];
    const summary = `${counts.join(", ")} in ${formatNanoseconds(milliseconds * 1e6)}\n`;
    write(STDOUT, ["", ...this.failures, summary].join("\n"));
  }
}
