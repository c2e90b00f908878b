import { type IrFunction, newFunction, type Value } from "../ir/ir.ts";
import { stdlibInstance } from "./calls/monomorphize.ts";
import type { Frame } from "./frame.ts";
import type { Unit } from "./unit.ts";

type Panic =
  | "fail"
  | "overflow"
  | "division_by_zero"
  | "modulo_by_zero"
  | "list_index"
  | "string_index"
  | "unset"
  | "constraint_violated";

export function panicFunction(unit: Unit, name: Panic): IrFunction {
  return stdlibInstance(unit, "core/panic", name);
}

export function panic(frame: Frame, name: Panic, site: Value, ...args: Value[]): never {
  return frame.code.fail(panicFunction(frame.unit, name), [site, ...args]);
}

/** Takes only the site, which keeps each of the many checks short. */
export function overflowFunction(unit: Unit, operation: string): IrFunction {
  return unit.once(`overflow ${operation}`, () => {
    const fn = newFunction(`${operation}_overflow`, ["i64"], [], { pinned: true, inlining: "never", isStdlib: true });
    return unit.define(fn, (frame) => panic(frame, "overflow", fn.params[0], unit.string(operation)));
  });
}
