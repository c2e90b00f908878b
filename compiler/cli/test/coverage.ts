// Adds up what the tests ran, and reports it as a table and in LCOV's format.
import { printable } from "../../diagnostics/excerpt.ts";
import type { Probe } from "../../driver/targets.ts";
import { fileId } from "../../node/disk.ts";
import { saveOutput } from "../../node/outputs.ts";
import { formatTable } from "../table.ts";
import { STDERR, write } from "../terminal.ts";
import type { Suite } from "./plan.ts";
import type { FinishedTest } from "./pool.ts";

const LCOV_FILE = "lcov.info";
const MAX_MISSED_LINES = 10;

interface Count extends Probe {
  hits: number;
}

interface FileCounts {
  readonly file: string;
  readonly statements: readonly Count[];
  readonly branches: readonly Count[];
}

export function reportCoverage(suites: readonly Suite[], tests: readonly FinishedTest[]): void {
  const files = addUp(suites, tests);
  const whole = {
    file: "total",
    statements: files.flatMap(({ statements }) => statements),
    branches: files.flatMap(({ branches }) => branches),
  };
  const rowOf = (each: FileCounts): string[] => [printable(each.file), share(each.statements), share(each.branches)];
  const rows = files.map((each) => [...rowOf(each), missedLines(each)]);
  const table = [["coverage", "statements", "branches", "lines not run"], ...rows, [...rowOf(whole), ""]];
  saveOutput(LCOV_FILE, Buffer.from(files.map(lcovRecord).join("")));
  write(STDERR, `\n${formatTable(table, ["left", "right", "right", "left"])}wrote ${LCOV_FILE}\n`);
}

/** A file that several suites import is in each of their modules, perhaps under another path. */
function addUp(suites: readonly Suite[], tests: readonly FinishedTest[]): FileCounts[] {
  const byFile = new Map<string, Map<string, Count>>();
  for (const suite of suites) {
    const { probes = [] } = suite;
    const runs = tests.filter((test) => test.suite === suite).map(({ outcome }) => outcome.reached ?? []);
    const ids = new Map([...new Set(probes.map(({ file }) => file))].map((file) => [file, fileId(file) ?? file]));
    for (const [index, probe] of probes.entries()) {
      const id = ids.get(probe.file) ?? probe.file;
      const counts = byFile.get(id) ?? new Map<string, Count>();
      const key = `${probe.line}:${probe.column}:${probe.branch}`;
      const count = counts.get(key) ?? { ...probe, hits: 0 };
      for (const reached of runs) count.hits += reached[index] ?? 0;
      byFile.set(id, counts.set(key, count));
    }
  }
  return [...byFile.values()]
    .map((counts) => {
      const all = [...counts.values()];
      const { file } = all[0];
      all.sort((a, b) => a.line - b.line || a.column - b.column);
      const statements = all.filter(({ branch }) => branch === undefined);
      return { file, statements, branches: all.filter(({ branch }) => branch !== undefined) };
    })
    .sort((a, b) => (a.file < b.file ? -1 : 1));
}

function countReached(counts: readonly { readonly hits: number }[]): number {
  return counts.filter(({ hits }) => hits > 0).length;
}

/** Rounded down, so that 100% means all. */
function share(counts: readonly Count[]): string {
  const reached = countReached(counts);
  return counts.length === 0 ? "-" : `${reached}/${counts.length} ${Math.floor((100 * reached) / counts.length)}%`;
}

function missedLines({ statements }: FileCounts): string {
  const lines = [...new Set(statements.filter(({ hits }) => hits === 0).map(({ line }) => line))];
  return lines.slice(0, MAX_MISSED_LINES).join(", ") + (lines.length > MAX_MISSED_LINES ? ", …" : "");
}

/** A line has the count of its first statement. The branches of one `if` or `match` are a block, named by its column. */
function lcovRecord({ file, statements, branches }: FileCounts): string {
  const lines = statements.filter(({ line }, index) => line !== statements[index - 1]?.line);
  return [
    `SF:${file.replace(/[\r\n]/g, " ")}`,
    ...branches.map(({ line, column, branch, hits }) => `BRDA:${line},${column},${branch},${hits}`),
    `BRF:${branches.length}`,
    `BRH:${countReached(branches)}`,
    ...lines.map(({ line, hits }) => `DA:${line},${hits}`),
    `LF:${lines.length}`,
    `LH:${countReached(lines)}`,
    "end_of_record\n",
  ].join("\n");
}
