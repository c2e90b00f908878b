// The functions through which JavaScript calls into a module.
import { type IrFunction, newFunction, type Value } from "../../ir/ir.ts";
import type { ValueType } from "../../ir/memory.ts";
import { applyClosure } from "../calls/closures.ts";
import { type Argument, invoke } from "../calls/passing.ts";
import { type Operand, slotTypes } from "../data/layout.ts";
import { run } from "../entries/entry.ts";
import type { Frame } from "../frame.ts";
import { readPlace, writePlace } from "../places/access.ts";
import { extend, fieldStep, type Place } from "../places/places.ts";
import type { Unit } from "../unit.ts";
import { checkConstraintsAlong } from "../values/constraints.ts";
import { newObject, zeroBits } from "../values/zero.ts";
import type { Entry, Parameter } from "./boundary.ts";
import { borrowCell, placeIn } from "./held.ts";
import { openMessage, receive, receiveWord } from "./receive.ts";
import { sendMessage } from "./send.ts";
import { startTask } from "./tasks.ts";
import { callWire } from "./wire.ts";

/** What an entry has received: a lent object as its cell, and before a value that has a default, whether it is left out. */
function receivedTypes({ layouts }: Unit, { params }: Entry): ValueType[] {
  return params.flatMap(({ crossing, fallback, lent }): ValueType[] => {
    const layout = layouts.of(crossing.type);
    return lent ? [layouts.cell(layout)] : [...(fallback ? (["i32"] as const) : []), ...slotTypes(layout)];
  });
}

function receiveArgument(frame: Frame, { crossing, fallback, lent }: Parameter): readonly Value[] {
  if (lent) return [borrowCell(frame, lent, receiveWord(frame))];
  if (!fallback) return receive(frame, crossing).values;
  const layout = frame.layoutOf(crossing.type);
  const isLeftOut = frame.code.primitive("i64.eqz", receiveWord(frame));
  const given = (): Value[] => [...receive(frame, crossing).values];
  return [isLeftOut, ...frame.code.choose(isLeftOut, slotTypes(layout), () => [...zeroBits(layout).values], given)];
}

function argumentsFrom(frame: Frame, { params }: Entry, received: readonly Value[]): Argument[] {
  const rest = [...received];
  return params.map(({ crossing, fallback, lent }) => {
    if (lent) return placeIn(frame, lent, rest.splice(0, 1)[0]);
    const layout = frame.layoutOf(crossing.type);
    const [isLeftOut] = rest.splice(0, fallback ? 1 : 0);
    const values = rest.splice(0, layout.slots.length);
    if (!fallback) return { layout, values };
    const byDefault = (): Value[] => [...run(frame, fallback)];
    return { layout, values: frame.code.choose(isLeftOut, slotTypes(layout), byDefault, () => values) };
  });
}

function perform(frame: Frame, entry: Entry, received: readonly Value[]): Operand {
  const { action } = entry;
  const site = frame.callSite;
  const args = argumentsFrom(frame, entry, received);
  switch (action.kind) {
    case "call":
      return invoke(frame, { symbol: action.symbol, typeArgs: [] }, args, site);
    case "new":
      return newObject(frame, frame.layoutOf(entry.result.type));
    case "apply":
      return applyClosure(frame, args[0] as Operand, args.slice(1) as Operand[]);
    default: {
      const [owner, value] = args as [Place, Operand];
      const field = extend(owner, fieldStep(frame, owner.layout, action.field.name, site));
      if (action.kind === "get") return readPlace(frame, field);
      writePlace(frame, field, value.values);
      checkConstraintsAlong(frame, field);
      return frame.nothing();
    }
  }
}

/** What an entry does once it has its arguments. For a direct entry that is all. */
export function workOf(unit: Unit, entry: Entry): IrFunction {
  const results = slotTypes(unit.layouts.of(entry.result.type));
  const fn = newFunction(`${entry.name}.export`, receivedTypes(unit, entry), results, { pinned: true });
  return unit.define(fn, (frame) => [...perform(frame, entry, fn.params).values]);
}

/** Unless it is direct, it takes the position of a message. It writes the result over that, or gives a task's number. */
export function defineEntry(unit: Unit, entry: Entry): IrFunction {
  const { params, result, protocol } = entry;
  if (protocol === "direct") return workOf(unit, entry);
  unit.boundary.usesWire = true;
  const fn = newFunction(`${entry.name}.export`, ["i32"], protocol === "async" ? ["i64"] : [], { pinned: true });
  return unit.define(fn, (frame) => {
    const start = frame.code.widen(fn.params[0]);
    const crossings = params.map(({ crossing }) => crossing);
    openMessage(frame, start, crossings);
    const received = params.flatMap((param) => receiveArgument(frame, param));
    if (protocol === "async") {
      return startTask(frame, "start", received, (task, values) => [[result], [perform(task, entry, values)]]);
    }
    const returned = perform(frame, entry, received);
    callWire(frame, "seek", [start]);
    sendMessage(frame, [result], [returned]);
    return [];
  });
}
