// A call that can reach an async extern runs as a thread, which pauses while a promise is pending.
// stdlib/core/threads/calls.mux is the other half.
import { VOID } from "../../check/types.ts";
import type { IrFunction, Value } from "../../ir/ir.ts";
import { closureOf, defineCode, newEnvironment } from "../calls/closures.ts";
import { type Operand, slotsFor } from "../data/layout.ts";
import type { Frame } from "../frame.ts";
import { tell } from "./call-out.ts";
import type { Crossing } from "./crossing.ts";
import { callCore, callHost, LIBRARY_IMPORTS } from "./wire.ts";

type Outcome = [crossings: readonly Crossing[], operands: readonly Operand[]];

const taskBodies = new WeakSet<IrFunction>();

/** `work` gets the values again inside the task, and gives the message that its promise is fulfilled with. */
export function startTask(
  outer: Frame,
  starter: "start" | "start_first",
  values: readonly Value[],
  work: (frame: Frame, values: readonly Value[]) => Outcome,
): Value[] {
  const { unit } = outer;
  const layout = outer.layoutOf({ kind: "function", params: [], result: VOID });
  const { box, fields } = newEnvironment(outer, slotsFor(values), values);
  const body = defineCode(unit, layout, "task", undefined, (frame, _, environment) => {
    const held = fields.map((access) => frame.code.field(environment, access));
    const [crossings, operands] = work(frame, held);
    const [thread] = callCore(frame, "threads/calls", "end").values;
    tell(frame, crossings, operands, (start) => callHost(frame, LIBRARY_IMPORTS, "settle", [thread, start]));
    return [];
  });
  taskBodies.add(body);
  return [...callCore(outer, "threads/calls", starter, [closureOf(unit, layout, body, box)]).values];
}

export function isTaskBody(fn: IrFunction): boolean {
  return taskBodies.has(fn);
}
