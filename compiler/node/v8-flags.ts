// V8's flags belong to the whole process and change between releases: an unknown one prints an error, and a wrong
// one can abort the process. So only the command sets any, and only those in this table.
import { setFlagsFromString } from "node:v8";

/** By default V8 optimises much of the compiler on other cores, though only the busiest code repays it. */
const LATE_SCRIPT_TIERING = "--interrupt-budget=500000";
/** Newer versions of V8 leave a function in baseline code for several times as long. */
const PROMPT_WASM_TIERING = "--wasm-tiering-budget=2000000";
/** V8 cannot move a running call on to optimised code, so this starts it there. It is never undone. */
const NO_BASELINE = ["--no-liftoff", "--no-wasm-lazy-compilation"];
/** A profile gives an inlined function's time to its caller. A limit, because `--no-wasm-inlining` can abort Node 26. */
const NO_INLINING = "--wasm-inlining-max-size=0";

/** What the process is about to do: build a module, run one between builds, run its last one, or also profile that. */
export type Phase = "build" | "test" | "run" | "profile";

const COMMON = { build: [], test: [PROMPT_WASM_TIERING], run: NO_BASELINE, profile: [] };

/** By the versions of Node and of its V8. scripts/check-nodes.mjs tests each row. */
const TESTED: Readonly<Record<string, Readonly<Record<Phase, readonly string[]>>>> = {
  "20 11.3": { ...COMMON, build: [LATE_SCRIPT_TIERING] },
  "22 12.4": COMMON,
  "24 13.6": { ...COMMON, profile: [NO_INLINING] },
  // This V8 aborts if the baseline compiler is switched off after it has started, with or without its inliner.
  "26 14.6": { ...COMMON, run: [PROMPT_WASM_TIERING], profile: [NO_INLINING] },
};

let ownsProcess = false;

/** Only the command's entry calls this. The Vite plugin shares its code, and runs in its user's process. */
export function claimProcess(): void {
  ownsProcess = true;
}

/** None if the user has started Node with flags for WebAssembly. */
export function flagsFor(phase: Phase): readonly string[] {
  if (!ownsProcess || process.execArgv.some((word) => /^--.*(liftoff|wasm)/.test(word))) return [];
  const { node, v8 } = process.versions;
  return TESTED[`${node.split(".")[0]} ${v8.split(".", 2).join(".")}`]?.[phase] ?? [];
}

export function setFlags(flags: readonly string[]): void {
  for (const flag of flags) setFlagsFromString(flag);
}
