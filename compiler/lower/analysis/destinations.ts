// Destination passing: a function that builds a string can append it to its caller's text, so that no string of its own
// is made, copied and freed. Its second instance takes that text as a last parameter, and returns `text + result`:
//
//   func row(list<string> cells) returns string {      func row(list<string> cells, string text) returns string {
//       auto line = "|"                                    auto line = text + "|"
//       for cell in cells { line += wide(cell) }     →     for cell in cells { line = wide(cell, line) }
//       return line + "\n"                                 return line + "\n"
//   }                                                  }
//
// Invariant: each result starts with exactly one of the function's `starts`, and nothing reads the value of one but to
// append to it and return it. So putting the text in front of each puts it in front of the result, and shows nowhere else.
import { nodesOf } from "../../check/analysis/walk.ts";
import type { FunctionSymbol, Program, Variable } from "../../check/symbols.ts";
import type { Block, Expression, ExpressionOf, TreeNode } from "../../check/tree.ts";
import { isPrimitive } from "../../check/types.ts";
import { type GraphNode, TransitiveClosure } from "../../ir/transitive.ts";
import { cached } from "../../support/memo.ts";
import { isString, termsOf } from "./nodes.ts";
import { ownCode } from "./own-code.ts";
import { isUpdate } from "./sameness.ts";
import { slicingOf } from "./slicing.ts";

/** In nodes. A larger function is not compiled twice. */
const MAX_COPIED = 400;

/** Some result is put together. */
const BUILDS = 1n;
/** Some result may be a long string that grows where it lies, which a destination would have to copy. */
const EXTENDS = 2n;
/** Some result may be a string that is only handed on. */
const HANDS_ON = 4n;

interface Results {
  readonly nodes: readonly TreeNode[];
  readonly starts: ReadonlySet<Expression>;
  readonly hasBuilder: boolean;
}

export class Destinations {
  private readonly results = new Map<FunctionSymbol, Results>();
  private readonly traits = new TransitiveClosure<FunctionSymbol>((symbol) => this.describe(symbol));
  private concatenated: ReadonlySet<FunctionSymbol | undefined> | undefined;

  constructor(private readonly program: Program) {}

  startsOf(symbol: FunctionSymbol): ReadonlySet<Expression> {
    return this.resultsOf(symbol).starts;
  }

  /** `isCopied` says that the call's result would be copied in any case, and not extended where it lies. */
  takesOne(node: Expression, isCopied: boolean): node is ExpressionOf<"call"> {
    const callee = textFunctionOf(node);
    if (!callee) return false;
    const traits = this.traits.bitsOf(callee);
    if (!(traits & BUILDS) || (traits & EXTENDS && !isCopied)) return false;
    return traits === BUILDS || this.resultsOf(callee).nodes.length <= MAX_COPIED;
  }

  /** Whether even a call that has no destination is given an empty one, so that one instance serves all calls. */
  alwaysTakesOne(node: Expression): boolean {
    const callee = textFunctionOf(node);
    if (!callee || this.traits.bitsOf(callee) !== BUILDS) return false;
    this.concatenated ??= new Set(
      [...ownCode(this.program)].flatMap((symbol) => nodesOf(symbol.body()).flatMap(appendedBy).map(textFunctionOf)),
    );
    return this.concatenated.has(callee);
  }

  private resultsOf(symbol: FunctionSymbol): Results {
    return cached(this.results, symbol, () => findResults(symbol));
  }

  private describe(symbol: FunctionSymbol): GraphNode<FunctionSymbol> {
    const { nodes, starts, hasBuilder } = this.resultsOf(symbol);
    const { growingInFront } = slicingOf(this.program);
    const own = new Set(nodes.flatMap((node) => (node.kind === "declare" ? [node.variable] : [])));
    const mayBeMoved = (node: TreeNode): boolean =>
      node.kind === "variable"
        ? isString(node) && (node.variable.storage === "parameter" || own.has(node.variable))
        : node.kind === "apply" || node.kind === "dispatch" || (node.kind === "call" && !isStdlibCall(node));
    let bits = hasBuilder ? BUILDS : 0n;
    const edges: FunctionSymbol[] = [];
    for (const terms of [...starts].map(termsOf)) {
      if (terms.length > 1 || isShortText(terms[0])) bits |= BUILDS;
      else if (terms[0].kind !== "literal" && !textFunctionOf(terms[0])) bits |= HANDS_ON;
      for (const term of terms.filter((each, index) => index === 0 || growingInFront.has(each))) {
        const callee = textFunctionOf(term);
        if (callee) edges.push(callee);
        else if (!isShortText(term) && nodesOf([term]).some(mayBeMoved)) bits |= EXTENDS;
      }
    }
    return { bits, edges };
  }
}

function isStdlibCall({ callee }: ExpressionOf<"call">): boolean {
  return callee.span.file.isStdlib;
}

/** The text of a number or a char, perhaps padded. */
function isShortText(node: Expression): boolean {
  if (node.kind !== "call" || !node.receiver || !isStdlibCall(node)) return false;
  if (node.callee.name.includes("pad_")) return isShortText(node.receiver);
  const { type } = node.receiver;
  return node.callee.name === "to_string" && (isPrimitive(type, "int") || isPrimitive(type, "char"));
}

function textFunctionOf(node: Expression): FunctionSymbol | undefined {
  if (node.kind !== "call" || isStdlibCall(node) || node.callee.extern) return undefined;
  return isPrimitive(node.callee.result, "string") ? node.callee : undefined;
}

function appendedBy(node: TreeNode): Expression[] {
  if (node.kind === "arithmetic") return [node.left, node.right];
  return node.kind === "assign" && node.operator ? [node.value] : [];
}

/** What is returned, looking into each branch of an `if` or a `match`. */
function returnedIn(nodes: readonly TreeNode[]): Expression[] {
  const values = nodes.flatMap((node) => (node.kind === "return" && node.value ? [node.value] : []));
  const returned: Expression[] = [];
  for (const value of values) {
    if (value.kind === "if" || value.kind === "match") {
      for (const body of blocksRunOnceBy(value)) if (body.value) values.push(body.value);
    } else if (isString(value)) returned.push(value);
  }
  return returned;
}

function blocksRunOnceBy(node: TreeNode): Block[] {
  if (node.kind === "match") return node.arms.map(({ body }) => body);
  if (node.kind === "if")
    return [...node.branches.map(({ body }) => body), ...(node.otherwise ? [node.otherwise] : [])];
  return node.kind === "block" ? [node.body] : [];
}

function findResults(symbol: FunctionSymbol): Results {
  const nodes = nodesOf(symbol.body());
  const returned = returnedIn(nodes);
  const starts = new Set(returned);
  const heads = new Set(returned.map((value) => variableOf(termsOf(value)[0])));
  let hasBuilder = false;
  for (const { statements, value } of [
    { statements: symbol.body(), value: undefined },
    ...nodes.flatMap(blocksRunOnceBy),
  ]) {
    // Past the end of any other scope, the destination would be needed again.
    if (value ? !starts.has(value) : statements.at(-1)?.kind !== "return") continue;
    for (const [index, each] of statements.entries()) {
      if (each.kind !== "declare" || !each.value || !heads.has(each.variable)) continue;
      const rest = nodesOf([...statements.slice(index + 1), ...(value ? [value] : [])]);
      const results = [...returnedIn(rest), ...(value ? [value] : [])];
      if (!isBuilder(each.variable, rest, results)) continue;
      for (const result of results) starts.delete(result);
      starts.add(each.value);
      hasBuilder = true;
      break;
    }
  }
  return { nodes, starts, hasBuilder };
}

function variableOf(node: TreeNode): Variable | undefined {
  return node.kind === "variable" ? node.variable : undefined;
}

/** Whether the code only appends to the variable, and leaves only by returning it. */
function isBuilder(variable: Variable, nodes: readonly TreeNode[], results: readonly Expression[]): boolean {
  const allowed = new Set<TreeNode>(results.map((result) => termsOf(result)[0]));
  if ([...allowed].some((head) => variableOf(head) !== variable)) return false;
  const inLoops = new Set(
    nodesOf(nodes.filter(({ kind }) => kind === "while" || kind === "for" || kind === "forRange")),
  );
  for (const node of nodes) {
    if (node.kind === "lambda" && node.captures.includes(variable)) return false;
    if ((node.kind === "break" || node.kind === "continue") && !inLoops.has(node)) return false;
    if (node.kind !== "assign" || variableOf(node.target) !== variable || !isUpdate(node)) continue;
    allowed.add(node.target);
    if (!node.operator) allowed.add(termsOf(node.value)[0]);
  }
  return nodes.every((node) => variableOf(node) !== variable || allowed.has(node));
}
