// What users see of the plugins. It imports nothing, so that their types need no other bundler's.

export interface MuxOptions {
  /** "speed" by default. "none" builds fastest. */
  readonly optimize?: "speed" | "size" | "none";
  /** What integer overflow does. "panic" by default. */
  readonly overflow?: "panic" | "wrap";
  /** What ints come out as. "bigint" by default. */
  readonly int?: "bigint" | "number";
  /** What lists of floats and of ints come out as. "array" by default. */
  readonly lists?: "array" | "typed";
  /** As `-g`: function names, a source map, and call stacks in panics. */
  readonly debug?: boolean;
  /** Whether to write NAME.mux.d.ts beside each imported file. By default, if the project has a tsconfig.json. */
  readonly declarations?: boolean;
}

/** A plugin of webpack or Rspack. */
export interface CompilerPlugin {
  apply(compiler: object): void;
}
