import type { Explanations } from "./explanation.ts";
import { EXPRESSIONS } from "./expressions.ts";
import { LIMITS } from "./limits.ts";
import { NAMES } from "./names.ts";
import { STATEMENTS } from "./statements.ts";
import { SYNTAX } from "./syntax.ts";
import { WARNINGS } from "./warnings.ts";

export const EXPLANATIONS: Explanations = {
  ...SYNTAX,
  ...NAMES,
  ...EXPRESSIONS,
  ...STATEMENTS,
  ...LIMITS,
  ...WARNINGS,
};
