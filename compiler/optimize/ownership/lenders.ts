// Borrow inference: which values need no count of their own, and what keeps each alive.
//
// Invariant: a lender holds, directly or not, a count of all that it lends. What is loaded from an object stays in it
// until the object dies or changes, and by value semantics it changes only through an instruction that consumes this
// very name. A global or a cell can change behind any call, so it lends only if effects.ts sees no write while the
// value is in use. Here `%next` is never counted, and `%last` only when it is returned.
//
// Before:
//   func f(%node: Node) -> Node {
//     %next: Node = load [frozen+4] %node, %node
//     %last: Node = load [frozen+4] %next, %next
//     br return %last
//   }
// After refcounts:
//   func f(%node: Node) -> Node {
//     %next: Node = load [frozen+4] %node, %node
//     %last: Node = load [frozen+4] %next, %next
//     retain %last
//     br return %last
//   }
import type { Instruction, IrFunction, Label, Value } from "../../ir/ir.ts";
import type { Region } from "../../ir/memory.ts";
import { append, forEachInstruction, type Jump, jumpsIn } from "../../ir/walk.ts";
import type { Effects } from "../analysis/effects.ts";
import { type Live, type Liveness, needsCounting } from "./liveness.ts";

/** Lends what outlives the function: a borrowed parameter, a static object, a global that nothing changes meanwhile. */
const CALLER = "caller";
type Lender = Value | typeof CALLER;

export class Lenders {
  private readonly lenders = new Map<Value, Lender>();
  private readonly borrowers = new Map<Value, Value[]>();

  constructor(
    fn: IrFunction,
    private readonly liveness: Liveness,
    private readonly effects: Effects,
    borrowsAtJoins: boolean,
  ) {
    for (const [position, param] of fn.params.entries()) if (!fn.owned.has(position)) this.lenders.set(param, CALLER);
    const fromVariables = new Map<Value, Region>();
    forEachInstruction(fn.body, (each) => {
      if ((each.op !== "load" && each.op !== "uniqueAt") || !needsCounting(each.results[0])) return;
      const { region } = each.access;
      if (region.kind === "frozen" || region.kind === "value") this.lend(each.results[0], each.args[0]);
      else if (region.kind !== "any" && !region.volatile) fromVariables.set(each.results[0], region);
    });
    if (borrowsAtJoins) this.lendAtJoins(fn);
    this.lendFromVariables(fn, fromVariables);
    for (const [value, lender] of this.lenders) {
      if (lender === CALLER) continue;
      const known = this.borrowers.get(lender);
      if (known) known.push(value);
      else this.borrowers.set(lender, [value]);
    }
  }

  isLent(value: Value): boolean {
    return this.lenders.has(value);
  }

  /** Whether a live value must have a count of its own, because none of its lenders is live. */
  holdsCount(value: Value, live: Live): boolean {
    for (let lender = this.lenders.get(value); lender; lender = this.lenders.get(lender)) {
      if (lender === CALLER || live.has(lender)) return false;
    }
    return true;
  }

  /** The live values that depend on this one most nearly. */
  dependentsOf(value: Value, live: Live): Value[] {
    const dependents: Value[] = [];
    const pending = this.borrowers.get(value)?.toReversed() ?? [];
    for (let next = pending.pop(); next; next = pending.pop()) {
      if (live.has(next)) dependents.push(next);
      else append(pending, this.borrowers.get(next)?.toReversed() ?? []);
    }
    return dependents;
  }

  private lend(value: Value, owner: Value | undefined): void {
    this.lenders.set(value, owner && needsCounting(owner) ? owner : CALLER);
  }

  /** A value and its lenders, nearest first. */
  private chainOf(value: Value): Lender[] {
    const chain: Lender[] = [];
    for (let link: Lender | undefined = needsCounting(value) ? value : CALLER; link; ) {
      chain.push(link);
      link = link === CALLER ? undefined : this.lenders.get(link);
    }
    return chain;
  }

  /** A label's value is borrowed if all that it is given is borrowed from one thing that outlives the jump. */
  private lendAtJoins(fn: IrFunction): void {
    const joins: { value: Value; given: Value[]; label: Label }[] = [];
    for (const [label, jumps] of jumpsIn(fn.body)) {
      for (const [index, value] of label === fn.exit ? [] : label.values.entries()) {
        if (needsCounting(value)) joins.push({ value, label, given: jumps.map((jump: Jump) => jump.args[index]) });
      }
    }
    // Each starts out borrowed from the caller, and may fall back once to a nearer lender before it must be owned.
    for (const { value } of joins) this.lenders.set(value, CALLER);
    for (let changed = true; changed; ) {
      changed = false;
      for (const { value, given, label } of joins) {
        const assumed = this.lenders.get(value);
        const found = assumed && this.commonLender(value, given, this.liveness.at(label));
        if (found === assumed) continue;
        if (found && assumed === CALLER) this.lenders.set(value, found);
        else this.lenders.delete(value);
        changed = true;
      }
    }
  }

  private commonLender(value: Value, given: readonly Value[], live: Live): Lender | undefined {
    const chains = given
      .map((each) => this.chainOf(each))
      .filter((chain) => !chain.includes(CALLER) && !chain.includes(value));
    if (chains.length === 0) return CALLER;
    return chains[0].find((link) => link !== CALLER && live.has(link) && chains.every((chain) => chain.includes(link)));
  }

  /** What is read from a global or a cell is borrowed unless that may be written while it, or a part of it, is in use. */
  private lendFromVariables(fn: IrFunction, loaded: Map<Value, Region>): void {
    if (loaded.size === 0) return;
    forEachInstruction(fn.body, (each) => {
      const effect = this.effects.of(each);
      if (this.effects.writesNothing(effect)) return;
      for (const value of this.inUseDuring(each)) {
        const source = this.chainOf(value).at(-1);
        const region = source && source !== CALLER && loaded.get(source);
        if (region && this.effects.writes(effect, region)) loaded.delete(source);
      }
    });
    for (const value of loaded.keys()) this.lend(value, value.definition?.args[0]);
  }

  private inUseDuring(each: Instruction): Value[] {
    const later = [...this.liveness.at(each)].filter((value) => !each.results.includes(value));
    return [...later, ...each.args.filter(needsCounting)];
  }
}
