// A value that JavaScript holds lives in a cell. JavaScript knows the cell by its address, and owns one count on it.
import type { Variable } from "../../check/symbols.ts";
import { VOID } from "../../check/types.ts";
import type { Value } from "../../ir/ir.ts";
import type { Operand } from "../data/layout.ts";
import type { Frame } from "../frame.ts";
import { readPlace } from "../places/access.ts";
import { type Place, placeAt } from "../places/places.ts";
import { newCell } from "../places/variables.ts";
import type { Unit } from "../unit.ts";
import type { Held } from "./crossing.ts";

const variables = new WeakMap<Unit, Variable>();

/** Stands for every such cell, so that two of them may overlap, and code that may call JavaScript may reach them. */
function variableOf(unit: Unit): Variable {
  const { span } = unit.program.modules[0].topLevel;
  const fresh = { kind: "variable", name: "held", span, type: VOID, storage: "local", isConst: false } as const;
  if (!variables.has(unit)) variables.set(unit, fresh);
  return variables.get(unit) ?? fresh;
}

/** Gives the address of a new cell. */
export function hold(frame: Frame, operand: Operand): Value {
  return frame.code.widen(frame.code.emit({ op: "abandon" }, [newCell(frame, operand).cell], ["i32"])[0]);
}

/** Takes over JavaScript's count. */
export function adoptCell(frame: Frame, { type }: Held, address: Value): Value {
  const shape = frame.unit.layouts.cell(frame.layoutOf(type));
  return frame.code.emit({ op: "adopt" }, [frame.code.narrow(address)], [shape])[0];
}

/** Leaves JavaScript its count. A use of the result takes another, so a handle may be freed during a call on it. */
export function borrowCell(frame: Frame, held: Held, address: Value): Value {
  const cell = adoptCell(frame, held, address);
  frame.code.emit({ op: "abandon" }, [cell], ["i32"]);
  return cell;
}

export function placeIn(frame: Frame, { type }: Held, cell: Value): Place {
  return placeAt(
    { kind: "cell", layout: frame.layoutOf(type), cell, variable: variableOf(frame.unit) },
    frame.callSite,
  );
}

export function readHeld(frame: Frame, held: Held, address: Value): Operand {
  return readPlace(frame, placeIn(frame, held, borrowCell(frame, held, address)));
}
