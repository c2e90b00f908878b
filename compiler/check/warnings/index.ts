// Warnings for code that runs, but not as its writer meant. They look at a program without errors, and each would
// rather miss a slip than fire on sound code.
import { writtenNodesOf } from "../analysis/walk.ts";
import type { Checker } from "../site.ts";
import { warnOfBrokenDefaults } from "./broken-defaults.ts";
import { warnOfDroppedValues } from "./dropped-values.ts";
import { warnOfLostChanges } from "./lost-changes.ts";
import { warnOfMissingElements } from "./missing-elements.ts";
import { warnOfPlaceholders } from "./placeholders.ts";
import type { Warning } from "./warning.ts";

const WARNINGS: readonly Warning[] = [
  warnOfLostChanges,
  warnOfDroppedValues,
  warnOfPlaceholders,
  warnOfBrokenDefaults,
  warnOfMissingElements,
];

export function warnOfSlips(checker: Checker): void {
  const bodies = checker.bodies.map((body) => ({ ...body, nodes: writtenNodesOf(body.statements) }));
  for (const warn of WARNINGS) warn(checker, bodies);
}
