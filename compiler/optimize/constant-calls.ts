// Compile-time evaluation: a call on constant numbers, such as `10 ** 9`, becomes its result if a short run gives that.
//
// Invariant: the run is given up at anything but arithmetic, control flow and calls of the same kind, and at a check that
// fails. So a call that it finishes has no effect, cannot panic, and depends on nothing but its arguments.
//
// Before:
//   func cube(%n: i64) -> i64 {
//     %square: i64 = i64.mul %n, %n
//     %cube: i64 = i64.mul %square, %n
//     br return %cube
//   }
//   func f(%a: i64) -> i64 {
//     %base: i64 = call cube 10
//     %rest: i64 = i64.rem_s %a, %base
//     br return %rest
//   }
// After constant-calls:
//   func cube(%n: i64) -> i64 {
//     %square: i64 = i64.mul %n, %n
//     %cube: i64 = i64.mul %square, %n
//     br return %cube
//   }
//   func f(%a: i64) -> i64 {
//     %rest: i64 = i64.rem_s %a, 1000
//     br return %rest
//   }
import { type Body, type Instruction, type IrFunction, instruction, type Label, type Value } from "../ir/ir.ts";
import { integerOf, isConstant, replaceAll, resolved } from "../ir/values.ts";
import { filterInstructions } from "../ir/walk.ts";
import { fold } from "./fold.ts";

/** Enough for any power, and little enough to try at every call. */
const MAX_STEPS = 500;
/** Bodies and calls, one within another. */
const MAX_DEPTH = 40;

export function evaluateConstantCalls(fn: IrFunction): boolean {
  let changed = false;
  filterInstructions(fn.body, (each) => {
    const isGone = each.op === "call" && replaceByResults(each);
    changed ||= isGone;
    return !isGone;
  });
  return changed;
}

/** Says whether a call or a block could be run. If so, its results are now constants, and it must be removed. */
export function replaceByResults(each: Instruction): boolean {
  if (each.results.length === 0 || !each.args.every((arg) => isNumber(resolved(arg)))) return false;
  const known = new Map<Value, Value>();
  if (new Run().step(each, known, 0) !== "next") return false;
  replaceAll(each.results, valuesOf(each.results, known) ?? []);
  return true;
}

function isNumber(value: Value): boolean {
  return isConstant(value) && typeof value.type === "string" && typeof value.constant !== "object";
}

type Known = Map<Value, Value>;

function valuesOf(values: readonly Value[], known: Known): Value[] | undefined {
  const found = values.map((value) => known.get(resolved(value)) ?? resolved(value));
  return found.every(isNumber) ? found : undefined;
}

function bind(targets: readonly Value[], values: readonly Value[], known: Known): void {
  for (const [index, target] of targets.entries()) known.set(target, values[index]);
}

/** A label is where control jumps to. */
type Outcome = "next" | "given up" | Label;

class Run {
  private steps = 0;

  step(each: Instruction, known: Known, depth: number): Outcome {
    if (++this.steps > MAX_STEPS || depth > MAX_DEPTH) return "given up";
    const args = valuesOf(each.args, known);
    if (!args) return "given up";
    switch (each.op) {
      case "primitive":
      case "checked": {
        const value = fold(instruction(each, args));
        if (!value || "op" in value) return "given up";
        known.set(each.results[0], value);
        return "next";
      }
      case "load":
        // Of a global that has just been found constant.
        return isNumber(resolved(each.results[0])) ? "next" : "given up";
      case "call": {
        const { params, body, exit, host } = each.callee;
        const frame: Known = new Map();
        bind(params, args, frame);
        const results = !host && this.body(body, frame, depth) === exit && valuesOf(exit.values, frame);
        if (results) bind(each.results, results, known);
        return results ? "next" : "given up";
      }
      case "block": {
        const outcome = this.body(each.body, known, depth);
        return outcome === each.label ? "next" : outcome;
      }
      case "when":
        return integerOf(args[0]) === 0n ? "next" : this.body(each.body, known, depth);
      case "switch":
        return this.body(
          each.cases.find(({ key }) => key === integerOf(args[0]))?.body ?? each.otherwise,
          known,
          depth,
        );
      case "loop": {
        bind(each.label.values, args, known);
        let outcome: Outcome = each.label;
        while (outcome === each.label) outcome = this.body(each.body, known, depth);
        return outcome;
      }
      case "br":
        bind(each.label.values, args, known);
        return each.label;
      default:
        return "given up";
    }
  }

  private body(body: Body, known: Known, depth: number): Outcome {
    for (const each of body) {
      const outcome = this.step(each, known, depth + 1);
      if (outcome !== "next") return outcome;
    }
    return "given up";
  }
}
