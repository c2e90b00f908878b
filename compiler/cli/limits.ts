import fs from "node:fs";
import type { Grants } from "../../runtime/api.ts";
import type { LaunchOptions } from "../../runtime/node/setup.ts";
import { UsageError } from "./failure.ts";

/** What every command that runs code has. */
export interface LimitFlags {
  readonly sandbox?: boolean;
  readonly allowDir?: readonly string[];
  readonly allowNet?: boolean;
  readonly allowEnv?: boolean;
  readonly maxMemory?: number;
  /** In milliseconds. */
  readonly timeout?: number;
}

export function limitsOf(flags: LimitFlags): LaunchOptions {
  return { grants: grantsOf(flags), maxMemory: flags.maxMemory, timeoutMs: flags.timeout };
}

/** Naming one grant means that the others are not wanted, so any `--allow` flag implies `--sandbox`. */
function grantsOf({ sandbox, allowDir, allowNet, allowEnv }: LimitFlags): Grants {
  if (!(sandbox || allowDir || allowNet || allowEnv)) return { dirs: true, net: true, env: true };
  const missing = allowDir?.find((folder) => !fs.existsSync(folder) || !fs.statSync(folder).isDirectory());
  if (missing !== undefined) throw new UsageError(`--allow-dir: there is no folder '${missing}'`);
  return { dirs: allowDir, net: allowNet, env: allowEnv };
}
