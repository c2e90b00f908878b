import { writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { generateProgram } from "./generate.ts";
import { formatRatio, table } from "./markdown.ts";
import { CACHE, muxcPath } from "./paths.ts";
import { type Command, execute, node, showProgress } from "./process.ts";
import { timeRebuilds } from "./rebuild.ts";
import { median } from "./statistics.ts";
import { ascCommand } from "./toolchain.ts";
import { sourcePath } from "./workloads.ts";

/** With its support module, this workload is a program of about a hundred lines. */
const SMALL_PROGRAM = "persistent_tree";
const SMALL_SOURCE = sourcePath(SMALL_PROGRAM, "mux");
const EXAMPLES = ["calculator.mux", "message_board/server.mux"];
const OUTPUT = join(CACHE, "tools.wasm");

interface Cost {
  readonly milliseconds: number;
  readonly kilobytes: number;
}

/** Runs the commands in turn, `runs` times over, and gives the median cost of each. */
function compare(title: string, runs: number, commands: readonly Command[], input = ""): Cost[] {
  const rounds = Array.from({ length: runs }, (_, run) => {
    showProgress(`${title}: run ${run + 1} of ${runs}`);
    return commands.map((command) => execute(command, input));
  });
  showProgress("");
  return commands.map((_, index) => ({
    milliseconds: median(rounds.map((round) => round[index].wallMilliseconds)),
    kilobytes: median(rounds.map((round) => Number(round[index].report))),
  }));
}

function row(title: string, own: number, peer: number, unit: string): string[] {
  const figures = [own, peer].map((value) => `${Math.round(value).toLocaleString("en-US")} ${unit}`);
  return [title, ...figures, formatRatio(own / peer)];
}

/** Another compiler may not know today's examples, so both are given its own. */
function examplesOf(muxc: string): string {
  return join(muxc, "../../examples");
}

/** Cold builds, beside those of another build of the compiler. */
export function otherBuildRows(runs: number, other: string): string[][] {
  const examples = EXAMPLES.map((name) => join(examplesOf(other), name));
  return [SMALL_SOURCE, ...examples].map((source) => {
    const builds = [muxcPath(), other].map((muxc) => node(muxc, "build", source, "-o", OUTPUT));
    const [own, others] = compare("build", runs, builds).map((cost) => cost.milliseconds);
    return row(`\`muxc build ${basename(source)}\`, against the other build`, own, others, "ms");
  });
}

function buildRows(runs: number): string[][] {
  const build = node(muxcPath(), "build", SMALL_SOURCE, "-o", OUTPUT);
  const [mux, asc] = compare("build", runs, [build, [...ascCommand(SMALL_PROGRAM), "-o", OUTPUT]]);
  return [row("`muxc build` of 100 lines, against `asc -O3`", mux.milliseconds, asc.milliseconds, "ms")];
}

async function rebuildRows(runs: number, other?: string): Promise<string[][]> {
  const peer = other ?? muxcPath();
  const rows: string[][] = [];
  for (const name of EXAMPLES) {
    const [cold] = compare("build", runs, [node(peer, "build", join(examplesOf(peer), name), "-o", OUTPUT)]);
    const times = await timeRebuilds(examplesOf(peer), name, runs);
    const subject = `rebuild of \`${basename(name)}\`, against ${other ? "the other's" : "a"} cold build`;
    rows.push(row(`first ${subject}`, times[0], cold.milliseconds, "ms"));
    rows.push(row(`median ${subject}`, median(times), cold.milliseconds, "ms"));
  }
  return rows;
}

function startRows(runs: number): string[][] {
  process.env.MUX_CACHE_DIR = resolve(CACHE, "muxc");
  const run = node(muxcPath(), "run", SMALL_SOURCE);
  const leastWork = "1\n";
  execute(run, leastWork);
  const commands = [node("-e", "0"), run, node(muxcPath(), "--version"), node(muxcPath(), "check", SMALL_SOURCE)];
  const [bare, cached, version, check] = compare("start", runs, commands, leastWork).map((cost) => cost.milliseconds);
  return [
    row("cached `muxc run`, against `node -e 0`", cached, bare, "ms"),
    row("`muxc --version`, against `node -e 0`", version, bare, "ms"),
    row("`muxc check` of 100 lines, against `node -e 0`", check, bare, "ms"),
  ];
}

function scaleRows(runs: number): string[][] {
  const commands = [20_000, 2_000].map((lines) => {
    const source = join(CACHE, `generated_${lines}.mux`);
    writeFileSync(source, generateProgram(lines));
    return node("--require", resolve("bench/harness/peak-memory.cjs"), muxcPath(), "build", source, "-o", OUTPUT);
  });
  const [large, small] = compare("scale", runs, commands);
  return [
    row("build time of 20,000 lines, against 2,000", large.milliseconds, small.milliseconds, "ms"),
    row("build memory of 20,000 lines, against 2,000", large.kilobytes / 1024, small.kilobytes / 1024, "MiB"),
  ];
}

export const TOOL_GROUPS = [
  { name: "build", measure: buildRows },
  { name: "rebuild", measure: rebuildRows },
  { name: "start", measure: startRows },
  { name: "scale", measure: scaleRows },
] as const;

export function renderToolReport(rows: readonly string[][]): string {
  return table([["Command", "Measured", "Against", "Ratio"], ...rows]);
}
