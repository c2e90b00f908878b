import { writeFileSync } from "node:fs";
import { Command, InvalidArgumentError, Option } from "commander";
import { renderChart } from "./chart.ts";
import { LANGUAGES, type Language, otherBuild } from "./languages.ts";
import { describeMethod, rewriteSection } from "./markdown.ts";
import { checkOutputs, measure } from "./measure.ts";
import { BenchError, showProgress } from "./process.ts";
import { entryFor, isTuned, readRecords, renderEntries, withEntry, writeRecords } from "./records.ts";
import { renderReport } from "./report.ts";
import { assemblyScriptVersion, CLANG, clangVersion, missingWasiPackages } from "./toolchain.ts";
import { otherBuildRows, renderToolReport, TOOL_GROUPS } from "./tools.ts";
import { findWorkloads, type Workload } from "./workloads.ts";

interface CommonOptions {
  readonly only?: readonly string[];
  readonly runs: number;
  readonly write?: boolean;
  readonly against?: string;
}

interface WorkloadOptions extends CommonOptions {
  readonly languages?: readonly string[];
  readonly defaultFlags: boolean;
  readonly round?: number;
  readonly check?: boolean;
}

function parseRuns(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Expected a positive whole number.");
  return Number(text);
}

function parseRound(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("Expected a whole number.");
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
    .option("--against <muxc.cjs>", "also measure another build of the compiler")
    .addOption(
      new Option("--write", "put the results in docs/performance.md").conflicts([
        "only",
        "languages",
        "defaultFlags",
        "against",
        "check",
      ]),
    );
}

function availableLanguages({ languages, write }: WorkloadOptions): Language[] {
  const wanted = LANGUAGES.filter(({ id }) => languages?.includes(id) ?? true);
  const missing = missingWasiPackages();
  const available = wanted.filter(({ id }) =>
    id === "c" ? missing.length === 0 : id !== "native" || !missing.includes(CLANG),
  );
  if (available.length === wanted.length) return available;
  const advice = `C cannot be built. On Debian: apt-get install ${missing.join(" ")}`;
  if (write || available.length === 0) throw new BenchError(advice);
  console.error(`${advice}\nGoing on without it.\n`);
  return available;
}

function chooseWorkloads(all: readonly Workload[], { only, round, check }: WorkloadOptions): readonly Workload[] {
  if (only) return all.filter(({ name }) => only.includes(name));
  if (round !== undefined) {
    const chosen = all.filter((workload) => workload.round === round);
    if (chosen.length === 0) throw new BenchError(`no workload was new in round ${round}`);
    return chosen;
  }
  const records = readRecords();
  return check ? all : all.filter((workload) => isTuned(workload, records));
}

function benchWorkloads(all: readonly Workload[], options: WorkloadOptions): void {
  const { runs, defaultFlags, round, against } = options;
  const workloads = chooseWorkloads(all, options);
  const languages = [...availableLanguages(options), ...(against === undefined ? [] : [otherBuild(against)])];
  if (options.check) {
    for (const workload of workloads) checkOutputs(workload, languages);
    console.log(`The outputs are as expected: ${workloads.map(({ name }) => name).join(", ")}.`);
    return;
  }
  const results = workloads.map((workload) => measure(workload, { languages, runs, defaultFlags }));
  const clang = clangVersion();
  const tools = [...(clang ? [`clang ${clang}`] : []), `AssemblyScript ${assemblyScriptVersion()}`];
  const key = "In brackets is Mux's figure over that one: below 1×, Mux is ahead.";
  const report = `${describeMethod(runs, tools)}\n${key}\n\n${renderReport(results)}`;
  console.log(report);
  const entry = entryFor(results, round, Number.parseInt(process.versions.node, 10));
  if (entry.time && !options.only) console.log(`\n${renderEntries([entry])}`);
  if (!options.write) return;

  const records = withEntry(readRecords(), entry);
  writeRecords(records);
  rewriteSection("records", renderEntries(records, ", at first sight"));
  if (round === undefined) {
    rewriteSection("workloads", `![Run time of each workload relative to C](performance.svg)\n\n${report}`);
    writeFileSync("docs/performance.svg", renderChart(results));
  }
}

async function benchTools({ only, runs, write, against }: CommonOptions): Promise<void> {
  // Reading it triples the time that Node takes to start, which would flatter every ratio.
  delete process.env.NODE_EXTRA_CA_CERTS;
  const isWanted = (name: string): boolean => only?.includes(name) ?? true;
  const rows: string[][] = [];
  for (const { name, measure } of TOOL_GROUPS) if (isWanted(name)) rows.push(...(await measure(runs, against)));
  if (against !== undefined && isWanted("build")) rows.push(...otherBuildRows(runs, against));
  const method = describeMethod(runs, [`AssemblyScript ${assemblyScriptVersion()}`]);
  const report = `${method}\n\n${renderToolReport(rows)}`;
  console.log(report);
  if (write) rewriteSection("tools", report);
}

function workloadsCommand(workloads: readonly Workload[]): Command {
  const languageIds = LANGUAGES.map(({ id }) => id);
  const round = new Option("--round <number>", "one round's workloads, in place of the tuned suite");
  return subcommand("workloads", "workloads", workloads)
    .description("compare compiled Mux with C, AssemblyScript and JavaScript")
    .addOption(round.argParser(parseRound).conflicts("only"))
    .addOption(namesOption("--languages <names>", "languages", languageIds))
    .option("--no-default-flags", "skip the second figure, taken with V8's default flags")
    .option("--check", "only check the outputs, on tiny inputs")
    .action((options: WorkloadOptions) => benchWorkloads(workloads, options));
}

const toolsCommand = subcommand("tools", "groups", TOOL_GROUPS).description("time muxc itself").action(benchTools);

try {
  const workloads = workloadsCommand(findWorkloads());
  await new Command("bench").addCommand(workloads, { isDefault: true }).addCommand(toolsCommand).parseAsync();
} catch (error) {
  if (!(error instanceof BenchError)) throw error;
  showProgress("");
  console.error(`error: ${error.message}`);
  process.exitCode = 1;
}
