import type { FileSystem, System } from "../core/system.ts";
import { browserNetwork } from "./network.ts";
import { sleep } from "./sleep.ts";

export interface Surroundings extends Pick<System, "args" | "env" | "stdin" | "stdout" | "stderr"> {
  readonly files: FileSystem;
  /** Whether HTTP requests are granted. */
  readonly net: boolean;
  /** What a URL that is only a path is relative to. */
  readonly baseUrl?: string;
  /** Called before the thread sleeps or waits for a server. */
  beforeBlocking?(): void;
}

/** A system that does all its work on the calling thread, be that a page's or a worker's. */
export function browserSystem({ net, baseUrl, beforeBlocking = (): void => {}, ...rest }: Surroundings): System {
  const pause = (milliseconds: number): void => {
    if (milliseconds <= 0) return;
    beforeBlocking();
    sleep(milliseconds);
  };
  return { ...rest, sleep: pause, network: browserNetwork({ isGranted: net, baseUrl, beforeBlocking, sleep: pause }) };
}
