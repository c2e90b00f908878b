// The calls of `core/wire` and of the host that generated code makes.
import { formatType, INT } from "../../check/types.ts";
import { newFunction, type Value } from "../../ir/ir.ts";
import { scalarOf, type ValueType } from "../../ir/memory.ts";
import { typesOf } from "../../ir/values.ts";
import { invoke } from "../calls/passing.ts";
import { type Layout, type Operand, slotTypes, splitOperands, valuesOf } from "../data/layout.ts";
import type { Frame } from "../frame.ts";
import type { Crossing } from "./crossing.ts";

export const LIBRARY_IMPORTS = "mux_library_v1";
export const EXTERN_IMPORTS = "mux_extern_v1";

/** A bare value is passed as an int. */
export function callCore(
  frame: Frame,
  module: string,
  name: string,
  args: readonly (Operand | Value)[] = [],
  of?: Layout,
): Operand {
  const target = { symbol: frame.unit.stdlibFunction(`core/${module}`, name), typeArgs: of ? [of.type] : [] };
  const operands = args.map((arg) => ("layout" in arg ? arg : frame.operand(INT, arg)));
  return invoke(frame, target, operands, frame.callSite);
}

export function callWire(frame: Frame, name: string, args?: readonly (Operand | Value)[], of?: Layout): Operand {
  return callCore(frame, "wire", name, args, of);
}

/** JavaScript may call back in, so as when another thread runs, nothing known about a global survives the call. */
export function callHost(
  { unit, code }: Frame,
  module: string,
  name: string,
  args: readonly Value[],
  results: readonly ValueType[] = [],
): Value[] {
  const imported = unit.hostImport(module, name, typesOf(args).map(scalarOf), results.map(scalarOf));
  return code.call(Object.assign(imported, { yields: true }), [...args]);
}

export function intFromWire(frame: Frame, name: string): Value {
  return callWire(frame, name).values[0];
}

/** Calls the function that `build` defines for a type, making it on first use. */
export function callForType(
  caller: Frame,
  verb: string,
  { type, owner }: Crossing,
  operands: readonly Operand[],
  result: Layout,
  build: (frame: Frame, operands: Operand[]) => Operand,
): Operand {
  const { unit } = caller;
  const layouts = operands.map(({ layout }) => layout);
  const made = unit.once(`${verb} ${unit.layouts.types.idOf(caller.concrete(type))} ${owner?.index}`, () => {
    const fn = newFunction(`${formatType(type)}.${verb}`, slotTypes(...layouts), slotTypes(result), {
      isStdlib: true,
    });
    return unit.define(fn, (frame) => [...build(frame, splitOperands(layouts, fn.params)).values]);
  });
  return { layout: result, values: caller.code.call(made, valuesOf(operands)) };
}
