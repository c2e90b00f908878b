import type { Instruction } from "../../ir/ir.ts";

/** Whether an instruction takes over the argument at a position. For jumps, the label's values decide. */
export function consumes(each: Instruction, position: number): boolean {
  switch (each.op) {
    case "store":
      return position === each.args.length - 1;
    case "unique":
    case "own":
    case "update":
    case "abandon":
    case "opaque":
    case "construct":
      return true;
    case "call":
      return each.callee.owned.has(position);
    case "callIndirect":
      return each.signature.owned.has(position);
    default:
      return false;
  }
}
