// The entry of the process that holds one run under `--watch`. Its builds are done by the parent's warm compiler.
import type { Builder } from "../../node/compiler.ts";
import type { Job, Outcome } from "../../node/job.ts";
import { claimProcess } from "../../node/v8-flags.ts";
import type { BuildReply, BuildRequest, Start } from "../../node/watch/runner.ts";
import { reportFailure } from "../failure.ts";
import { performRun, type Run } from "../run-command.ts";
import { type TestFlags, testCommand } from "../test/index.ts";

export type Order = Run | { readonly paths: readonly string[]; readonly flags: TestFlags };

function nextMessage<Message>(): Promise<Message> {
  return new Promise((resolve) => process.once("message", resolve));
}

async function askParent(request: BuildRequest): Promise<Outcome> {
  process.send?.(request);
  const reply = await nextMessage<BuildReply>();
  if ("failure" in reply) throw new Error(reply.failure);
  return reply.outcome;
}

const parentCompiler: Builder = {
  perform: (job: Job): Promise<Outcome> => askParent({ method: "perform", job }),
  performCached: (job: Job): Promise<Outcome> => askParent({ method: "performCached", job }),
  close(): void {},
};

function obey({ order, folder }: Start<Order>): Promise<number> {
  process.chdir(folder);
  return "paths" in order ? testCommand(order.paths, order.flags, parentCompiler) : performRun(order, false);
}

claimProcess();
// A parent that was killed could not stop the run. `process.exit` would wait for a thread that is blocked on input.
process.on("disconnect", () => process.kill(process.pid, "SIGTERM"));
nextMessage<Start<Order>>()
  .then(obey)
  .catch(reportFailure)
  .then((status) => process.exit(status));
