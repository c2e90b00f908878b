// Inlines a small recursive function into itself once, which spares the calls that only meet its base case.
//
// Invariant: every call gets a copy of the body as it was before any changed, so this is plain inlining, and ends.
//
// Before:
//   func f(%n: i64) {
//     %done: i32 = i64.eqz %n
//     when %done { br return }
//     %half: i64 = i64.shr_u %n, 1
//     call f %half
//     call print %n
//     br return
//   }
// After unfold-recursion:
//   func f(%n: i64) {
//     %done: i32 = i64.eqz %n
//     when %done { br return }
//     %half: i64 = i64.shr_u %n, 1
//     block @call {
//       %done2: i32 = i64.eqz %half
//       when %done2 { br @call }
//       %quarter: i64 = i64.shr_u %half, 1
//       call f %quarter
//       call print %half
//       br @call
//     }
//     call print %n
//     br return
//   }
import { Cloner } from "../ir/clone.ts";
import type { Instruction, InstructionOf, IrFunction } from "../ir/ir.ts";
import { rewriteBody, someInstruction } from "../ir/walk.ts";
import { blockFor, weightOf } from "./inline.ts";

const MAX_WEIGHT = 16;

export function unfoldRecursion(fn: IrFunction): boolean {
  const isSelfCall = (each: Instruction): each is InstructionOf<"call"> => each.op === "call" && each.callee === fn;
  if (fn.isStdlib || !someInstruction(fn.body, isSelfCall) || weightOf(fn.body) > MAX_WEIGHT) return false;
  const original = new Cloner().body(fn.body);
  fn.body = rewriteBody(fn.body, (each, out) => out.push(isSelfCall(each) ? blockFor(each, original) : each));
  return true;
}
