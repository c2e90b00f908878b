// A call that can reach an async extern runs as a thread, which pauses while a promise is pending.
// stdlib/core/threads/calls.mux is the other half.
import { VOID } from "../../check/types.ts";
import { type IrFunction, newValue, type Value } from "../../ir/ir.ts";
import { FROZEN, isCounted } from "../../ir/memory.ts";
import { defineCode } from "../calls/closures.ts";
import { boxForm, type Operand } from "../data/layout.ts";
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
  const shape = unit.layouts.environment;
  const slots = values.map(({ type }) => ({ type, bytes: type === "i32" || isCounted(type) ? 4 : 8 }));
  const form = boxForm(shape, shape.forms.length + 1, slots, () => FROZEN);
  shape.forms.push(form);
  const body = defineCode(unit, layout, "task", undefined, (frame, _, environment) => {
    const held = form.fields.map((access) => frame.code.field(environment, access));
    const [crossings, operands] = work(frame, held);
    const [thread] = callCore(frame, "threads/calls", "end").values;
    tell(frame, crossings, operands, (start) => callHost(frame, LIBRARY_IMPORTS, "settle", [thread, start]));
    return [];
  });
  taskBodies.add(body);
  const [environment] = outer.code.emit({ op: "construct", form }, [...values], [shape]);
  const closure = { layout, values: [newValue("i32", body), environment] };
  return [...callCore(outer, "threads/calls", starter, [closure]).values];
}

export function isTaskBody(fn: IrFunction): boolean {
  return taskBodies.has(fn);
}
