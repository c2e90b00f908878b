import { printable } from "../../diagnostics/excerpt.ts";
import type { Block } from "../../driver/blocks.ts";
import {
  type Baseline,
  CONDITIONS,
  type Conditions,
  currentConditions,
  formatBaseline,
  type Result,
  readBaseline,
  readReplaced,
  updateBaseline,
} from "../../node/baseline.ts";
import { BlockRunner } from "../../node/block-runner.ts";
import { VERSION } from "../../node/build-info.ts";
import { saveOutput } from "../../node/outputs.ts";
import { describeFailure } from "../block-failure.ts";
import { chooseBlocks, describePlace, readBlockFile } from "../blocks.ts";
import { type CompileFlags, compileCached, jobFor } from "../compile.ts";
import { Status, UsageError } from "../failure.ts";
import { type LimitFlags, limitsOf } from "../limits.ts";
import { reportProfile } from "../profile/index.ts";
import { Progress } from "../progress.ts";
import { painterFor, STDERR, STDOUT, write, writeError, writeWarning } from "../terminal.ts";
import { formatChart, type Row } from "./chart.ts";
import { compare } from "./compare.ts";

export interface BenchFlags extends CompileFlags, LimitFlags {
  readonly filter?: string;
  readonly json?: boolean;
  readonly save?: string;
  readonly compare?: string;
  /** As a fraction. */
  readonly threshold?: number;
  readonly failOnSlowdown?: boolean;
}

export async function benchCommand(file: string, flags: BenchFlags): Promise<number> {
  // Whatever is wrong with the arguments is found before the long part.
  if (flags.compare === undefined && (flags.failOnSlowdown || flags.threshold !== undefined)) {
    throw new UsageError(
      `--${flags.failOnSlowdown ? "fail-on-slowdown" : "threshold"} needs a baseline; add --compare`,
    );
  }
  const limits = limitsOf(flags, "run");
  const entry = readBlockFile(file);
  const baseline = flags.compare === undefined ? undefined : readBaseline(flags.compare, "make one with --save");
  const replaced = flags.save === undefined ? undefined : readReplaced(flags.save);
  const { output, blocks = [], legend } = await compileCached(jobFor(entry, flags, "benches"));
  if (!output) return Status.failed;
  const chosen = chooseBlocks(blocks, flags.filter);
  if (blocks.length === 0)
    throw new UsageError(`there are no benchmarks in '${file}'; write one as: bench "title" { … }`);
  if (chosen.length === 0) throw new UsageError(`no benchmark has '${flags.filter}' in its title`);

  const conditions = currentConditions(VERSION, describeFlags(flags));
  const titles = chosen.map(([, { name }]) => name);
  // A check that compares nothing must not pass.
  if (flags.failOnSlowdown && !baseline?.benchmarks.some(({ name }) => titles.includes(name))) {
    throw new UsageError(`'${flags.compare}' has none of these benchmarks; make a baseline of them with --save`);
  }
  if (baseline) warnOfOtherConditions(baseline, titles, conditions);
  const runner = new BlockRunner(entry.path, output, limits, flags.profile);
  const results = await measure(runner, chosen);
  const rows = results.map((result): Row => {
    const before = baseline?.benchmarks.find(({ name }) => name === result.name);
    return { ...result, comparison: before && compare(result, before, flags.threshold) };
  });
  if (flags.json) write(STDOUT, formatBaseline({ conditions, benchmarks: rows }));
  else if (rows.length > 0) write(STDOUT, formatChart(rows, baseline !== undefined, painterFor(STDOUT)));
  reportProfile(entry.path, runner.profiles, legend);

  const slower = flags.failOnSlowdown ? rows.filter(({ comparison }) => comparison?.verdict === "slower") : [];
  for (const { name } of slower) writeError(`"${printable(name)}" is slower than its baseline`);
  if (results.length < chosen.length || slower.length > 0) {
    if (flags.save !== undefined) writeWarning(`'${flags.save}' was not written, since a benchmark failed`);
    return Status.failed;
  }
  if (flags.save !== undefined) {
    const measured = { conditions, benchmarks: results };
    // A filtered run does not cost the other benchmarks their baseline.
    const saved = replaced && flags.filter !== undefined ? updateBaseline(replaced, measured) : measured;
    saveOutput(flags.save, Buffer.from(formatBaseline(saved)));
  }
  return Status.ok;
}

/** Leaves out those that fail, and reports them. */
async function measure(runner: BlockRunner, chosen: readonly [number, Block][]): Promise<Result[]> {
  const results: Result[] = [];
  for (const [position, [index, block]] of chosen.entries()) {
    if (block.isIdle) warnOfIdleBlock(block);
    const progress = new Progress(0);
    progress.activity = `timing benchmark ${position + 1} of ${chosen.length}`;
    const outcome = await runner.run(index).finally(() => progress.finish());
    if (outcome.failure) write(STDERR, describeFailure(block, outcome.failure, outcome, painterFor(STDERR)));
    else if (outcome.measurement) results.push({ name: block.name, ...outcome.measurement });
  }
  runner.close();
  return results;
}

function warnOfIdleBlock(block: Block): void {
  writeWarning(
    `"${printable(block.name)}" was optimised to nothing, so its time is that of an empty call\n` +
      ` --> ${printable(describePlace(block))}\n` +
      " = help: pass its inputs and its result through 'keep' from std.bench, as in 'keep(work(keep(20)))'",
  );
}

function describeFlags({ O, overflow, g, profile }: CompileFlags): string {
  return [O && `-O${O}`, overflow === "wrap" && "--overflow wrap", g && "-g", profile && "--profile"]
    .filter(Boolean)
    .join(" ");
}

/** One warning for each difference, which names the benchmarks unless it holds for all that are compared. */
function warnOfOtherConditions(baseline: Baseline, titles: readonly string[], now: Conditions): void {
  const compared = baseline.benchmarks.filter(({ name }) => titles.includes(name));
  for (const condition of CONDITIONS) {
    const valueIn = ({ conditions = baseline.conditions }: Result): string => conditions[condition];
    for (const before of new Set(compared.map(valueIn))) {
      if (before === now[condition]) continue;
      const affected = compared.filter((entry) => valueIn(entry) === before).map(({ name }) => `"${name}"`);
      const scope = affected.length < compared.length ? ` for ${affected.join(", ")}` : "";
      writeWarning(
        printable(`the baseline differs in its ${condition}${scope}: '${before}' then, and '${now[condition]}' now`),
      );
    }
  }
}
