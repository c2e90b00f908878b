// Dead code elimination, of instructions, the values of labels and (across functions) parameters and results.
//
// Invariant: a value is needed if an instruction with an effect uses it, or a needed value is made from it. All start
// out dead, so values that only feed each other go too. That is sound because only instructions without effects are
// removed: a check stays for its panic, and a box with a finalizer for its finalizer. A division may go, since its
// divisor is tested by instructions of its own.
//
// Before:
//   func f(%n: i64) {
//     loop @next(%unused: i64 = 0) {
//       call print %n
//       %more: i64 = i64.add %unused, %n
//       br @next %more
//     }
//   }
// After simplify:
//   func f(%n: i64) {
//     loop @next() {
//       call print %n
//       br @next
//     }
//   }
import {
  type Body,
  type Instruction,
  type IrFunction,
  type IrModule,
  type Label,
  nextId,
  type Value,
} from "../ir/ir.ts";
import { isCounted } from "../ir/memory.ts";
import { isConstant } from "../ir/values.ts";
import { append, filterInstructions, forEachInstruction, overwrite, resolveArgs } from "../ir/walk.ts";
import type { CallGraph } from "./analysis/call-graph.ts";

export function removeDeadCode(fn: IrFunction): void {
  new Sweep([fn], () => false).run();
}

/** Gives the functions whose code has changed. */
export function removeDeadArguments(module: IrModule, graph: CallGraph): IrFunction[] {
  const defined = module.functions.filter((fn) => !fn.host);
  return new Sweep(defined, (fn) => graph.hasKnownArguments(fn)).run();
}

function isRemovable(each: Instruction): boolean {
  if (each.op === "keep") return isConstant(each.args[0]);
  if (each.op === "item" || each.op === "itemSize") return true;
  if (each.op === "construct") {
    const { type } = each.results[0];
    return isCounted(type) && !type.finalizer;
  }
  return (
    each.op === "primitive" || each.op === "load" || each.op === "isUnique" || each.op === "own" || each.op === "unique"
  );
}

class Sweep {
  private readonly needed = nextId();
  private readonly isNeeded = (value: Value): boolean => value.mark === this.needed;
  /** If all these are needed there is nothing to sweep. A `keep` has no result, and stands here as its constant. */
  private readonly doubtful: Value[] = [];
  private readonly pending: Value[] = [];
  /** For a value that is handed to a label or a function, or back: all that it may be given. */
  private readonly sources = new Map<Value, Value[]>();
  private readonly masks = new Map<Label | IrFunction, boolean[]>();

  constructor(
    private readonly functions: readonly IrFunction[],
    private readonly mayReshape: (fn: IrFunction) => boolean,
  ) {}

  run(): IrFunction[] {
    for (const fn of this.functions) {
      if (!this.mayReshape(fn)) this.need(fn.exit.values);
      forEachInstruction(fn.body, (each) => this.note(each));
    }
    for (let value = this.pending.pop(); value; value = this.pending.pop()) {
      const sources = this.sources.get(value);
      if (sources) this.need(sources);
      if (value.definition && isRemovable(value.definition)) this.need(value.definition.args);
    }
    for (const fn of this.functions.filter(this.mayReshape)) {
      this.trim(fn, fn.params);
      this.trim(fn.exit, fn.exit.values);
    }
    if (this.masks.size === 0 && this.doubtful.every(this.isNeeded)) return [];
    return this.functions.filter((fn) => this.sweep(fn.body));
  }

  private note(each: Instruction): void {
    resolveArgs(each);
    if (each.op === "block" || each.op === "loop") append(this.doubtful, each.label.values);
    if (each.op === "br" || each.op === "loop") this.link(each.label.values, each.args);
    else if (each.op === "call" && this.mayReshape(each.callee)) {
      this.link(each.callee.params, each.args);
      this.link(each.results, each.callee.exit.values);
    } else if (!isRemovable(each)) this.need(each.args);
    else this.doubtful.push(each.results[0] ?? each.args[0]);
  }

  private link(targets: readonly Value[], given: readonly Value[]): void {
    for (let index = 0; index < targets.length; index++) {
      const target = targets[index];
      const known = this.sources.get(target);
      if (known) known.push(given[index]);
      else this.sources.set(target, [given[index]]);
    }
  }

  private need(values: readonly Value[]): void {
    for (let index = 0; index < values.length; index++) {
      const value = values[index];
      if (value.mark === this.needed || isConstant(value)) continue;
      value.mark = this.needed;
      this.pending.push(value);
    }
  }

  private trim(owner: Label | IrFunction, values: Value[]): void {
    if (values.every(this.isNeeded)) return;
    this.masks.set(owner, values.map(this.isNeeded));
    overwrite(values, this.masked(owner, values));
  }

  private masked(owner: Label | IrFunction, values: Value[]): Value[] {
    const mask = this.masks.get(owner);
    return mask ? values.filter((_, index) => mask[index]) : values;
  }

  /** Says whether anything went. */
  private sweep(body: Body): boolean {
    let changed = false;
    filterInstructions(body, (each) => {
      const { args, results } = each;
      if (isRemovable(each)) {
        const isKept = results.some(this.isNeeded);
        changed ||= !isKept;
        return isKept;
      }
      if (each.op === "block" || each.op === "loop") this.trim(each.label, each.label.values);
      if (each.op === "br" || each.op === "loop") each.args = this.masked(each.label, each.args);
      if (each.op === "call" && this.masks.size > 0) {
        each.args = this.masked(each.callee, each.args);
        each.results = this.masked(each.callee.exit, each.results);
      }
      changed ||= each.args !== args || each.results !== results;
      return true;
    });
    return changed;
  }
}
