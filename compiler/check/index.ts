// Names, types, flow and exhaustiveness: from the syntax trees of a program to its typed tree.
import { Diagnostics } from "../diagnostics/diagnostic.ts";
import type { ModuleGraph } from "../modules/graph.ts";
import { lazy } from "../support/memo.ts";
import { checkBounds, meetsBound } from "./analysis/bounds.ts";
import { checkContainment } from "./analysis/containment.ts";
import { checkInstantiations } from "./analysis/instantiation.ts";
import { checkChanges, inferMutation } from "./analysis/mutation.ts";
import { type Attempt, chooseEdition } from "./editions/choice.ts";
import type { Edition } from "./editions/edition.ts";
import { Findings } from "./findings.ts";
import { type Focus, Focused } from "./focus.ts";
import { checkLimits } from "./limits.ts";
import { checkGenericMatches } from "./matching/generic.ts";
import { type Blocks, checkModules, findMain, runPending } from "./module.ts";
import { ProgramModules } from "./names/imports.ts";
import { Stdlib } from "./names/stdlib.ts";
import { treeOf } from "./names/stdlib-index.ts";
import type { Checker } from "./site.ts";
import { buildIndex } from "./source-index.ts";
import type { Program } from "./symbols.ts";
import { findMethod } from "./typing/members.ts";
import { warnOfSlips } from "./warnings/index.ts";

export interface CheckOptions {
  /** Which of the entry file's `test` and `bench` blocks to check. Without this they are skipped. */
  readonly blocks?: Blocks;
  /** Without this, the program's own text decides. */
  readonly edition?: Edition;
  /** For an editor. The program is then never fit to be lowered. */
  readonly focus?: Focus;
}

/** Always gives a typed tree. It may be lowered only if `diagnostics` has no error afterwards. */
export function checkProgram(graph: ModuleGraph, diagnostics: Diagnostics, options: CheckOptions = {}): Program {
  const { edition } = options;
  if (edition) return checkAs(edition, graph, diagnostics, options).program;
  const choice = chooseEdition(graph, (each) => checkAs(each, graph, diagnostics.copy(), options));
  for (const diagnostic of choice.diagnostics) diagnostics.add(diagnostic);
  return choice.chosen.program;
}

function checkAs(
  edition: Edition,
  graph: ModuleGraph,
  diagnostics: Diagnostics,
  { blocks, focus }: CheckOptions,
): Attempt & { readonly program: Program } {
  const checker = createChecker(diagnostics, edition, false, focus);
  const modules = checkModules(checker, graph, blocks);
  const main = findMain(checker, modules.at(-1));
  if (!focus?.hasCursor) analyze(checker);

  const { stdlib, classes } = checker;
  checker.isFinished = !diagnostics.hasErrors && !focus;
  const program: Program = {
    edition,
    modules,
    main,
    cursor: checker.focused?.context,
    index: lazy(() => buildIndex(checker.findings.names, checker.bodies)),
    bodies: checker.bodies,
    classes,
    findMethod: (receiver, name) => findMethod(stdlib, receiver, name),
    meets: (type, bound) => meetsBound(stdlib, type, bound),
    stdlibFunctions: (path) => stdlib.functions(path),
  };
  return { edition, diagnostics, names: checker.findings.names, isEditionFelt: stdlib.isEditionFelt, program };
}

/** Checks every declaration and body of the stdlib, which a program's check takes on trust. */
export function checkStdlib(edition: Edition): Diagnostics {
  const checker = createChecker(new Diagnostics(), edition, true);
  for (const path of [...treeOf("core"), ...treeOf("std")]) checker.stdlib.module(path);
  runPending(checker);
  analyze(checker);
  return checker.diagnostics;
}

function createChecker(diagnostics: Diagnostics, edition: Edition, auditsStdlib: boolean, focus?: Focus): Checker {
  const checker: Checker = {
    diagnostics,
    auditsStdlib,
    focused: focus && new Focused(focus),
    isFinished: false,
    suggestionsLeft: focus?.hasCursor ? 0 : checkLimits.suggestions,
    findings: new Findings(),
    stdlib: new Stdlib(edition, () => checker),
    modules: new ProgramModules(),
    declared: new Map(),
    pending: [],
    classes: [],
    variantNames: new Set(),
    bodies: [],
    implementations: [],
  };
  return checker;
}

/** The checks that need every body. */
function analyze(checker: Checker): void {
  const { findings, diagnostics } = checker;
  for (const check of findings.deferred) check();
  checkContainment(checker);
  const endless = checkInstantiations(findings.instantiations, diagnostics);
  const written = findings.instantiations.length;
  checkBounds(checker, endless);
  // A call through a bound can close a cycle too.
  if (endless.size === 0 && findings.instantiations.length > written)
    checkInstantiations(findings.instantiations, diagnostics);
  if (!diagnostics.hasErrors) checkGenericMatches(checker);
  inferMutation(checker);
  checkChanges(checker);
  for (const diagnostic of findings.diagnostics) diagnostics.add(diagnostic);
  // Code with an error may have lost the very parts that make it sound.
  if (!diagnostics.hasErrors) warnOfSlips(checker);
}
