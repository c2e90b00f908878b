// Jump threading: sends each jump straight to the side of a test that its values decide. This is what makes `a && b`,
// and a match on the result of an inlined call, cost nothing.
//
// Invariant: each path runs the same effects in the same order. Only pure instructions stand between the block and the
// test, so they can be folded for each jump and copied to the side that it takes. The test's body is moved and never
// copied, and at most one jump may stay undecided, so code hardly grows.
//
// Before:
//   func f(%a: i32, %b: i32) -> i64 {
//     %both: i32 = block @and {
//       when %a { br @and %b }
//       br @and 0
//     }
//     when %both { br return 1 }
//     br return 2
//   }
// After jump-threading:
//   func f(%a: i32, %b: i32) -> i64 {
//     when %a {
//       when %b { br return 1 }
//       br return 2
//     }
//     br return 2
//   }
import { Cloner } from "../ir/clone.ts";
import {
  type Body,
  type Instruction,
  type InstructionOf,
  type IrFunction,
  instruction,
  newLabel,
  type Value,
} from "../ir/ir.ts";
import { integerOf, resolved, typesOf } from "../ir/values.ts";
import { append, forEachInstruction, hasOperation, rewriteBody } from "../ir/walk.ts";
import { fold } from "./fold.ts";

/** How many instructions may stand between the block and the test; they are copied. */
const MAX_BETWEEN = 4;

export function threadJumps(fn: IrFunction): boolean {
  if (!hasOperation(fn.body, "block")) return false;
  let changed = false;
  fn.body = rewriteBody(fn.body, (each, out) => {
    if (each.op === "when" && threadInto(out, each)) changed = true;
    else out.push(each);
  });
  return changed;
}

/** Absorbs a test into the block that `out` nearly ends with, if that decides it for some jump. */
function threadInto(out: Body, test: InstructionOf<"when">): boolean {
  const position = out.findLastIndex((each, index) => each.op !== "primitive" || index < out.length - MAX_BETWEEN);
  const block = out[position];
  if (block?.op !== "block") return false;
  const between = out.slice(position + 1);
  const verdicts = new Map<Instruction, bigint | undefined>();
  forEachInstruction(block.body, (each) => {
    if (each.op === "br" && each.label === block.label)
      verdicts.set(each, decide(block.results, each.args, between, test.args[0]));
  });
  const undecided = [...verdicts.values()].filter((verdict) => verdict === undefined).length;
  if (undecided > 1 || undecided === verdicts.size) return false;

  const yes = newLabel(typesOf(block.results));
  const inner = rewriteBody(block.body, (each, rewritten) => {
    const verdict = verdicts.get(each);
    if (each.op === "br" && verdict) each.label = yes;
    else if (verdicts.has(each) && verdict === undefined) {
      const cloner = new Cloner().bind(block.results, each.args);
      append(rewritten, cloner.body(between));
      const jump = instruction({ op: "br", label: yes }, [...each.args]);
      rewritten.push(instruction({ op: "when", body: [jump] }, [cloner.value(test.args[0])], [], test.span));
    }
    rewritten.push(each);
  });
  const renamer = new Cloner().bind(block.results, yes.values);
  const copies = renamer.body(between);
  forEachInstruction(test.body, (each) => {
    each.args = each.args.map((arg) => renamer.value(arg));
  });
  block.body = [instruction({ op: "block", label: yes, body: inner }, [], yes.values), ...copies, ...test.body];
  return true;
}

function decide(
  values: readonly Value[],
  given: readonly Value[],
  between: Body,
  condition: Value,
): bigint | undefined {
  const trial = new Cloner().bind(values, given.map(resolved));
  for (const each of between) {
    const folded = fold(trial.instruction(each));
    if (folded && !("op" in folded)) trial.bind(each.results, [folded]);
  }
  return integerOf(trial.value(condition));
}
