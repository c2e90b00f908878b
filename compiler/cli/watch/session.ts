// The loop of `--watch`: a round of the command, a wait until something that it read has changed, and so on.
import { printable } from "../../diagnostics/excerpt.ts";
import type { Stage } from "../../driver/workspace.ts";
import { type Builder, Compiler } from "../../node/compiler.ts";
import type { Job, Outcome } from "../../node/job.ts";
import { PROJECT_FILE, readProject } from "../../node/project.ts";
import { ChangeWatcher } from "../../node/watch/changes.ts";
import { Inputs } from "../../node/watch/inputs.ts";
import { reportFailure } from "../failure.ts";
import { forgetProject } from "../project.ts";
import { counted } from "../table.ts";
import { painterFor, STDERR, write } from "../terminal.ts";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** What `compiler` reads is added to `inputs`. A round adds whatever else it reads. */
export type Round = (inputs: Inputs, compiler: Builder) => Promise<void>;

/** Ends only with the process, after `cleanUp`, or by throwing what the first round throws: the command is wrong. */
export async function watch(round: Round, cleanUp?: () => Promise<void>): Promise<never> {
  const compiler = new Compiler();
  const watcher = new ChangeWatcher();
  for (const signal of SIGNALS) {
    // Ending by the signal tells a shell's script to stop too.
    process.once(signal, () => void Promise.resolve(cleanUp?.()).then(() => process.kill(process.pid, signal)));
  }
  for (let isFirst = true; ; isFirst = false) {
    const inputs = new Inputs();
    forgetProject();
    inputs.addQuestion(PROJECT_FILE, readProject);
    try {
      await round(inputs, recording(compiler, inputs));
    } catch (error) {
      if (isFirst) throw error;
      reportFailure(error);
      announceWait("failed");
    }
    const [first, ...others] = await watcher.next(inputs);
    announce(`${printable(first)}${others.length > 0 ? ` and ${counted(others.length, "other")}` : ""} changed`);
  }
}

export function announceWait(outcome: string): void {
  announce(`${outcome}; waiting for a change`);
}

function announce(text: string): void {
  write(STDERR, `${painterFor(STDERR)("bar", `muxc: ${text}`)}\n`);
}

function recording(compiler: Compiler, inputs: Inputs): Builder {
  const through =
    (method: "perform" | "performCached") =>
    async (job: Job, onStage?: (stage: Stage) => void): Promise<Outcome> => {
      const outcome = await compiler[method](job, onStage);
      inputs.addObservations(outcome.observations, job.entry.path);
      compiler.warmUp(job);
      return outcome;
    };
  return { perform: through("perform"), performCached: through("performCached"), close(): void {} };
}
