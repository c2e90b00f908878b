import type { Variable } from "../../check/symbols.ts";
import { type IrFunction, newFunction, type Value } from "../../ir/ir.ts";
import { i64 } from "../../ir/values.ts";
import { stdlibModuleOf } from "../analysis/nodes.ts";
import { spawns } from "../analysis/spawning.ts";
import { invoke } from "../calls/passing.ts";
import { type Operand, operandsOf, slotTypes } from "../data/layout.ts";
import type { Frame } from "../frame.ts";
import { boundaryOf, type Export, obstacleTo, type Parameter, takesFunctions } from "../interop/boundary.ts";
import { Crossings } from "../interop/crossing.ts";
import { openMessage, receive, receiveWord } from "../interop/receive.ts";
import { sendMessage } from "../interop/send.ts";
import { callWire } from "../interop/wire.ts";
import type { Unit } from "../unit.ts";
import { checkForLeaks, type EntryPoints, procedure, run, startModules } from "./entry.ts";

/** A WASI reactor: `_initialize` runs the top-level statements, and the entry file's functions are exported. */
export function interopEntry(unit: Unit): EntryPoints {
  const boundary = boundaryOf(unit.program);
  unit.modRef.hasForeignClosures = takesFunctions(boundary);
  const start = procedure(unit, "_initialize", startModules);
  const entries = boundary.exports.map((each) => (each.isDirect ? directEntry : wiredEntry)(unit, each));
  const exports = new Map(entries.map((fn, index) => [boundary.exports[index].rawName, fn]));
  exports.set("_initialize", start);
  const usesWire = boundary.exports.some(({ isDirect }) => !isDirect);
  if (usesWire) exports.set("mux_wire", wireEntry(unit));
  unit.drain();
  if (isStateless(unit))
    exports.set(
      "mux_stateless",
      procedure(unit, "stateless", () => {}),
    );
  if (unit.options.checkHeap) {
    const check = procedure(unit, "check_leaks", (frame) => {
      callWire(frame, "resize", [i64(0)]);
      checkForLeaks(frame);
    });
    exports.set("mux_check_leaks", check);
  }
  return { exports, start, entries };
}

function call(frame: Frame, { symbol }: Export, args: readonly Operand[]): Operand {
  return invoke(frame, { symbol, typeArgs: [] }, args, frame.callSite);
}

function directEntry(unit: Unit, exported: Export): IrFunction {
  const params = exported.params.map(({ crossing }) => unit.layouts.of(crossing.type));
  const results = slotTypes(unit.layouts.of(exported.result.type));
  const fn = newFunction(`${exported.symbol.name}.export`, slotTypes(...params), results, { pinned: true });
  return unit.define(fn, (frame) => [...call(frame, exported, operandsOf(params, fn.params)).values]);
}

/** Takes the position of a message of arguments, and writes the result over it. */
function wiredEntry(unit: Unit, exported: Export): IrFunction {
  const fn = newFunction(`${exported.symbol.name}.export`, ["i32"], [], { pinned: true });
  return unit.define(fn, (frame) => {
    const start = frame.code.widen(fn.params[0]);
    const crossings = exported.params.map(({ crossing }) => crossing);
    openMessage(frame, start, crossings);
    const args = exported.params.map((param) => receiveArgument(frame, param));
    const result = call(frame, exported, args);
    callWire(frame, "seek", [start]);
    sendMessage(frame, [exported.result], [result]);
    return [];
  });
}

function receiveArgument(frame: Frame, { crossing, fallback }: Parameter): Operand {
  if (!fallback) return receive(frame, crossing);
  const { code } = frame;
  const layout = frame.layoutOf(crossing.type);
  const isLeftOut = code.primitive("i64.eqz", receiveWord(frame));
  const given = (): Value[] => [...receive(frame, crossing).values];
  return { layout, values: code.choose(isLeftOut, slotTypes(layout), () => [...run(frame, fallback)], given) };
}

function wireEntry(unit: Unit): IrFunction {
  const fn = newFunction("wire", ["i32"], ["i32"], { pinned: true });
  return unit.define(fn, (frame) => {
    const { code } = frame;
    return [code.narrow(callWire(frame, "resize", [code.widen(fn.params[0])]).values[0])];
  });
}

/** Whether a new instance is as good as one that has been called, so that a host may start over after a panic. */
function isStateless({ program, globals }: Unit): boolean {
  const crossings = new Crossings();
  const isFixed = ({ isConst, type, span }: Variable): boolean =>
    span.file.isStdlib
      ? isConst || stdlibModuleOf(span.file).startsWith("core/")
      : isConst && !obstacleTo(crossings.of(type), "out");
  const statements = program.modules.flatMap(({ topLevel }) => topLevel.body());
  return !spawns(program) && statements.every(({ kind }) => kind === "declare") && [...globals.keys()].every(isFixed);
}
