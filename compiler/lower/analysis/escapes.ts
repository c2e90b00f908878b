// Escape analysis: which variables need a cell on the heap, and which references must exist at run time.
//
// Invariant: a reference that does not escape is only ever followed, or handed down to a callee that treats it
// likewise. It cannot outlive the call or scope that made it, so it is just a name for a place, and costs nothing:
//
//   auto n = 0  auto r = &n  *r += 1       `n` is a local, and `*r` is `n`
//   auto n = 0  kept.push_back(&n)         `n` lives in a cell, and `&n` is a box that holds the cell
//
// It is sound because escaping is the default: every mention of a reference escapes unless its parent in the tree is
// one of the few that are known to be harmless. Those that hand it on add an edge, and escaping flows back along edges.
import { nodesOf } from "../../check/analysis/walk.ts";
import type { FunctionSymbol, Program, Variable } from "../../check/symbols.ts";
import type { Expression, ExpressionOf, TreeNode } from "../../check/tree.ts";
import { TransitiveClosure } from "../../ir/transitive.ts";
import { cached } from "../../support/memo.ts";
import { changedBy, isReference, startOf } from "./nodes.ts";

/** A function, or any method of the program's classes that has this name. */
export type Callee = FunctionSymbol | string;

export function calleeOf(node: ExpressionOf<"call" | "dispatch">): Callee {
  return node.kind === "call" ? node.callee : node.method.name;
}

export function candidatesFor(callee: Callee, program: Program): FunctionSymbol[] {
  return typeof callee === "string" ? program.classes.flatMap((symbol) => symbol.methods.get(callee) ?? []) : [callee];
}

/** Something that escapes by itself, or if any of those it flows into does. */
interface Flow {
  escapes: boolean;
  readonly into: Flow[];
  /** The function whose body completes this. */
  owner?: FunctionSymbol;
}

interface Facts {
  readonly storage: Flow;
  /** For a variable that holds a reference. */
  readonly target: Flow;
  changed?: boolean;
  captured?: boolean;
  addressed?: boolean;
}

export const SELF = -1;

export class EscapeAnalysis {
  private readonly facts = new Map<Variable, Facts>();
  private readonly scanned = new Set<FunctionSymbol>();
  private readonly solver = new TransitiveClosure<Flow>((flow) => {
    if (flow.owner) this.scan(flow.owner);
    return { bits: flow.escapes ? 1n : 0n, edges: flow.into };
  });

  constructor(private readonly program: Program) {}

  /** Must precede questions about a function's variables. */
  scan(symbol: FunctionSymbol): void {
    if (this.scanned.has(symbol)) return;
    this.scanned.add(symbol);
    const nodes = nodesOf(symbol.body());
    const explained = new Set<TreeNode>();
    // Parents come first, so that each can account for the references directly under it.
    for (const node of nodes.reverse()) this.visit(node, explained);
  }

  needsCell(variable: Variable): boolean {
    const { storage, captured, changed } = this.factsOf(variable);
    return Boolean(captured && changed) || this.escapes(storage);
  }

  /** Whether a variable that holds a reference is only a name for a place. */
  isAlias(variable: Variable): boolean {
    return variable.storage !== "global" && isReference(variable.type) && !this.escapes(this.factsOf(variable).target);
  }

  /** Whether a callee may hold on to the place that it is given as `SELF` or as a parameter. */
  keeps(callee: Callee, position: number): boolean {
    return this.formals(callee, position).some((flow) => this.escapes(flow));
  }

  /** Whether the stdlib takes the raw address of what it holds. */
  isAddressed(variable: Variable): boolean {
    return this.factsOf(variable).addressed ?? false;
  }

  private escapes(flow: Flow): boolean {
    return this.solver.bitsOf(flow) !== 0n;
  }

  private visit(node: TreeNode, explained: Set<TreeNode>): void {
    const changed = changedBy(node);
    const start = changed && startOf(changed);
    if (start?.kind === "variable") this.factsOf(start.variable).changed = true;
    switch (node.kind) {
      case "deref":
        if (node.reference.kind === "variable" || node.reference.kind === "reference") explained.add(node.reference);
        break;
      case "declare":
        if (!isReference(node.variable.type)) break;
        if (node.value && node.variable.storage !== "global") this.declareAlias(node.variable, node.value, explained);
        break;
      case "call":
      case "dispatch":
        this.visitCall(node, explained);
        break;
      case "lambda":
        this.visitLambda(node);
        break;
      case "variable":
      case "reference": {
        const source = explained.has(node) ? undefined : this.sourceOf(node);
        if (source) source.escapes = true;
      }
    }
  }

  private declareAlias(variable: Variable, value: Expression, explained: Set<TreeNode>): void {
    explained.add(value);
    this.sourceOf(value)?.into.push(this.factsOf(variable).target);
  }

  private visitCall(node: ExpressionOf<"call" | "dispatch">, explained: Set<TreeNode>): void {
    const callee = calleeOf(node);
    if (node.receiver) this.flowOfPlace(node.receiver)?.into.push(...this.formals(callee, SELF));
    const symbol = node.kind === "call" ? node.callee : node.method;
    for (const [position, arg] of node.args.entries()) {
      if (!isReference(symbol.params[position].type)) continue;
      explained.add(arg);
      this.sourceOf(arg)?.into.push(...this.formals(callee, position));
    }
    const givesAddress = symbol.name === "address" || symbol.name === "text_address";
    const addressed = givesAddress && symbol.attributes.has("intrinsic") && startOf(node.args[0]);
    if (addressed && addressed.kind === "variable") this.factsOf(addressed.variable).addressed = true;
  }

  private visitLambda({ code, captures }: ExpressionOf<"lambda">): void {
    for (const variable of captures) {
      const facts = this.factsOf(variable);
      facts.captured = true;
      facts.target.escapes = true;
      if (variable.storage === "self") facts.storage.escapes = true;
    }
    for (const param of code.params) this.factsOf(param).target.escapes = true;
    this.scan(code);
  }

  private formals(callee: Callee, position: number): Flow[] {
    return candidatesFor(callee, this.program).flatMap((symbol) => {
      const variable = position === SELF ? symbol.self : symbol.params[position];
      if (!variable || hasNoBody(symbol)) return [];
      const facts = this.factsOf(variable);
      const flow = position === SELF ? facts.storage : facts.target;
      flow.owner = symbol;
      return [flow];
    });
  }

  /** What a reference that an expression gives would keep hold of. */
  private sourceOf(expression: Expression): Flow | undefined {
    if (expression.kind === "reference") return this.flowOfPlace(expression.target);
    return expression.kind === "variable" ? this.factsOf(expression.variable).target : undefined;
  }

  private flowOfPlace(expression: Expression): Flow | undefined {
    const start = startOf(expression);
    if (start?.kind === "deref") return this.sourceOf(start.reference);
    return start && start.variable.storage !== "global" ? this.factsOf(start.variable).storage : undefined;
  }

  private factsOf(variable: Variable): Facts {
    return cached(this.facts, variable, () => ({
      storage: { escapes: false, into: [] },
      target: { escapes: false, into: [] },
    }));
  }
}

export function hasNoBody({ attributes }: FunctionSymbol): boolean {
  return attributes.has("intrinsic") || attributes.has("wasm") || attributes.has("host");
}
