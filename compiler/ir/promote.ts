// SSA construction (mem2reg): turns loads and stores of locals into values, so that lowering need not.
//
// Invariant: `current` holds each local's value at the point reached. That is sound because a local has no address, so
// only these stores change it, and because control joins only at labels: a label gets a value for each local that is
// stored to under it, and every jump passes its own.
//
// Before:
//   func f(%c: i32) -> i64 {
//     store [local+0] 1
//     block @end {
//       when %c { br @end }
//       store [local+0] 2
//       br @end
//     }
//     %x: i64 = load [local+0]
//     br return %x
//   }
// After promote:
//   func f(%c: i32) -> i64 {
//     %x: i64 = block @end {
//       when %c { br @end 1 }
//       br @end 2
//     }
//     br return %x
//   }

import { runSteps, type Walk } from "../support/recursion.ts";
import {
  type Body,
  type Instruction,
  type InstructionOf,
  type IrFunction,
  instruction,
  type Label,
  newValue,
  type Value,
} from "./ir.ts";
import type { Region } from "./memory.ts";
import { ScopedMap } from "./scoped-map.ts";
import { bodiesOf, forEachInstruction, hasBodies, overwrite, resolveArgs } from "./walk.ts";

export function promoteLocals(fn: IrFunction): void {
  runSteps(new Promoter().body(fn.body));
}

function localOf(each: Instruction): Region | undefined {
  return each.access?.region.kind === "local" ? each.access.region : undefined;
}

class Promoter {
  private readonly current = new ScopedMap<Region, Value>();
  private readonly carried = new Map<Label, Region[]>();

  *body(body: Body): Walk {
    const out: Body = [];
    this.current.enter();
    for (const each of body) {
      resolveArgs(each);
      const local = localOf(each);
      if (local) {
        this.access(each, local, out);
        continue;
      }
      if (each.op === "br")
        for (const carried of this.carried.get(each.label) ?? []) each.args.push(this.valueOf(carried));
      else if (each.op === "block" || each.op === "loop") yield this.join(each);
      else if (hasBodies(each)) for (const inner of bodiesOf(each)) yield this.body(inner);
      out.push(each);
    }
    this.current.leave();
    overwrite(body, out);
  }

  private access(each: Instruction, local: Region, out: Body): void {
    if (each.op === "store") this.current.set(local, each.args[0]);
    else if (each.op === "uniqueAt") {
      out.push(instruction({ op: "unique" }, [this.valueOf(local)], each.results, each.span));
      this.current.set(local, each.results[0]);
    } else each.results[0].replacement = this.valueOf(local);
  }

  private *join(each: InstructionOf<"block" | "loop">): Walk {
    const locals = this.assignedIn(each.body);
    const joined = locals.map((local) => newValue(this.valueOf(local).type));
    const takeJoined = (): void => {
      for (const [index, local] of locals.entries()) this.current.set(local, joined[index]);
    };
    this.carried.set(each.label, locals);
    for (const value of joined) each.label.values.push(value);
    if (each.op === "loop") {
      for (const local of locals) each.args.push(this.valueOf(local));
      takeJoined();
    }
    yield this.body(each.body);
    takeJoined();
  }

  /** A local that has no value yet is declared inside, and ends there. */
  private assignedIn(body: Body): Region[] {
    const locals = new Set<Region>();
    forEachInstruction(body, (each) => {
      const local = each.op === "store" || each.op === "uniqueAt" ? localOf(each) : undefined;
      if (local && this.current.get(local)) locals.add(local);
    });
    return [...locals];
  }

  private valueOf(local: Region): Value {
    const value = this.current.get(local);
    if (!value) throw new Error(`the local '${local.name}' is read before it has a value`);
    return value;
  }
}
