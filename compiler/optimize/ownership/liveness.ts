// Liveness analysis: which counted values are still to be used, at each point of a function.
//
// Invariant: a value is live wherever some path leads to a use of it. One backward scan is enough, with no fixed point:
// a jump goes to the end of a block, which the scan has passed, or to the start of a loop, where whatever the loop uses
// from outside is live. Here `%xs` dies on entering one side, and after its load on the other.
//
// Before:
//   func f(owned %xs: list, %c: i32) -> i32 {
//     when %c { br return 0 }
//     %length: i32 = load [frozen+4] %xs, %xs
//     br return %length
//   }
// After refcounts:
//   func f(owned %xs: list, %c: i32) -> i32 {
//     when %c {
//       release %xs
//       br return 0
//     }
//     %length: i32 = load [frozen+4] %xs, %xs
//     release %xs
//     br return %length
//   }
import type { Body, Instruction, IrFunction, Label, Value } from "../../ir/ir.ts";
import { isCounted } from "../../ir/memory.ts";
import { isConstant } from "../../ir/values.ts";
import { bodiesOf, definedIn, forEachInstruction, hasBodies } from "../../ir/walk.ts";
import { runSteps, type Walk } from "../../support/recursion.ts";

export type Live = ReadonlySet<Value>;

const NOTHING: Live = new Set();

/** Static objects need no counting. */
export function needsCounting(value: Value): boolean {
  return isCounted(value.type) && !isConstant(value);
}

/** Sets are shared until they change, since most instructions involve no counted value. */
export function including(live: Live, values: Iterable<Value>): Live {
  let copy: Set<Value> | undefined;
  for (const value of values) {
    if (!needsCounting(value) || live.has(value)) continue;
    copy ??= new Set(live);
    copy.add(value);
  }
  return copy ?? live;
}

export function excluding(live: Live, values: readonly Value[]): Live {
  if (!values.some((value) => live.has(value))) return live;
  const copy = new Set(live);
  for (const value of values) copy.delete(value);
  return copy;
}

/** Which counted values are still to be used, at each point of a function. */
export class Liveness {
  private readonly sets = new Map<Instruction | Body | Label, Live>();

  constructor(fn: IrFunction) {
    runSteps(this.scan(fn.body));
  }

  /** After an instruction (for a jump, at its label); on entering a body; or at a label, its own values aside. */
  at(point: Instruction | Body | Label): Live {
    return this.sets.get(point) ?? NOTHING;
  }

  private *scan(body: Body): Walk {
    let live = NOTHING;
    for (const each of body.toReversed()) {
      if (each.op === "loop") this.sets.set(each.label, this.neededBy(each.body, each.label));
      if (each.op === "loop" || each.op === "br") live = this.at(each.label);
      this.sets.set(each, live);
      live = excluding(live, each.results);
      if (each.op === "block") {
        this.sets.set(each.label, live);
        yield this.scan(each.body);
        live = this.at(each.body);
      } else if (each.op === "loop") yield this.scan(each.body);
      else if (hasBodies(each)) {
        for (const inner of bodiesOf(each)) {
          yield this.scan(inner);
          live = including(live, this.at(inner));
        }
      }
      live = including(live, each.args);
    }
    this.sets.set(body, live);
  }

  /** Whatever a loop uses from outside, or leaves with, is live all the way round it. */
  private neededBy(body: Body, label: Label): Live {
    const needed = new Set<Value>();
    const targets = new Set<Label>();
    forEachInstruction(body, (each) => {
      for (const arg of each.args) if (needsCounting(arg)) needed.add(arg);
      if (each.op === "br") targets.add(each.label);
    });
    for (const target of targets) for (const value of this.at(target)) needed.add(value);
    for (const value of [...definedIn(body), ...label.values]) needed.delete(value);
    return needed;
  }
}
