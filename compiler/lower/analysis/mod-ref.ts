// Mod/ref analysis: which globals and captured variables a call may touch (read or change) or change, other than
// through its arguments. Each such variable has a bit, and the answer is a set of bits.
//
// Invariant: a bit that is clear means that no run of the call can reach that variable. Lowering relies on it to move
// a place's value into a callee, which leaves a hole behind:
//
//   func add(&list<int> xs) returns void { xs.push_back(1) }                add(&totals): `totals` is moved in and out
//   func add(&list<int> xs) returns void { xs.push_back(totals.size()) }    add(&totals): a real reference is passed
//
// It is sound because the whole program is known. A function's bits are its own and those of all that it may call. A
// call that is not direct counts as a call of every candidate: all closures, or all methods of that name. A reference
// from elsewhere may name anything and another thread may do anything, so either sets every bit.
import { nodesOf } from "../../check/analysis/walk.ts";
import type { FunctionSymbol, Program, Variable } from "../../check/symbols.ts";
import type { Expression, TreeNode } from "../../check/tree.ts";
import { partsOf, resolve, type Type } from "../../check/types.ts";
import { type GraphNode, TransitiveClosure } from "../../ir/transitive.ts";
import { cached } from "../../support/memo.ts";
import { involvesUserCode } from "../data/type-table.ts";
import { type Callee, calleeOf, candidatesFor, type EscapeAnalysis, hasNoBody } from "./escapes.ts";
import { changedBy, isReference, startOf } from "./nodes.ts";
import { declaredCode, stdlibModuleOf } from "./own-code.ts";
import { spawns } from "./spawning.ts";

export type Usage = "touch" | "change";

/** Groups of code, beside the methods of one name. No method can have these names. */
const CLOSURES = "(closures)";
const DEFAULTS = "(defaults)";
const CONSTRAINTS = "(constraints)";
const FOREIGN_REFERENCE = "(a reference from elsewhere)";
const OTHER_THREADS = "(other threads)";

export const KEY_METHODS: readonly string[] = ["eq", "cmp", "hash"];

const INTRINSIC_CALLEES: Readonly<Record<string, readonly string[]>> = {
  equal: ["eq", "cmp"],
  hash_of: ["hash"],
  write_text: ["to_string"],
  read_fields: ["field", DEFAULTS],
  visit_fields: ["field"],
  write_fields: ["field"],
  check_constraints: [CONSTRAINTS],
};

export const EVERYTHING = -1n;

interface Summary {
  readonly touch: bigint;
  readonly change: bigint;
  /** Whether it names a function of the standard library that reads or changes the world outside the program. */
  readonly isImpure: boolean;
  readonly callees: readonly Callee[];
  readonly closures: readonly FunctionSymbol[];
}

/** The methods of the built-in types and these functions compute from their arguments alone. */
const PURE_MODULES = /^(core\/|std\/(math|dsa)\b)/;
const PURE_GLOBALS: ReadonlySet<string> = new Set(["range", "assert", "panic"]);

function usesTheWorld(callee: Callee): boolean {
  if (typeof callee === "string" || !callee.span.file.isStdlib) return false;
  const module = stdlibModuleOf(callee.span.file);
  return module === "core/prelude" ? !PURE_GLOBALS.has(callee.name) : !PURE_MODULES.test(module);
}

export class ModRef {
  private readonly bits = new Map<Variable, bigint>();
  private readonly summaries = new Map<FunctionSymbol, Summary>();
  private readonly captures = new Map<FunctionSymbol, readonly Variable[]>();
  private closures: FunctionSymbol[] | undefined;
  private readonly solvers: Record<Usage, TransitiveClosure<Callee>> = {
    touch: new TransitiveClosure((callee) => this.describe(callee, "touch")),
    change: new TransitiveClosure((callee) => this.describe(callee, "change")),
  };
  private readonly impurity = new TransitiveClosure<Callee>((callee) => {
    const { bits, edges } = this.describe(callee, "change");
    const isOwn = typeof callee !== "string" && !callee.span.file.isStdlib;
    return { bits: bits !== 0n || (isOwn && this.summaryOf(callee).isImpure) ? 1n : 0n, edges };
  });

  constructor(
    private readonly program: Program,
    private readonly escapes: EscapeAnalysis,
    /** Whether a closure may be a JavaScript function, which can call any export. */
    private readonly hasForeignClosures: boolean,
  ) {}

  bitOf(variable: Variable): bigint {
    return cached(this.bits, variable, () => 1n << BigInt(this.bits.size));
  }

  /** The bits of the variables that any of the callees may use so. */
  of(callees: readonly Callee[], usage: Usage): bigint {
    return callees.reduce((bits, callee) => bits | this.solvers[usage].bitsOf(callee), 0n);
  }

  /** Whether calling it once more could not be noticed, unless it panics. */
  isPure(callee: Callee): boolean {
    return !usesTheWorld(callee) && this.impurity.bitsOf(callee) === 0n;
  }

  /** The code that one node may run, its children aside. */
  calleesOf(node: TreeNode): Callee[] {
    const callees = this.runBy(node);
    if (changedBy(node)) callees.push(CONSTRAINTS);
    // A callee takes its parameter for a mere name, so what it does through one is the call's own doing.
    const args = node.kind === "call" || node.kind === "dispatch" ? node.args : [];
    const isForeign = this.isForeignReference(node) || args.some((arg) => this.isForeignReference(arg));
    return isForeign ? [...callees, FOREIGN_REFERENCE] : callees;
  }

  /**
   * The globals that an expression may touch, supposing that it starts with no closure or reference but what it finds
   * in them. Nothing if other threads may run during it.
   */
  globalsNeededBy(expression: Expression): Variable[] | undefined {
    const start = this.summarizeCode([expression], []);
    const reached = new Set<Callee>([...start.callees, ...start.closures]);
    let bits = start.touch;
    for (const callee of reached) {
      if (callee === OTHER_THREADS) return undefined;
      if (callee === CLOSURES || callee === FOREIGN_REFERENCE) continue;
      if (typeof callee === "string") {
        for (const member of this.membersOf(callee)) reached.add(member);
        continue;
      }
      const { touch, callees, closures } = this.summaryOf(callee);
      bits |= touch;
      for (const next of [...callees, ...closures]) reached.add(next);
    }
    return [...this.bits].flatMap(([variable, bit]) => (variable.storage === "global" && bits & bit ? [variable] : []));
  }

  private runBy(node: TreeNode): Callee[] {
    const keyed = (type: Type): Callee[] => (involvesUserCode(type) ? [...KEY_METHODS] : []);
    const keyOf = (type: Type): Callee[] => {
      const resolved = resolve(type);
      const builtin = resolved.kind === "named" && resolved.symbol.builtin;
      return builtin === "map" || builtin === "set" ? keyed(partsOf(resolved)[0]) : [];
    };
    switch (node.kind) {
      case "call":
        return [node.callee];
      case "dispatch":
        // The stdlib's containers and the derived functions call these in turn.
        return [calleeOf(node), ...(node.method.span.file.isStdlib ? [...KEY_METHODS, "to_string"] : [])];
      case "apply":
        return [CLOSURES];
      case "new":
        return [DEFAULTS, CONSTRAINTS];
      case "variant":
        return node.variant.constraint ? [node.variant.constraint] : [];
      case "compare":
        return keyed(node.left.type);
      case "in":
        return keyed(node.item.type);
      case "match":
        return keyed(node.subject.type);
      case "index":
        return keyOf(node.object.type);
      case "assign":
        return node.operator ? keyOf(node.target.type) : [];
      case "arithmetic":
      case "collection":
      case "map":
        return keyOf(node.type);
      default:
        return [];
    }
  }

  private isForeignReference(node: TreeNode): boolean {
    if (!("type" in node) || node.kind === "reference" || !isReference(node.type)) return false;
    return node.kind !== "variable" || !this.escapes.isAlias(node.variable);
  }

  private describe(callee: Callee, usage: Usage): GraphNode<Callee> {
    const isUnknown = callee === FOREIGN_REFERENCE || callee === OTHER_THREADS;
    if (isUnknown || (callee === CLOSURES && this.hasForeignClosures)) return { bits: EVERYTHING, edges: [] };
    if (typeof callee !== "string") {
      const summary = this.summaryOf(callee);
      return { bits: summary[usage], edges: summary.callees };
    }
    const members = this.membersOf(callee);
    // Called indirectly, these get references that no call site has accounted for.
    const takesReference = members.some((member) => member.params.some((param) => isReference(param.type)));
    return { bits: takesReference ? EVERYTHING : 0n, edges: members };
  }

  private membersOf(group: string): FunctionSymbol[] {
    const { classes } = this.program;
    if (group === CLOSURES) return this.allClosures();
    if (group === CONSTRAINTS) return classes.flatMap((symbol) => symbol.constraints.map(({ check }) => check));
    if (group === DEFAULTS) return classes.flatMap(({ fields }) => fields.flatMap((field) => field.initializer ?? []));
    return candidatesFor(group, this.program);
  }

  private allClosures(): FunctionSymbol[] {
    if (this.closures) return this.closures;
    const seen = new Set(declaredCode(this.program));
    const closures = new Set<FunctionSymbol>();
    for (const symbol of seen) {
      const summary = this.summaryOf(symbol);
      for (const closure of summary.closures) closures.add(closure);
      for (const next of [...summary.callees, ...summary.closures]) if (typeof next !== "string") seen.add(next);
    }
    this.closures = [...closures];
    return this.closures;
  }

  private summaryOf(symbol: FunctionSymbol): Summary {
    return cached(this.summaries, symbol, () => this.summarize(symbol));
  }

  private summarize(symbol: FunctionSymbol): Summary {
    const opaque = (callees: readonly Callee[]): Summary => ({
      touch: 0n,
      change: 0n,
      isImpure: false,
      callees,
      closures: [],
    });
    // Such a function runs none of the program's code but that of other threads.
    if (symbol.attributes.has("yields")) return opaque(spawns(this.program) ? [OTHER_THREADS] : []);
    // JavaScript may call back in, and then do all that another thread could.
    if (symbol.extern) return opaque([OTHER_THREADS]);
    if (hasNoBody(symbol)) return opaque((symbol.attributes.has("intrinsic") && INTRINSIC_CALLEES[symbol.name]) || []);
    this.escapes.scan(symbol);
    return this.summarizeCode(symbol.body(), this.captures.get(symbol) ?? []);
  }

  private summarizeCode(code: readonly TreeNode[], captured: readonly Variable[]): Summary {
    const callees = new Set<Callee>();
    if (captured.some((variable) => variable.storage === "self")) callees.add(FOREIGN_REFERENCE);
    const bitIfShared = (variable: Variable): bigint => {
      const isGlobal = variable.storage === "global" && !variable.span.file.isStdlib;
      return isGlobal || (captured.includes(variable) && this.escapes.needsCell(variable)) ? this.bitOf(variable) : 0n;
    };
    let touch = 0n;
    let change = 0n;
    const closures: FunctionSymbol[] = [];
    for (const node of nodesOf(code)) {
      for (const callee of this.calleesOf(node)) callees.add(callee);
      const changed = changedBy(node);
      const start = changed && startOf(changed);
      if (start?.kind === "variable") change |= bitIfShared(start.variable);
      if (node.kind === "variable") touch |= bitIfShared(node.variable);
      else if (node.kind === "function") closures.push(node.callee);
      else if (node.kind === "lambda") {
        this.captures.set(node.code, node.captures);
        closures.push(node.code);
      }
    }
    const isImpure = [...callees, ...closures].some(usesTheWorld);
    return { touch, change, isImpure, callees: [...callees], closures };
  }
}
