import { createRequire } from "node:module";
import { zoneOf } from "../core/imports/tz-variable.ts";
import type { System } from "../core/system.ts";
import type { ChannelEnd } from "./channel.ts";
import { nodeCiphers } from "./ciphers.ts";
import type { openStream } from "./files/descriptor-io.ts";
import { DiskFiles } from "./files/disk.ts";
import { NetworkClient } from "./network/client.ts";
import type { Surroundings } from "./setup.ts";
import { sleep } from "./sleep.ts";

/** Without `network`, the program has no sockets. */
export function nodeSystem(
  { args, env, timeZone, folders, access }: Surroundings,
  { stdin, stdout, stderr }: Pick<System, "stdin" | "stdout" | "stderr">,
  network?: ChannelEnd,
  openFile?: typeof openStream,
): System {
  return {
    args,
    env,
    timeZone: zoneOf(timeZone),
    stdin,
    stdout,
    stderr,
    files: new DiskFiles(folders, openFile),
    network: new NetworkClient(network, { ...access, streams: [stdin, stdout, stderr] }),
    ciphers: nodeCiphers(() => createRequire(process.execPath)("node:crypto")),
    sleep,
  };
}
