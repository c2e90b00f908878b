import type { Variable } from "../../check/symbols.ts";
import { isPlainData } from "../../check/typing/crossing.ts";
import type { IrFunction } from "../../ir/ir.ts";
import { isInCore } from "../analysis/own-code.ts";
import { mentionsSpawn } from "../analysis/spawning.ts";
import { reachingExterns } from "../interop/reach.ts";
import type { Unit } from "../unit.ts";
import { checkForLeaks, type EntryPoints, procedure, startModules } from "./entry.ts";
import { defineEntries, defineServices, startEntry } from "./javascript.ts";

/** A WASI reactor: `_initialize` runs the top-level statements, and the entry file's functions are exported. */
export function interopEntry(unit: Unit): EntryPoints {
  const start = startEntry(unit, "_initialize", startModules);
  const entries = defineEntries(unit);
  const exports = new Map([...entries, ["_initialize", start], ...defineServices(unit)]);
  unit.drain();
  if (isStateless(unit, start))
    exports.set(
      "mux_stateless",
      procedure(unit, "stateless", () => {}),
    );
  if (unit.options.checkHeap) exports.set("mux_check_leaks", procedure(unit, "check_leaks", checkForLeaks));
  return { exports, start, entries: [...entries.values()] };
}

/** Whether a new instance is as good as one that has been called, so that a host may start over after a panic. */
function isStateless(unit: Unit, start: IrFunction): boolean {
  const { program, globals, boundary } = unit;
  const isFixed = ({ isConst, type, span }: Variable): boolean =>
    span.file.isStdlib ? isConst || isInCore(span) : isConst && isPlainData(type);
  const statements = program.modules.flatMap(({ topLevel }) => topLevel.body());
  const startsWithExtern = boundary.startsAsync || (boundary.externs.size > 0 && reachingExterns(unit)(start));
  return (
    !(mentionsSpawn(program) || startsWithExtern) &&
    statements.every(({ kind }) => kind === "declare") &&
    [...globals.keys()].every(isFixed)
  );
}
