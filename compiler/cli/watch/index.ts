// What a round of each command is, under `--watch`.
import { isStream } from "../../node/atomic-write.ts";
import type { Builder } from "../../node/compiler.ts";
import { findTestFiles } from "../../node/test-files.ts";
import type { Inputs } from "../../node/watch/inputs.ts";
import { Runner } from "../../node/watch/runner.ts";
import { type BuildFlags, buildCommand } from "../build-command.ts";
import { type CheckFlags, checkCommand } from "../check-command.ts";
import { Status, UsageError } from "../failure.ts";
import { limitsOf } from "../limits.ts";
import { prepareRun, type RunFlags } from "../run-command.ts";
import type { TestFlags } from "../test/index.ts";
import type { Order } from "./child.ts";
import { announceWait, watch } from "./session.ts";

export function watchBuild(file: string, flags: BuildFlags): Promise<never> {
  return watchFile(file, "built", (compiler) => buildCommand(file, flags, compiler));
}

export function watchCheck(file: string, flags: CheckFlags): Promise<never> {
  return watchFile(file, "checked", (compiler) => checkCommand(file, flags, compiler));
}

function watchFile(file: string, done: string, command: (compiler: Builder) => Promise<number>): Promise<never> {
  return watch(async (inputs, compiler) => {
    const started = performance.now();
    addFiles(inputs, [file]);
    const status = await command(compiler);
    announceWait(status === Status.ok ? `${done} in ${Math.round(performance.now() - started)} ms` : "failed");
  });
}

/** The last run goes on until there is a module to replace it. */
export function watchRun(file: string, args: readonly string[], flags: RunFlags): Promise<never> {
  const runner = new Runner<Order>();
  const onEnd = (status: number | string): void =>
    announceWait(typeof status === "number" ? `ended with status ${status}` : `ended by ${status}`);
  return watch(
    async (inputs, compiler) => {
      addFiles(inputs, [file, flags.imports]);
      runner.prepare();
      const run = await prepareRun(file, args, flags, compiler);
      if (run) await runner.start(run, compiler, onEnd);
      else announceWait(runner.isRunning ? "failed, so the last run goes on" : "failed");
    },
    () => runner.close(),
  );
}

export function watchTests(paths: readonly string[], flags: TestFlags): Promise<never> {
  const runner = new Runner<Order>();
  return watch(
    async (inputs, compiler) => {
      await runner.stop();
      for (const place of paths) inputs.addQuestion(place, () => findTestFiles([place]));
      addFiles(inputs, [flags.imports]);
      addFiles(inputs, findTestFiles(paths));
      // So that a wrong flag ends the command.
      limitsOf(flags);
      await runner.start({ paths, flags }, compiler, (status) => announceWait(status === 0 ? "passed" : "failed"));
    },
    () => runner.close(),
  );
}

function addFiles(inputs: Inputs, files: readonly (string | undefined)[]): void {
  for (const file of files) {
    if (file === undefined) continue;
    if (isStream(file)) throw new UsageError(`--watch needs a file that can be read again, and '${file}' is not one`);
    inputs.addFile(file);
  }
}
