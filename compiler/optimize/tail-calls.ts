// A function that ends by calling itself becomes a loop:  f(x) { … br return f(y) }   →   f(x0) { loop(x = x0) { … br y } }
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
