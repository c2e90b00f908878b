// The call graph: who is called from where, and which code may run often.
//
// Invariant: a function that is neither pinned nor in the table has no caller but its `sitesOf`, since code can get at
// a function in no other way. Soundness rests only on that; frequencies are guesses, and steer only what is worth
// doing. Here `hidden` loses its unused parameter, and `shown`, whose index escapes, must keep it.
//
// Before:
//   func hidden(%unused: i64) { br return }
//   func shown(%unused: i64) { br return }
//   func f(%a: i64) -> i32 {
//     call hidden %a
//     call shown %a
//     br return &shown
//   }
// After signatures:
//   func hidden() { br return }
//   func shown(%unused: i64) { br return }
//   func f(%a: i64) -> i32 {
//     call hidden
//     call shown %a
//     br return &shown
//   }

import type { Instruction, IrFunction, IrModule } from "../../ir/ir.ts";
import { TransitiveClosure } from "../../ir/transitive.ts";
import type { Analysis } from "../manager/pass.ts";
import { type CallSite, type Frequency, REFERENCES, References } from "./references.ts";

export { type CallSite, type Frequency, frequencyWithin } from "./references.ts";

/** A slow path that is inlined late is the usual one for some data. */
function isSeldomRun({ isCold, inlining }: IrFunction): boolean {
  return isCold === true && inlining !== "late";
}

/** The functions that one instruction may call. */
export function targetsOf(each: Instruction): readonly IrFunction[] {
  return each.op === "call" ? [each.callee] : each.op === "callIndirect" ? each.signature.members : [];
}

export const CALL_GRAPH: Analysis<CallGraph> = {
  name: "call graph",
  compute: (module, context) => new CallGraph(module, context.get(REFERENCES)),
  findStale(cached, module) {
    const fresh = new CallGraph(module);
    return module.functions.find((fn) => {
      const [was, is] = [cached.sitesOf(fn), fresh.sitesOf(fn)];
      const differs = ({ call, caller, frequency }: CallSite, index: number): boolean =>
        call !== was[index].call || caller !== was[index].caller || frequency !== was[index].frequency;
      if (was.length !== is.length || is.some(differs)) return true;
      return cached.isInTable(fn) !== fresh.isInTable(fn) || cached.frequencyOf(fn) !== fresh.frequencyOf(fn);
    });
  },
};

export class CallGraph {
  private readonly sites = new Map<IrFunction, CallSite[]>();
  private readonly outgoing = new Map<IrFunction, readonly CallSite[]>();
  private readonly inTable = new Set<IrFunction>();
  private readonly hot = new Set<IrFunction>();
  private readonly cycles = new TransitiveClosure<IrFunction>((fn) => ({
    bits: 0n,
    edges: (this.outgoing.get(fn) ?? []).map(({ call }) => call.callee),
  }));

  constructor(module: IrModule, references = new References()) {
    for (const fn of module.functions) this.sites.set(fn, []);
    for (const fn of module.functions) {
      const { calls, mentioned } = references.of(fn);
      this.outgoing.set(fn, calls);
      for (let index = 0; index < calls.length; index++) this.sites.get(calls[index].call.callee)?.push(calls[index]);
      for (const other of mentioned) this.inTable.add(other);
    }
    for (const fn of module.functions) {
      const isEntry = module.entries.includes(fn);
      const isRepeated = this.sitesOf(fn).some(({ frequency }) => frequency === "often");
      if (isSeldomRun(fn)) continue;
      if (isEntry || isRepeated || this.inTable.has(fn) || this.isRecursive(fn)) this.hot.add(fn);
    }
    for (const fn of this.hot) {
      for (const { call, frequency } of this.outgoing.get(fn) ?? [])
        if (frequency !== "cold" && !isSeldomRun(call.callee)) this.hot.add(call.callee);
    }
  }

  sitesOf(fn: IrFunction): readonly CallSite[] {
    return this.sites.get(fn) ?? [];
  }

  /** Whether every call of it is in sight, so that its signature may change. */
  isPrivate(fn: IrFunction): boolean {
    return !fn.pinned && !this.inTable.has(fn);
  }

  /** Whether its calls show every number that it will be given. List promotion may yet ask for other amounts of room. */
  hasKnownArguments(fn: IrFunction): boolean {
    return this.isPrivate(fn) && !fn.reserves;
  }

  isInTable(fn: IrFunction): boolean {
    return this.inTable.has(fn);
  }

  isRecursive(fn: IrFunction): boolean {
    return this.cycles.reachesItself(fn);
  }

  frequencyOf(fn: IrFunction): Frequency {
    if (fn.isPanic || isSeldomRun(fn)) return "cold";
    return this.hot.has(fn) ? "often" : "once";
  }
}
