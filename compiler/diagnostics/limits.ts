/** What the compiler refuses to go past. Each is far above what people write, and keeps time, memory and stack bounded. */
export const limits = {
  /** Bytes in one file. Below this, a line and a column each fit the 22 bits that a panic's location gives them. */
  sourceBytes: 4 * 1024 * 1024 - 1,
  /** Tokens in one file. */
  tokens: 1_000_000,
  /** Modules that import one another in a chain. */
  importDepth: 500,
  /** Blocks, brackets, prefix operators, types and patterns inside one another. */
  nesting: 200,
  /** Binary operators in a row, as in a long sum. */
  operatorChain: 10_000,
  /** Calls, members and indexes in a row. */
  postfixChain: 500,
  /** Expressions in one function. Past this, optimising takes a minute and gigabytes, mostly to find the result too large. */
  expressions: 150_000,
  /** Syntax errors in one file, after which the rest of it is not read. */
  syntaxErrors: 100,
} as const;
