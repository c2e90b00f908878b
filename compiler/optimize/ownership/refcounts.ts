// Inserts reference counting, after Perceus: a value's last use moves it, any other use that consumes it retains it
// first, and a value that dies unconsumed is released.
//
// Invariant: at every point, each live counted value either holds one count of its own or is borrowed from a live
// lender (lenders.ts), and no dead value holds any. Each instruction and each edge restores that, so on every path an
// object is freed once, and after its last use. A borrowed value gets a count only where its lender dies or is
// consumed. Paths to a panic release nothing.
//
// Before:
//   func f(owned %a: Node, owned %unused: Node) -> Node, Node {
//     %b: Node = construct #0 %a, 1
//     br return %a, %b
//   }
// After refcounts:
//   func f(owned %a: Node, owned %unused: Node) -> Node, Node {
//     release %unused
//     retain %a
//     %b: Node = construct #0 %a, 1
//     br return %a, %b
//   }

import { type Body, type Instruction, type IrFunction, type IrModule, instruction, type Value } from "../../ir/ir.ts";
import { bodiesOf, isFailure, isTerminator, overwrite, rewriteBody, someInstruction } from "../../ir/walk.ts";
import { runSteps, type Walk } from "../../support/recursion.ts";
import { CALL_GRAPH } from "../analysis/call-graph.ts";
import { EFFECTS, type Effects } from "../analysis/effects.ts";
import type { PassContext } from "../manager/pass.ts";
import { consumes } from "./consumes.ts";
import { Lenders } from "./lenders.ts";
import { excluding, including, type Live, Liveness, needsCounting } from "./liveness.ts";
import { inferOwnedParameters } from "./parameters.ts";
import { TreeWalks, treeShapes } from "./tree-walks.ts";

export function insertRefcounts(module: IrModule, context: PassContext): boolean {
  const trees = treeShapes(context.has("tree-walks") ? module.shapes : []);
  inferOwnedParameters(module, context.get(CALL_GRAPH), trees);
  const walksTree = ({ op, args }: Instruction): boolean => op === "loop" && args.some(({ type }) => trees.has(type));
  for (const fn of trees.size > 0 ? module.functions : [])
    if (someInstruction(fn.body, walksTree)) new TreeWalks(fn, trees).keepRoots();
  const effects = context.get(EFFECTS);
  for (const fn of module.functions) if (!fn.host) new Counter(fn, effects, context.has("borrow-joins")).run();
  return true;
}

class Counter {
  private readonly liveness: Liveness;
  private readonly lenders: Lenders;

  constructor(
    private readonly fn: IrFunction,
    effects: Effects,
    borrowsAtJoins: boolean,
  ) {
    this.liveness = new Liveness(fn);
    this.lenders = new Lenders(fn, this.liveness, effects, borrowsAtJoins);
  }

  run(): void {
    runSteps(this.body(this.fn.body, including(new Set(), this.fn.params)));
    this.fn.body = rewriteBody(this.fn.body, (each, out) => {
      if (each.op === "own") each.results[0].replacement = each.args[0];
      else if (each.op !== "keep") out.push(each);
    });
  }

  private *body(body: Body, arriving: Live): Walk {
    const out: Body = [];
    let before = this.liveness.at(body);
    this.narrow(arriving, before, out);
    for (const each of body) {
      const after = this.liveness.at(each);
      if (each.op === "block") {
        yield this.body(each.body, before);
        out.push(each);
        this.narrow(including(this.liveness.at(each.label), each.results), after, out);
      } else if (each.op === "when" || each.op === "switch") {
        for (const inner of bodiesOf(each)) {
          if (isFailure(inner)) overwrite(inner, this.failure(inner));
          else yield this.body(inner, before);
        }
        out.push(each);
        if (each.op === "when") this.narrow(before, after, out);
      } else {
        const during = this.handOver(each, before, excluding(after, each.results), out);
        out.push(each);
        if (each.op === "loop") yield this.body(each.body, including(after, each.label.values));
        else if (!isTerminator(each)) {
          this.retainIfUnlent(each, out);
          this.narrow(including(during, each.results), after, out);
        }
      }
      before = after;
    }
    overwrite(body, out);
  }

  /** Retains the arguments that cannot be moved. Gives what must stay valid while the instruction runs. */
  private handOver(each: Instruction, before: Live, later: Live, out: Body): Live {
    const consumed = this.consumedBy(each);
    if (consumed.length === 0) return before;
    const borrowed = each.args.filter((_, position) => !this.takesOver(each, position));
    const during = including(later, borrowed);
    const moved = new Set<Value>();
    for (const value of consumed) {
      if (!during.has(value) && !moved.has(value) && this.lenders.holdsCount(value, before)) moved.add(value);
      else out.push(instruction({ op: "retain" }, [value], [], each.span));
    }
    for (const value of moved) this.retainDependents(value, during, out);
    return during;
  }

  /** Goes from one set of live values to a part of it. */
  private narrow(from: Live, to: Live, out: Body): void {
    if (from.size === to.size) return;
    for (const value of from) {
      if (to.has(value) || !this.lenders.holdsCount(value, from)) continue;
      this.retainDependents(value, to, out);
      out.push(instruction({ op: "release" }, [value]));
    }
  }

  private retainDependents(lender: Value, live: Live, out: Body): void {
    for (const value of this.lenders.dependentsOf(lender, live)) out.push(instruction({ op: "retain" }, [value]));
  }

  private retainIfUnlent({ op, results: [result], span }: Instruction, out: Body): void {
    if ((op !== "load" && op !== "uniqueAt") || !needsCounting(result) || this.lenders.isLent(result)) return;
    out.push(instruction({ op: "retain" }, [result], [], span));
  }

  /** On the way to a panic nothing needs to be released, which keeps every check small. */
  private failure(body: Body): Body {
    return rewriteBody(body, (each, out) => {
      for (const value of this.consumedBy(each)) out.push(instruction({ op: "retain" }, [value]));
      out.push(each);
      if (each.op === "load" && needsCounting(each.results[0]))
        out.push(instruction({ op: "retain" }, [each.results[0]]));
    });
  }

  private consumedBy(each: Instruction): Value[] {
    return each.args.filter((arg, position) => needsCounting(arg) && this.takesOver(each, position));
  }

  private takesOver(each: Instruction, position: number): boolean {
    const isJump = each.op === "br" || each.op === "loop";
    return isJump ? !this.lenders.isLent(each.label.values[position]) : consumes(each, position);
  }
}
