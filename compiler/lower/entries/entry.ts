// What every kind of entry is made from: how a program starts and ends.
import type { FunctionSymbol } from "../../check/symbols.ts";
import { type IrFunction, type IrModule, newFunction, type Value } from "../../ir/ir.ts";
import { isCounted } from "../../ir/memory.ts";
import { i64 } from "../../ir/values.ts";
import { invoke } from "../calls/passing.ts";
import type { Frame } from "../frame.ts";
import { callWire } from "../interop/wire.ts";
import { vacate } from "../places/access.ts";
import { presetGlobals } from "../places/globals.ts";
import type { Unit } from "../unit.ts";

export type EntryPoints = Pick<IrModule, "exports" | "start" | "entries">;

/** A function for the host to call, without parameters or results. */
export function procedure(unit: Unit, name: string, build: (frame: Frame) => void): IrFunction {
  return unit.define(newFunction(name, [], [], { pinned: true }), (frame) => {
    build(frame);
    return [];
  });
}

export function run(frame: Frame, symbol: FunctionSymbol): readonly Value[] {
  return invoke(frame, { symbol, typeArgs: [] }, [], frame.callSite).values;
}

/** Runs every module's top-level statements. */
export function startModules(frame: Frame): void {
  for (const module of frame.unit.program.modules) {
    presetGlobals(frame, module);
    run(frame, module.topLevel);
  }
}

/** Drops every global, frees dead cycles, and reports what is then still allocated. All other code must have been lowered. */
export function checkForLeaks(frame: Frame): void {
  if (frame.unit.boundary.usesWire) callWire(frame, "resize", [i64(0)]);
  for (const root of frame.unit.globals.values()) {
    const held = root.accesses.filter(({ type }) => isCounted(type));
    vacate(frame, { layout: root.layout, base: [], accesses: held });
  }
  frame.code.call(frame.unit.cycles.collectAll(), []);
  run(frame, frame.unit.stdlibFunction("core/memory", "check_leaks"));
}
