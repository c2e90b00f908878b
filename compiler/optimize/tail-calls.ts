// Tail recursion elimination: a function that ends by calling itself becomes a loop.
//
// Invariant: the call's results are returned as they are, with nothing in between, so no value of the caller's is
// needed again. Counts are still implicit, so no release is waiting either, and what must outlive the call has a `keep`
// after it, which rules the call out.
//
// Before:
//   func f(%n: i64) -> i64 {
//     %done: i32 = i64.lt_s %n, 10
//     when %done { br return %n }
//     %rest: i64 = i64.div_s %n, 10
//     %r: i64 = call f %rest
//     br return %r
//   }
// After tail-calls:
//   func f(%first: i64) -> i64 {
//     loop @again(%n: i64 = %first) {
//       %done: i32 = i64.lt_s %n, 10
//       when %done { br return %n }
//       %rest: i64 = i64.div_s %n, 10
//       br @again %rest
//     }
//   }
import { type Body, type IrFunction, instruction, newValue, nextId } from "../ir/ir.ts";
import { bodiesOf, forEachInstruction } from "../ir/walk.ts";

export function loopTailCalls(fn: IrFunction): boolean {
  const label = { id: nextId(), values: fn.params };
  let found = false;
  const rewrite = (body: Body): void => {
    const [call, exit] = body.slice(-2);
    if (call.op !== "call" || call.callee !== fn || exit?.op !== "br" || exit.label !== fn.exit) return;
    if (!exit.args.every((arg, index) => arg === call.results[index])) return;
    found = true;
    body.splice(-2, 2, instruction({ op: "br", label }, call.args, [], call.span));
  };
  rewrite(fn.body);
  forEachInstruction(fn.body, (each) => bodiesOf(each).forEach(rewrite));
  if (!found) return false;
  fn.params = label.values.map(({ type }) => newValue(type));
  fn.body = [instruction({ op: "loop", label, body: fn.body }, [...fn.params], [], fn.span)];
  return true;
}
