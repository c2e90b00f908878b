// Runs a program on the caller's thread, since the functions that it imports cannot leave that.
import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { attempt } from "../core/errno.ts";
import type { Stream, System } from "../core/system.ts";
import { compileModule } from "./compile-module.ts";
import { endsBy } from "./deadline.ts";
import { openStream } from "./files/descriptor-io.ts";
import type { ServiceEnds, ServiceNeeds } from "./services.ts";
import { type LaunchOptions, setUp } from "./setup.ts";
import { StoppableProgram } from "./stoppable-program.ts";
import { nodeSystem } from "./system.ts";

/** No thread ends with the program to close what it leaves open, so `streams` has those. */
function openingInto(streams: Set<Stream>): typeof openStream {
  return (path, flags) => {
    const stream = openStream(path, flags);
    streams.add(stream);
    return { ...stream, close: () => streams.delete(stream) && stream.close?.() };
  };
}

function serve(needs: ServiceNeeds): Worker {
  return new Worker(new URL("./services-thread.js", import.meta.url), { workerData: needs, execArgv: [] });
}

async function order(thread: Worker | undefined, word: "deliver" | "stop"): Promise<void> {
  if (!thread) return;
  const done = new Promise((resolve) => thread.on("message", (reply) => reply === word && resolve(reply)));
  thread.postMessage(word);
  await done;
}

export async function runOnCaller(
  bytes: Uint8Array,
  stdio: Pick<System, "stdin" | "stdout" | "stderr">,
  options: LaunchOptions,
): Promise<number | "timed out"> {
  const { imports = {}, timeoutMs, signal } = options;
  signal?.throwIfAborted();
  const { wasm, surroundings, needsSockets } = setUp(bytes, options);
  const module = compileModule(wasm, options);
  const needs = { surroundings, needsSockets, hasTimeout: timeoutMs !== undefined };
  const thread = needsSockets || surroundings.needsDatabases ? serve(needs) : undefined;
  const streams = new Set<Stream>();
  try {
    const [ends]: (ServiceEnds | undefined)[] = thread ? await once(thread, "message", { signal }) : [];
    const databases = ends?.databases && new (await import("./sqlite/client.ts")).DatabaseClient(ends.databases);
    const system = {
      ...nodeSystem(surroundings, stdio, ends?.network, openingInto(streams)),
      sqlImports: databases?.sqlImports,
    };
    const deadline = performance.now() + (timeoutMs ?? Number.POSITIVE_INFINITY);
    const guest = new StoppableProgram(module, system, { imports });
    const status = await guest.runWithin(timeoutMs, signal);
    databases?.end(status === undefined || guest.program.hasCrashed);
    if (status === undefined) guest.program.flush();
    return status !== undefined && (await endsBy(deadline, order(thread, "deliver"))) ? status : "timed out";
  } finally {
    for (const stream of streams) attempt(() => stream.close?.());
    await order(thread, "stop");
    await thread?.terminate();
  }
}
