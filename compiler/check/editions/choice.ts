// Finds the edition that a program was written for. docs/guides/migrating.md states the rules.
import type { Diagnostic, Diagnostics } from "../../diagnostics/diagnostic.ts";
import type { ModuleGraph } from "../../modules/graph.ts";
import { lazy } from "../../support/memo.ts";
import { codes } from "../codes.ts";
import type { ResolvedName } from "../findings.ts";
import type { Attributes } from "../symbols.ts";
import { type Edition, isNew, isNewPath } from "./edition.ts";

/** What came of checking a program in one edition. */
export interface Attempt {
  readonly edition: Edition;
  readonly diagnostics: Diagnostics;
  readonly names: readonly ResolvedName[];
  /** Whether the check met anything that the other edition has differently. */
  readonly isEditionFelt: boolean;
}

const HOW_TO_CHOOSE = `choose with '--edition', or "edition" in mux-project.json`;

export function chooseEdition<Checked extends Attempt>(
  graph: ModuleGraph,
  check: (edition: Edition) => Checked,
): { readonly chosen: Checked; readonly diagnostics: readonly Diagnostic[] } {
  const older = lazy(() => check("0.10"));
  const newer = lazy(() => check("0.14"));
  const take = (chosen: Checked, diagnostics = chosen.diagnostics.sorted()) => ({ chosen, diagnostics });
  const isPlainlyNew = importsNewModule(graph);

  if (!isPlainlyNew && (passes(older()) ? !usesNewName(older()) : !older().isEditionFelt)) return take(older());
  if (passes(newer())) {
    const warning = warningOfDifference(newer());
    return take(newer(), [...newer().diagnostics.sorted(), ...(warning && passes(older()) ? [warning] : [])]);
  }
  if (!newer().isEditionFelt) return take(newer());
  if (passes(older())) return take(older());

  const surplus = newer().diagnostics.errorCount - older().diagnostics.errorCount;
  const isNewer = surplus < 0 || (surplus === 0 && (isPlainlyNew || usesNewName(newer())));
  const [chosen, other] = isNewer ? [newer(), older()] : [older(), newer()];
  return take(chosen, withEditionInHelp(chosen, other));
}

function passes({ diagnostics }: Attempt): boolean {
  return !diagnostics.hasErrors;
}

function usesNewName({ names }: Attempt): boolean {
  return names.some(({ symbol }) => isNew(symbol));
}

/** Saves such a program the check as 0.10. */
function importsNewModule({ modules }: ModuleGraph): boolean {
  return modules.some(({ imports }) =>
    [...imports].some(([{ path }, { kind }]) => kind === "stdlib" && isNewPath(path.map(({ text }) => text).join("/"))),
  );
}

/** For the first name whose types are the same in both editions, but not its behaviour. */
function warningOfDifference({ names }: Attempt): Diagnostic | undefined {
  const marks = lazy(() => new Set(names.flatMap(({ symbol }) => [...(attributesOf(symbol)?.keys() ?? [])])));
  for (const { span, symbol } of names) {
    const [difference, companion] = attributesOf(symbol)?.get("differs") ?? [];
    if (difference === undefined || (companion !== undefined && !marks().has(companion))) continue;
    const message = `this program fits both editions and is built as 0.14, where ${difference}`;
    return { severity: "warning", code: codes.editionMatters, span, message, help: HOW_TO_CHOOSE };
  }
  return undefined;
}

function attributesOf(symbol: ResolvedName["symbol"]): Attributes | undefined {
  return "attributes" in symbol ? symbol.attributes : undefined;
}

/** The edition bears on an error that the other edition does not have. */
function withEditionInHelp({ edition, diagnostics }: Attempt, other: Attempt): Diagnostic[] {
  const note = `the program was checked as edition ${edition}: ${HOW_TO_CHOOSE}`;
  return diagnostics.sorted().map((diagnostic) => {
    if (diagnostic.severity !== "error" || other.diagnostics.has(diagnostic)) return diagnostic;
    return { ...diagnostic, help: diagnostic.help ? `${diagnostic.help}; ${note}` : note };
  });
}
