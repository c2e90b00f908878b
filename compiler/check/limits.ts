/** What the checker refuses to go past. Each is far above what people write. */
export const checkLimits = {
  /** Tests in the decision tree of one match, beyond those that its patterns spell out. */
  matchSteps: 200_000,
  /** Tests on one path through a match. */
  matchDepth: 1_000,
  /** Names in one type, once its type arguments are filled in. */
  typeSize: 1_000,
  /** Expressions inside one another, the links of call chains included. */
  expressionDepth: 1_100,
  /** Parameters and local variables in scope at once. */
  variables: 3_000,
  /** Unknown names in one run for which a fix is looked for. */
  suggestions: 200,
} as const;

export const TYPE_TOO_LARGE = {
  message: `the type of this value has more than ${checkLimits.typeSize} parts`,
  help: "declare a class or an enum for some of them",
} as const;
