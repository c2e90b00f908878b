// Finds the list parameters that in-place.ts can lend. The search starts by assuming that all can be, and so finds
// them through recursion.
import type { Instruction, IrFunction, IrModule, Value } from "../../ir/ir.ts";
import { isCounted, type Region, type Shape, type ValueType } from "../../ir/memory.ts";
import { addTo, forEachInstruction, resolveArgs } from "../../ir/walk.ts";
import type { CallGraph } from "../analysis/call-graph.ts";
import type { Effects } from "../analysis/effects.ts";

export interface Loan {
  readonly fn: IrFunction;
  readonly position: number;
  /** The result in which the list comes back, or -1 while that is unknown. */
  result: number;
  /** All that the list is called in the function. */
  names: Set<Value>;
  readonly written: Set<Region>;
}

/** What one function does with its lists. */
class Uses {
  readonly of = new Map<Value, { user: Instruction; position: number }[]>();
  /** What the jumps give to each of the labels' values. */
  readonly given = new Map<Value, Value[]>();

  constructor(fn: IrFunction) {
    forEachInstruction(fn.body, (user) => {
      resolveArgs(user);
      for (let position = 0; position < user.args.length; position++) {
        const arg = user.args[position];
        const target = user.op === "br" || user.op === "loop" ? user.label.values[position] : undefined;
        if (target && isList(target.type)) addTo(this.given, target, arg);
        if (isList(arg.type)) addTo(this.of, arg, { user, position });
      }
    });
  }
}

export function findLoans(module: IrModule, graph: CallGraph, effects: Effects): Loan[] {
  const search = new Search(graph, effects);
  const { loans } = search;
  for (const fn of module.functions) {
    if (fn.isStdlib || fn.host || !graph.isPrivate(fn) || graph.frequencyOf(fn) !== "often") continue;
    for (const position of fn.owned) {
      const param = fn.params[position];
      if (!isList(param.type) || !fn.exit.values.some(({ type }) => type === param.type)) continue;
      // A list that a caller has just shared would be copied even by a call that writes nothing.
      if (search.isEverShared(fn, position)) continue;
      loans.set(param, { fn, position, result: -1, names: new Set(), written: new Set() });
    }
  }
  const unknown = (): number => [...loans.values()].filter(({ result }) => result < 0).length;
  for (let last = -1; last !== unknown(); ) {
    last = unknown();
    for (const loan of loans.values()) if (loan.result < 0) search.trace(loan);
  }
  for (let last = -1; last !== loans.size; ) {
    last = loans.size;
    for (const [param, loan] of loans) if (!search.trace(loan)) loans.delete(param);
  }
  // Where nothing is made unique there is nothing to gain, and the shape may have no function to copy it.
  const names = [...loans.values()].flatMap((loan) => [...loan.names]);
  const changed = new Set(names.flatMap(({ definition, type }) => (definition?.op === "unique" ? [type] : [])));
  return [...loans.values()].filter(({ fn, position }) => changed.has(fn.params[position].type));
}

class Search {
  readonly loans = new Map<Value, Loan>();
  private readonly uses = new Map<IrFunction, Uses>();

  constructor(
    private readonly graph: CallGraph,
    private readonly effects: Effects,
  ) {}

  /** Whether a caller retains the list that it passes, or is itself passed one that is retained. */
  isEverShared(fn: IrFunction, position: number): boolean {
    const pending = new Map([[fn.params[position], fn]]);
    for (const [param, callee] of pending) {
      for (const { call, caller } of this.graph.sitesOf(callee)) {
        const { of } = this.usesIn(caller);
        const list = call.args[callee.params.indexOf(param)];
        if (of.get(list)?.some(({ user }) => user.op === "retain")) return true;
        if (caller.params.includes(list)) pending.set(list, caller);
      }
    }
    return false;
  }

  /** Follows the list through its function, and says whether the loan holds if the others do. */
  trace(loan: Loan): boolean {
    const { fn } = loan;
    const { of, given } = this.usesIn(fn);
    const names = new Set([fn.params[loan.position]]);
    let holds = true;
    for (const name of names) {
      for (const { user, position } of of.get(name) ?? []) {
        const next = this.nameAfter(user, position, loan);
        if (next) names.add(next);
        else holds = false;
      }
    }
    const results = fn.exit.values.filter((value) => names.has(value));
    loan.result = fn.exit.values.indexOf(results[0]);
    holds &&=
      results.length === 1 && [...names].every((name) => given.get(name)?.every((one) => names.has(one)) ?? true);
    names.delete(results[0]);
    loan.names = names;
    return holds;
  }

  /** What the list is called once an instruction has used it. Nothing, if that may share it or change its header. */
  private nameAfter(user: Instruction, position: number, loan: Loan): Value | undefined {
    const list = user.args[position];
    switch (user.op) {
      case "load":
        return list;
      case "store":
      case "take":
      case "uniqueAt":
        if (user.access.region.kind !== "value" || position > 0) return undefined;
        loan.written.add(user.access.region);
        return list;
      case "unique":
        return user.results[0];
      case "br":
      case "loop":
        return user.label.values[position];
      case "call":
        if (user.callee.owned.has(position))
          return user.results[this.loans.get(user.callee.params[position])?.result ?? -1];
        return isList(list.type) && !this.effects.shares(this.effects.of(user), list.type) ? list : undefined;
      default:
        return undefined;
    }
  }

  private usesIn(fn: IrFunction): Uses {
    const uses = this.uses.get(fn) ?? new Uses(fn);
    this.uses.set(fn, uses);
    return uses;
  }
}

function isList(type: ValueType): type is Shape {
  return isCounted(type) && type.kind === "list";
}
