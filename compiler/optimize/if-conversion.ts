// If-conversion: chooses between two cheap values without a branch, which data would often make the processor guess
// wrong.
//
// Invariant: both sides are pure and cannot trap, so working out the one that is not chosen changes nothing.
//
// Before:
//   func f(%a: i64, %c: i32) {
//     %x: i64 = block @end {
//       when %c { br @end %a }
//       %b: i64 = i64.add %a, 1
//       br @end %b
//     }
//     call print %x
//     br return
//   }
// After if-conversion:
//   func f(%a: i64, %c: i32) {
//     %b: i64 = i64.add %a, 1
//     %x: i64 = select %a, %b, %c
//     call print %x
//     br return
//   }
import { type Body, type InstructionOf, type IrFunction, instruction } from "../ir/ir.ts";
import { mayTrap } from "../ir/opcodes.ts";
import { append, hasOperation, rewriteBody } from "../ir/walk.ts";

/** Both sides are then always worked out. */
const MAX_INSTRUCTIONS = 2;
const MAX_VALUES = 2;

export function convertIfs(fn: IrFunction): boolean {
  if (!hasOperation(fn.body, "block")) return false;
  let changed = false;
  fn.body = rewriteBody(fn.body, (each, out) => {
    const flat = each.op === "block" ? flatten(each) : undefined;
    changed ||= flat !== undefined;
    append(out, flat ?? [each]);
  });
  return changed;
}

function flatten({ body, label, results, span }: InstructionOf<"block">): Body | undefined {
  const position = body.findIndex(({ op }) => op !== "primitive");
  const test = body[position];
  // V8 selects only between integers without a branch.
  const areIntegers = results.every(({ type }) => type === "i32" || type === "i64");
  if (test.op !== "when" || !areIntegers || results.length > MAX_VALUES) return undefined;
  const sides = [test.body, body.slice(position + 1)];
  const [yes, no] = sides.map((side) => side[side.length - 1]);
  const work = sides.flatMap((side) => side.slice(0, -1));
  const isCheap = work.every((each) => each.op === "primitive" && !mayTrap(each.opcode, each.args));
  if (![yes, no].every((end) => end.op === "br" && end.label === label)) return undefined;
  if (!isCheap || work.length > MAX_INSTRUCTIONS) return undefined;
  const selects = results.map((result, index) =>
    instruction({ op: "primitive", opcode: "select" }, [yes.args[index], no.args[index], test.args[0]], [result], span),
  );
  return [...body.slice(0, position), ...work, ...selects];
}
