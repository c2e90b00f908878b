// The order of the passes. This file is data and imports nothing, so the command can read the names without loading
// the optimiser. passes.ts says what each name runs.

/** No build does without these. */
export const REQUIRED_PASSES = [
  "simplify",
  "slice-fates",
  "item-layouts",
  "refcounts",
  "expand",
  "wide-calls",
] as const;

export const OPTIONAL_PASSES = [
  "jump-threading",
  "tail-calls",
  "inline",
  "globals",
  "constant-calls",
  "specialize",
  "scratch-buffers",
  "devirtualize",
  "signatures",
  "unfold-recursion",
  "partial-inline",
  "unroll",
  "reuse",
  "in-place-calls",
  "gvn",
  "forward-lookups",
  "dead-stores",
  "list-promotion",
  "licm",
  "cancel-counts",
  "check-elimination",
  "loop-versioning",
  "vectorize",
  "unroll-and-jam",
  "if-conversion",
  "address-folding",
  "resumable-loops",
  "rotate",
  "state-globals",
] as const;

/** Parts of passes that a step asks for, or of the emitter, and that can be switched off as a pass can. */
export const FEATURES = [
  "merge-start",
  "computed-constants",
  "program-ranges",
  "narrow-lists",
  "borrow-joins",
  "tree-walks",
] as const;

/** Rules within a pass, which apply wherever it runs unless they are switched off. */
export const RULES = [
  "inline-loops",
  "inline-queries",
  "inline-lookups",
  "inline-slow-paths",
  "unroll-searches",
  "unroll-tables",
  "bounded-sums",
  "lists-apart",
  "narrow-rotates",
  "power-divisions",
] as const;

/** What lowering and the emitter add, which can be switched off too. */
const EXTRAS = ["destination-passing", "branch-hints"] as const;

export type PassName = (typeof REQUIRED_PASSES | typeof OPTIONAL_PASSES)[number];
export type Feature = (typeof FEATURES)[number];
export type Rule = (typeof RULES)[number];

export const SWITCHES: readonly string[] = [...OPTIONAL_PASSES, ...FEATURES, ...RULES, ...EXTRAS];

/** "speed" rules out `-Os`, "no-debug" rules out `-g`, and "changed" asks that the step before changed something. */
export type Condition = "speed" | "no-debug" | "changed";

export interface Step {
  readonly pass: PassName;
  readonly only?: readonly Condition[];
  readonly with?: Feature | readonly Feature[];
  /** For a pass over functions: what runs at once on each function that it changed. By default, `simplify`. */
  readonly cleanup?: readonly PassName[];
  /** For a pass over functions: leaves out those that nothing has changed since its last step. */
  readonly skipsUnchanged?: boolean;
}

/** Leaves ownership explicit, and checks and objects still whole: the form that `--emit ir` shows. */
export const OPTIMIZATION: readonly Step[] = [
  // A counted value is a value like any other here, so code may be copied and moved freely.
  { pass: "simplify", cleanup: [] },
  { pass: "jump-threading" },
  { pass: "tail-calls" },
  { pass: "constant-calls", only: ["no-debug"] },
  { pass: "inline", with: "merge-start" },
  { pass: "globals", with: "computed-constants" },
  { pass: "constant-calls", only: ["no-debug"] },
  { pass: "specialize" },
  { pass: "inline", only: ["changed"] },
  { pass: "slice-fates" },
  { pass: "scratch-buffers", only: ["speed"] },
  { pass: "signatures" },
  { pass: "devirtualize", only: ["speed", "no-debug"] },
  { pass: "tail-calls" },
  { pass: "item-layouts", with: ["program-ranges", "narrow-lists"] },
  { pass: "unfold-recursion", only: ["speed", "no-debug"] },
  { pass: "partial-inline", only: ["speed", "no-debug"] },
  { pass: "unroll", only: ["speed", "no-debug"] },

  // From here on every retain and release is an instruction, and a pass must keep them balanced.
  { pass: "refcounts", with: ["borrow-joins", "tree-walks"] },
  { pass: "reuse", only: ["speed"] },
  { pass: "gvn" },
  { pass: "forward-lookups", cleanup: ["simplify", "gvn", "simplify"] },
  { pass: "in-place-calls", only: ["speed", "no-debug"] },
  { pass: "dead-stores", cleanup: [] },
  { pass: "list-promotion", only: ["speed", "no-debug"] },
  { pass: "licm" },
  { pass: "gvn", skipsUnchanged: true },
  { pass: "cancel-counts", cleanup: ["dead-stores", "gvn", "simplify"] },
  { pass: "check-elimination" },
  { pass: "loop-versioning", only: ["speed"], cleanup: ["simplify", "gvn", "check-elimination", "simplify"] },
  { pass: "vectorize", only: ["speed"] },
  { pass: "unroll-and-jam", only: ["speed", "no-debug"] },
];

/** Leaves only what WebAssembly has. */
export const EMISSION: readonly Step[] = [
  { pass: "if-conversion" },
  { pass: "expand" },
  { pass: "simplify", cleanup: [] },
  { pass: "inline" },
  { pass: "signatures" },
  { pass: "address-folding" },
  { pass: "resumable-loops", only: ["speed", "no-debug"] },
  { pass: "rotate", only: ["speed", "no-debug"] },
  { pass: "state-globals", only: ["speed", "no-debug"] },
  { pass: "wide-calls" },
];
