// Whether a program has views: strings or lists that lie in the buffer of another. One that has none gets no code for
// them. Only the program's own code is read, so the stdlib's slices are views only where the program's are.
import { bindsRest, nodesOf } from "../../check/analysis/walk.ts";
import type { FunctionSymbol, Program } from "../../check/symbols.ts";
import type { Expression, ExpressionOf, TreeNode } from "../../check/tree.ts";
import { cached } from "../../support/memo.ts";
import { isString, startOf } from "./nodes.ts";
import { ownCode } from "./own-code.ts";
import { isSame, isUpdate, PLAIN_KINDS } from "./sameness.ts";

export interface Slicing {
  readonly hasListViews: boolean;
  readonly hasStringViews: boolean;
  /** The right operands of `+` on strings that are worth putting the left one in front of, which takes a view. */
  readonly growingInFront: ReadonlySet<Expression>;
}

const answers = new WeakMap<Program, Slicing>();

export function slicingOf(program: Program): Slicing {
  return cached(answers, program, () => findSlicing(program));
}

function findSlicing(program: Program): Slicing {
  const bodies = new Map([...ownCode(program)].map((symbol) => [symbol, nodesOf(symbol.body())]));
  const nodes = [...bodies.values()].flat();
  const repeated = repeatedFunctions(bodies);
  const growingInFront = new Set(
    [...bodies].flatMap(([symbol, body]) => (repeated.has(symbol) ? rightOperandsIn(body) : storedBack(body))),
  );
  const unmade = new Set(nodes.map(sliceReadBy));
  const slices = nodes.filter((node) => node.kind === "slice").filter((node) => !unmade.has(node));
  return {
    hasListViews:
      slices.some((node) => !isString(node)) || nodes.some((node) => node.kind === "match" && bindsRest(node)),
    hasStringViews: slices.some(isString) || growingInFront.size > 0,
    growingInFront,
  };
}

/** The slice of a string that a node only compares or reads as a number, before anything can change its source. */
export function sliceReadBy(node: TreeNode): ExpressionOf<"slice"> | undefined {
  if (node.kind === "call") return node.callee.name === "to_int" ? asStringSlice(node.receiver) : undefined;
  if (node.kind !== "compare" || (node.operator !== "==" && node.operator !== "!=")) return undefined;
  const left = asStringSlice(node.left);
  return left && nodesOf([node.right]).every(({ kind }) => PLAIN_KINDS.has(kind)) ? left : asStringSlice(node.right);
}

export function asStringSlice(node: Expression | undefined): ExpressionOf<"slice"> | undefined {
  return node?.kind === "slice" && isString(node) ? node : undefined;
}

/** Those that may be given their own result: by calling themselves, or as in `s = wrap(s)`. */
function repeatedFunctions(bodies: ReadonlyMap<FunctionSymbol, readonly TreeNode[]>): Set<FunctionSymbol> {
  const repeated = new Set<FunctionSymbol>();
  for (const [symbol, body] of bodies) {
    for (const node of body) {
      if (node.kind === "call" && node.callee === symbol) repeated.add(symbol);
      if (node.kind !== "assign" || !isString(node.target)) continue;
      for (const part of nodesOf([node.value])) {
        if (part.kind === "call" && part.args.some((arg) => isSame(arg, node.target))) repeated.add(part.callee);
      }
    }
  }
  return repeated;
}

/** The places, and the results of the program's own functions, that stand to the right of a `+` on strings. */
function rightOperandsIn(nodes: readonly TreeNode[]): Expression[] {
  const mayBeLong = (node: Expression): boolean =>
    node.kind === "call" ? !node.callee.span.file.isStdlib : startOf(node) !== undefined;
  return nodes.flatMap((node) =>
    node.kind === "arithmetic" && isString(node) && mayBeLong(node.right) ? [node.right] : [],
  );
}

/** The `s` of `s = "a" + s`, or of `auto t = "a" + s` where `s` is assigned too. */
function storedBack(body: readonly TreeNode[]): Expression[] {
  const stores = body.filter((node) => (node.kind === "assign" ? !isUpdate(node) : node.kind === "declare"));
  const targets = stores.flatMap((node) => (node.kind === "assign" && isString(node.target) ? [node.target] : []));
  if (targets.length === 0) return [];
  return rightOperandsIn(nodesOf(stores)).filter((operand) => targets.some((target) => isSame(operand, target)));
}
