// A function that ends by calling itself becomes a loop:  f(x) { … br return f(y) }   →   f(x0) { loop(x = x0) { … br y } }
import { type Body, type IrFunction, instruction, newValue, nextId } from "../ir/ir.ts";
import { replaceBodies } from "../ir/walk.ts";

export function loopTailCalls(fn: IrFunction): boolean {
  const label = { id: nextId(), values: fn.params };
  let found = false;
  const rewrite = (body: Body): Body => {
    for (const each of body) replaceBodies(each, rewrite);
    const [call, exit] = body.slice(-2);
    if (call.op !== "call" || call.callee !== fn || exit?.op !== "br" || exit.label !== fn.exit) return body;
    if (!exit.args.every((arg, index) => arg === call.results[index])) return body;
    found = true;
    return [...body.slice(0, -2), instruction({ op: "br", label }, call.args, [], call.span)];
  };
  fn.body = rewrite(fn.body);
  if (!found) return false;
  fn.params = label.values.map(({ type }) => newValue(type));
  fn.body = [instruction({ op: "loop", label, body: fn.body }, [...fn.params], [], fn.span)];
  return true;
}
