// Checks one of the program's files.
import { type Span, textOf } from "../diagnostics/source.ts";
import type { Module, ModuleGraph } from "../modules/graph.ts";
import { lazy } from "../support/memo.ts";
import type * as ast from "../syntax/ast.ts";
import { checkFunctionBody, checkTopLevel } from "./bodies/routines.ts";
import { codes } from "./codes.ts";
import { Routine } from "./declarations/routine.ts";
import { Scope } from "./names/scope.ts";
import { type Checker, Site } from "./site.ts";
import type { CheckedModule, FunctionSymbol } from "./symbols.ts";
import { isPrimitive } from "./types.ts";
import { isError } from "./typing/shapes.ts";

export type Blocks = "tests" | "benches" | "all";

/** Gives the modules that were checked whole. Only a focus leaves any out. */
export function checkModules(checker: Checker, { modules, entry }: ModuleGraph, blocks?: Blocks): CheckedModule[] {
  return modules.flatMap((module) => {
    if (!checker.focused?.mayPutOff(module.file.source.path))
      return checkModule(checker, module, module === entry, blocks);
    checker.modules.add(
      module,
      lazy(() => declareModule(checker, module).scope),
    );
    return [];
  });
}

/** Checks its top level, which gives it its names. */
function declareModule(checker: Checker, module: Module): { readonly scope: Scope; readonly topLevel: Routine } {
  const { source, statements, mayHaveLostAnyName } = module.file;
  const scope = new Scope(source, checker.stdlib.prelude(false), statements);
  scope.damaged = mayHaveLostAnyName;
  checker.modules.add(module, () => scope);
  const name = { text: "top level", span: { file: source, start: 0, end: 0 } };
  const topLevel = new Routine(name, {
    body: (routine) => checkTopLevel(new Site(checker, scope, routine), routine, statements),
  });
  topLevel.body();
  return { scope, topLevel };
}

function checkModule(checker: Checker, module: Module, isEntry: boolean, blocks?: Blocks): CheckedModule {
  const { source, statements } = module.file;
  const { scope, topLevel } = declareModule(checker, module);
  const blocksOf = (kind: "test" | "bench", isWanted: boolean): Routine[] =>
    statements.flatMap((node) =>
      isEntry && isWanted && node.kind === kind ? checkTitledBlock(checker, scope, node) : [],
    );
  const tests = blocksOf("test", blocks === "all" || blocks === "tests");
  const benches = blocksOf("bench", blocks === "all" || blocks === "benches");
  checkTitlesDiffer(checker, benches);
  runPending(checker);
  shareGlobals(checker, scope, isEntry);
  const functions = [...scope.own.values()].filter((entity) => entity.kind === "function");
  const classes = checker.classes.filter((each) => each.span.file === source && scope.own.get(each.name) === each);
  return { path: source.path, topLevel, functions, classes, tests, benches };
}

function checkTitledBlock(
  checker: Checker,
  scope: Scope,
  { title, titleSpan, body }: ast.StatementOf<"test" | "bench">,
): Routine {
  const signature = { constraints: [], damaged: false };
  const block = new Routine(
    { text: title, span: titleSpan },
    { body: (routine) => checkFunctionBody(new Site(checker, scope, routine), routine, signature, body) },
  );
  block.body();
  return block;
}

/** Notes the globals that code outside this run may read: an importer's, or that of a block which was skipped. */
function shareGlobals({ findings }: Checker, scope: Scope, isEntry: boolean): void {
  const blocks = scope.statements.filter(({ kind }) => kind === "test" || kind === "bench");
  const words = new Set(blocks.flatMap(({ span }) => textOf(span).match(/\w+/g) ?? []));
  for (const entity of scope.own.values()) {
    if (entity.kind === "variable" && (!isEntry || words.has(entity.name))) findings.captured.push(entity);
  }
}

/** A saved baseline knows a benchmark by its title. */
function checkTitlesDiffer({ diagnostics }: Checker, benches: readonly Routine[]): void {
  const seen = new Map<string, Span>();
  for (const { name, span } of benches) {
    const first = seen.get(name);
    seen.set(name, first ?? span);
    if (!first) continue;
    const labels = [{ span: first, message: "first used here" }];
    diagnostics.error(codes.duplicateName, span, "two benchmarks have this title", "give each its own", labels);
  }
}

/** The list grows as bodies turn up nested declarations, or calls of what a focus had left out. */
export function runPending(checker: Checker): void {
  const { pending, focused } = checker;
  do {
    for (const check of pending) check();
    pending.length = 0;
    for (const check of focused?.takeNeeded(checker) ?? []) pending.push(check);
  } while (pending.length > 0);
}

export function findMain({ diagnostics }: Checker, entry: CheckedModule | undefined): FunctionSymbol | undefined {
  const main = entry?.functions.find(({ name, extern }) => name === "main" && !extern);
  if (!main || isError(main.result)) return undefined;
  if (main.params.length === 0 && main.typeParameters.length === 0 && isPrimitive(main.result, "void")) return main;
  const help = "declare it as 'func main() returns void'; 'env.args()' and 'env.exit(status)' are in std.env";
  diagnostics.warning(codes.mainNotRun, main.span, "this 'main' is not run when the program starts", help);
  return undefined;
}
