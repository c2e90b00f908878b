import type { Grants } from "../../runtime/api.ts";
import type { LaunchOptions } from "../../runtime/node/setup.ts";
import { isDirectory, isFile } from "../node/disk.ts";
import { flagsFor, type Phase, setFlags } from "../node/v8-flags.ts";
import { UsageError } from "./failure.ts";

/** What every command that runs code has. */
export interface LimitFlags {
  readonly sandbox?: boolean;
  readonly allowDir?: readonly string[];
  readonly allowNet?: boolean;
  readonly allowRun?: boolean;
  readonly allowEnv?: boolean;
  readonly maxMemory?: number;
  /** In milliseconds. */
  readonly timeout?: number;
  readonly profile?: boolean;
  readonly imports?: string;
}

/** `phase` is "run" if nothing will be built once the program has started. */
export function limitsOf(flags: LimitFlags, phase: Extract<Phase, "test" | "run"> = "test"): LaunchOptions {
  const beforeCompiling = (): void => setFlags([...flagsFor(phase), ...(flags.profile ? flagsFor("profile") : [])]);
  const { maxMemory, timeout: timeoutMs, imports: importsFile } = flags;
  if (importsFile !== undefined && !isFile(importsFile))
    throw new UsageError(`--imports: there is no file '${importsFile}'`);
  return { grants: grantsOf(flags), maxMemory, timeoutMs, importsFile, beforeCompiling };
}

/** Naming one grant means that the others are not wanted, so any `--allow` flag implies `--sandbox`. */
function grantsOf({ sandbox, allowDir, allowNet, allowEnv, allowRun }: LimitFlags): Grants {
  if (!(sandbox || allowDir || allowNet || allowEnv || allowRun))
    return { dirs: true, net: true, env: true, run: true };
  const missing = allowDir?.find((folder) => !isDirectory(folder));
  if (missing !== undefined) throw new UsageError(`--allow-dir: there is no folder '${missing}'`);
  return { dirs: allowDir, net: allowNet, env: allowEnv, run: allowRun };
}
