import type { IrFunction, Signature } from "./ir.ts";
import { forEachInstruction } from "./walk.ts";

/** A node of the call graph. An indirect call goes to its signature, and from there to every function that has it. */
export type Callable = IrFunction | Signature;

export function calleesOf(caller: Callable): Set<Callable> {
  if ("members" in caller) return new Set(caller.members);
  const callees = new Set<Callable>();
  forEachInstruction(caller.body, (each) => {
    if (each.op === "call") callees.add(each.callee);
    else if (each.op === "callIndirect") callees.add(each.signature);
  });
  return callees;
}
