// Compiles for synchronous hooks, which block their own thread meanwhile.
import { parentPort } from "node:worker_threads";
import { compileFile } from "./hooks.ts";
import type { Reply, Request } from "./index.ts";

parentPort?.on("message", async ({ file, port, done }: Request) => {
  const reply: Reply = await compileFile(file).catch((error: unknown) => ({ error }));
  port.postMessage(reply);
  Atomics.store(done, 0, 1);
  Atomics.notify(done, 0);
});
