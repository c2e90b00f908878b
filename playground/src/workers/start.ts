import type { Compiler } from "./compiler.ts";
import type { Relay } from "./relay.ts";
import { Remote } from "./remote.ts";
import type { Runner } from "./runner.ts";

// Vite finds a worker only where it is written out in this form.
export function startCompiler(): Remote<Compiler> {
  return new Remote(() => new Worker(new URL("./compiler.ts", import.meta.url), { type: "module" }));
}

export function startRunner(): Remote<Runner> {
  return new Remote(() => new Worker(new URL("./runner.ts", import.meta.url), { type: "module" }));
}

export function startRelay(): Remote<Relay> {
  return new Remote(() => new Worker(new URL("./relay.ts", import.meta.url), { type: "module" }));
}
