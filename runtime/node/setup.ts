import type { RunOptions } from "../api.ts";
import {
  callsExterns,
  checkFormat,
  limitMemory,
  startsProcesses,
  usesDatabases,
  usesNetwork,
} from "../core/module-format.ts";
import { type GrantedFolder, grantFolder } from "./files/sandbox.ts";

export interface LaunchOptions extends Omit<RunOptions, "stdin" | "stdout" | "stderr"> {
  /** The command's moment to choose V8's flags. */
  readonly beforeCompiling?: () => void;
  /** The path of a JavaScript module that exports the extern functions. */
  readonly importsFile?: string;
}

/** What a program finds around it, as data that can go to another thread. */
export interface Surroundings {
  readonly args: readonly string[];
  readonly env: Readonly<Record<string, string | undefined>>;
  readonly timeZone: string | undefined;
  readonly folders: readonly GrantedFolder[] | "all";
  readonly access: { readonly net: boolean; readonly run: boolean };
  readonly maxMemory: number | undefined;
  readonly needsDatabases: boolean;
  readonly needsImports: boolean;
}

export interface Setup {
  /** With the memory limit in it. */
  readonly wasm: Uint8Array;
  readonly surroundings: Surroundings;
  /** Child processes count as sockets. */
  readonly needsSockets: boolean;
}

/** Checks the module, and turns grants into what they give. */
export function setUp(bytes: Uint8Array, { args = [], grants = {}, maxMemory }: LaunchOptions): Setup {
  checkFormat(bytes);
  return {
    wasm: maxMemory === undefined ? bytes : limitMemory(bytes, maxMemory),
    surroundings: {
      args,
      env: grants.env === true ? { ...process.env } : grants.env || {},
      timeZone: process.env.TZ,
      folders: grants.dirs === true ? "all" : (grants.dirs || []).map(grantFolder),
      access: { net: grants.net === true, run: grants.run === true },
      maxMemory,
      needsDatabases: usesDatabases(bytes),
      needsImports: callsExterns(bytes),
    },
    needsSockets: (grants.net === true && usesNetwork(bytes)) || (grants.run === true && startsProcesses(bytes)),
  };
}
