// Which code is the program's own, and which is the stdlib's.
import { nodesOf } from "../../check/analysis/walk.ts";
import type { FunctionSymbol, Program } from "../../check/symbols.ts";
import type { TreeNode } from "../../check/tree.ts";
import type { SourceFile, Span } from "../../diagnostics/source.ts";

/** The program's own code, but for what is found by walking it: lambdas, nested functions and variants' constraints. */
export function declaredCode({ modules, classes }: Program): FunctionSymbol[] {
  return [
    ...modules.flatMap((module) => [module.topLevel, ...module.functions, ...module.tests, ...module.benches]),
    ...classes.flatMap(({ methods, fields, constraints }) => [
      ...methods.values(),
      ...fields.flatMap((field) => field.initializer ?? []),
      ...constraints.map(({ check }) => check),
    ]),
  ];
}

/** All of the program's own code. */
export function ownCode(program: Program): ReadonlySet<FunctionSymbol> {
  const seen = new Set(declaredCode(program));
  for (const symbol of seen) {
    for (const node of nodesOf(symbol.body())) {
      const named = codeNamedBy(node);
      if (named && !named.span.file.isStdlib) seen.add(named);
    }
  }
  return seen;
}

export function codeNamedBy(node: TreeNode): FunctionSymbol | undefined {
  switch (node.kind) {
    case "call":
    case "function":
      return node.callee;
    case "lambda":
      return node.code;
    case "variant":
      return node.variant.constraint;
    default:
      return undefined;
  }
}

/** Such as "core/memory". */
export function stdlibModuleOf({ path }: SourceFile): string {
  return path.replace(/^.*?((?:core|std)\/.*)\.mux$/, "$1");
}

export function isInCore({ file }: Span): boolean {
  return file.isStdlib && stdlibModuleOf(file).startsWith("core/");
}
