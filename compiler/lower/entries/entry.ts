// What every kind of entry is made from: how a program starts and ends.
import type { CheckedModule, FunctionSymbol } from "../../check/symbols.ts";
import { type IrFunction, type IrModule, newFunction, type Value } from "../../ir/ir.ts";
import { isCounted } from "../../ir/memory.ts";
import { nodesOf } from "../analysis/nodes.ts";
import { invoke } from "../calls/passing.ts";
import type { Frame } from "../frame.ts";
import { locate, replace, vacate } from "../places/locations.ts";
import { placeAt } from "../places/places.ts";
import { rootOfVariable } from "../places/variables.ts";
import type { Unit } from "../unit.ts";
import { isZeroBits, zeroValue } from "../values/zero.ts";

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

/**
 * A global holds its zero value until its declaration has run. Making an object runs its defaults, which may have
 * effects, so that is done only for a global that a function could see so early.
 */
function presetGlobals(frame: Frame, { topLevel }: CheckedModule): void {
  const { escapes, reach } = frame.unit;
  escapes.scan(topLevel);
  const statements = topLevel.body();
  let scanned = 0;
  let seen = 0n;
  for (const [index, statement] of statements.entries()) {
    if (statement.kind !== "declare" || statement.variable.storage !== "global") continue;
    const { variable, value } = statement;
    const layout = frame.layoutOf(variable.type);
    if (isZeroBits(layout)) continue;
    for (const node of nodesOf(statements.slice(scanned, index + 1))) seen |= reach.of(reach.calleesOf(node), "touch");
    scanned = index + 1;
    if (value && (seen & reach.bitOf(variable)) === 0n) continue;
    const { values } = zeroValue(frame, layout, "placeholder");
    replace(frame, locate(frame, placeAt(rootOfVariable(frame, variable), frame.callSite), "replace"), values);
  }
}

/** Drops every global and reports what is then still allocated. All other code must have been lowered. */
export function checkForLeaks(frame: Frame): void {
  for (const root of frame.unit.globals.values()) {
    const held = root.accesses.filter(({ type }) => isCounted(type));
    vacate(frame, { layout: root.layout, base: [], accesses: held });
  }
  run(frame, frame.unit.libraryFunction("core/memory", "check_leaks"));
}
