// Whether a program can start a thread. One that cannot gets no scheduler, and no call of its counts as yielding.
import type { FunctionSymbol, Program } from "../../check/symbols.ts";
import { declaredCode, nodesOf, type TreeNode } from "./nodes.ts";

const answers = new WeakMap<Program, boolean>();

export function spawns(program: Program): boolean {
  const answer = answers.get(program) ?? mentionsSpawn(program);
  answers.set(program, answer);
  return answer;
}

/** The library never spawns by itself, so only the program's own code is read. */
function mentionsSpawn(program: Program): boolean {
  const seen = new Set(declaredCode(program));
  for (const symbol of seen) {
    for (const node of nodesOf(symbol.body())) {
      const named = codeNamedBy(node);
      if (named?.attributes.has("spawns")) return true;
      if (named && !named.span.file.isLibrary) seen.add(named);
    }
  }
  return false;
}

function codeNamedBy(node: TreeNode): FunctionSymbol | undefined {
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
