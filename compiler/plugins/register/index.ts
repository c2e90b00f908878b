// The entry of `node --import mux-wasm/register`.
import module from "node:module";
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import { type Loaded, loadWith, moduleOf } from "./urls.ts";

export interface Request {
  readonly file: string;
  /** Takes the `Reply`. */
  readonly port: MessagePort;
  /** Is set to 1 after that. */
  readonly done: Int32Array;
}

export type Reply = { readonly source: string } | { readonly error: unknown };

type Load = (url: string, context: object, next: (url: string, context: object) => Loaded) => Loaded;

let thread: Worker | undefined;

function loadBlocking(file: string): Loaded {
  thread ??= new Worker(new URL("./register-thread.js", import.meta.url), { execArgv: [] });
  thread.unref();
  const { port1, port2: port } = new MessageChannel();
  const done = new Int32Array(new SharedArrayBuffer(4));
  thread.postMessage({ file, port, done } satisfies Request, [port]);
  Atomics.wait(done, 0, 0);
  const reply: Reply = receiveMessageOnPort(port1)?.message;
  port1.close();
  if ("error" in reply) throw reply.error;
  return moduleOf(reply.source);
}

// Node 20 has only the hooks that run on a thread of their own, which later versions deprecate.
const { registerHooks } = module as { registerHooks?: (hooks: { load: Load }) => void };
if (registerHooks) registerHooks({ load: (url, context, next) => loadWith(loadBlocking, url) ?? next(url, context) });
else module.register("./register-hooks.js", import.meta.url);
