import { writeFileSync } from "node:fs";
import { Command, InvalidArgumentError, Option } from "commander";
import { renderChart } from "./chart.ts";
import { LANGUAGES, type Language } from "./languages.ts";
import { describeMethod, rewriteSection } from "./markdown.ts";
import { measure } from "./measure.ts";
import { BenchError, showProgress } from "./process.ts";
import { renderReport } from "./report.ts";
import { assemblyScriptVersion, clangVersion, missingWasiPackages } from "./toolchain.ts";
import { renderToolReport, TOOL_GROUPS } from "./tools.ts";
import { WORKLOADS } from "./workloads.ts";

interface CommonOptions {
  readonly only?: readonly string[];
  readonly runs: number;
  readonly write?: boolean;
}

interface WorkloadOptions extends CommonOptions {
  readonly languages?: readonly string[];
  readonly defaultFlags: boolean;
}

function parseRuns(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Expected a positive whole number.");
  return Number(text);
}

function namesOption(flags: string, what: string, known: readonly string[]): Option {
  return new Option(flags, `${what}, separated by commas: ${known.join(", ")}`).argParser((text: string): string[] => {
    const names = text.split(",");
    if (!names.every((name) => known.includes(name)))
      throw new InvalidArgumentError(`Choose from ${known.join(", ")}.`);
    return names;
  });
}

function subcommand(name: string, what: string, choices: readonly { name: string }[]): Command {
  const names = choices.map((choice) => choice.name);
  return new Command(name)
    .addOption(namesOption("--only <names>", what, names))
    .option("--runs <count>", "runs of each measurement", parseRuns, 5)
    .addOption(
      new Option("--write", "put the results in docs/performance.md").conflicts(["only", "languages", "defaultFlags"]),
    );
}

function availableLanguages({ languages, write }: WorkloadOptions): Language[] {
  const wanted = LANGUAGES.filter(({ id }) => languages?.includes(id) ?? true);
  const missing = missingWasiPackages();
  const available = wanted.filter(({ id }) =>
    id === "c" ? missing.length === 0 : id !== "native" || !missing.includes("clang"),
  );
  if (available.length === wanted.length) return available;
  const advice = `C cannot be built. On Debian: apt-get install ${missing.join(" ")}`;
  if (write || available.length === 0) throw new BenchError(advice);
  console.error(`${advice}\nGoing on without it.\n`);
  return available;
}

function benchWorkloads(options: WorkloadOptions): void {
  const plan = { languages: availableLanguages(options), runs: options.runs, defaultFlags: options.defaultFlags };
  const workloads = WORKLOADS.filter(({ name }) => options.only?.includes(name) ?? true);
  const results = workloads.map((workload) => measure(workload, plan));
  const clang = clangVersion();
  const tools = [...(clang ? [`clang ${clang}`] : []), `AssemblyScript ${assemblyScriptVersion()}`];
  const key = "In brackets is Mux's figure over that one: below 1×, Mux is ahead.";
  const report = `${describeMethod(options.runs, tools)}\n${key}\n\n${renderReport(results)}`;
  console.log(report);
  if (options.write) {
    rewriteSection("workloads", `![Run time of each workload relative to C](performance.svg)\n\n${report}`);
    writeFileSync("docs/performance.svg", renderChart(results));
  }
}

function benchTools({ only, runs, write }: CommonOptions): void {
  const rows = TOOL_GROUPS.filter(({ name }) => only?.includes(name) ?? true).flatMap((group) => group.measure(runs));
  const method = describeMethod(runs, [`AssemblyScript ${assemblyScriptVersion()}`]);
  const report = `${method}\n\n${renderToolReport(rows)}`;
  console.log(report);
  if (write) rewriteSection("tools", report);
}

const languageIds = LANGUAGES.map(({ id }) => id);
const workloadsCommand = subcommand("workloads", "workloads", WORKLOADS)
  .description("compare compiled Mux with C, AssemblyScript and JavaScript")
  .addOption(namesOption("--languages <names>", "languages", languageIds))
  .option("--no-default-flags", "skip the second figure, taken with V8's default flags")
  .action(benchWorkloads);
const toolsCommand = subcommand("tools", "groups", TOOL_GROUPS).description("time muxc itself").action(benchTools);

try {
  new Command("bench").addCommand(workloadsCommand, { isDefault: true }).addCommand(toolsCommand).parse();
} catch (error) {
  if (!(error instanceof BenchError)) throw error;
  showProgress("");
  console.error(`error: ${error.message}`);
  process.exitCode = 1;
}
