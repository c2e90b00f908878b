// Calls into `core/wire`, which sending and receiving share.
import { formatType, INT } from "../../check/types.ts";
import { newFunction, type Value } from "../../ir/ir.ts";
import { invoke } from "../calls/passing.ts";
import { type Layout, type Operand, operandsOf, slotTypes, valuesOf } from "../data/layout.ts";
import type { Frame } from "../frame.ts";
import type { Crossing } from "./crossing.ts";

/** A bare value is passed as an int. */
export function callWire(frame: Frame, name: string, args: readonly (Operand | Value)[] = [], of?: Layout): Operand {
  const target = { symbol: frame.unit.stdlibFunction("core/wire", name), typeArgs: of ? [of.type] : [] };
  const operands = args.map((arg) => ("layout" in arg ? arg : frame.operand(INT, arg)));
  return invoke(frame, target, operands, frame.callSite);
}

export function intFromWire(frame: Frame, name: string): Value {
  return callWire(frame, name).values[0];
}

/** Calls the function that `build` defines for a type, making it on first use. */
export function callForType(
  caller: Frame,
  verb: string,
  { type }: Crossing,
  operands: readonly Operand[],
  result: Layout,
  build: (frame: Frame, operands: Operand[]) => Operand,
): Operand {
  const { unit } = caller;
  const layouts = operands.map(({ layout }) => layout);
  const made = unit.once(`${verb} ${unit.layouts.types.idOf(caller.concrete(type))}`, () => {
    const fn = newFunction(`${formatType(type)}.${verb}`, slotTypes(...layouts), slotTypes(result), {
      isStdlib: true,
    });
    return unit.define(fn, (frame) => [...build(frame, operandsOf(layouts, fn.params)).values]);
  });
  return { layout: result, values: caller.code.call(made, valuesOf(operands)) };
}
