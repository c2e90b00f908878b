// The exports that JavaScript needs of a library, and of a program that has extern functions.
import { type IrFunction, newFunction } from "../../ir/ir.ts";
import type { Scalar } from "../../ir/memory.ts";
import { awaits } from "../analysis/spawning.ts";
import type { Frame } from "../frame.ts";
import type { Entry } from "../interop/boundary.ts";
import { defineEntry, workOf } from "../interop/call-in.ts";
import type { Held } from "../interop/crossing.ts";
import { adoptCell } from "../interop/held.ts";
import { reachingAsyncExterns } from "../interop/reach.ts";
import { startTask } from "../interop/tasks.ts";
import { callCore } from "../interop/wire.ts";
import type { Unit } from "../unit.ts";
import { procedure } from "./entry.ts";

type Service = readonly [name: string, module: string, target: string, params: Scalar[], result?: Scalar];

const WIRE_SERVICES: readonly Service[] = [["mux_wire", "wire", "resize", ["i32"], "i32"]];
const BYTES_SERVICES: readonly Service[] = [
  ["mux_new_bytes", "wire", "new_bytes", ["i32", "i32"]],
  ["mux_drop_bytes", "wire", "drop_bytes", ["i32"]],
];
const TASK_SERVICES: readonly Service[] = [
  ["mux_round", "threads/calls", "run_round", [], "i32"],
  ["mux_wake", "threads/calls", "answer", ["i64"]],
  ["mux_current", "threads/calls", "running", [], "i64"],
  ["mux_abandon", "threads/calls", "abandon", []],
];

/** The function that runs first. If its work can reach an async extern, it only starts a task for that. */
export function startEntry(unit: Unit, name: string, build: (frame: Frame) => void): IrFunction {
  const work = procedure(unit, name, build);
  if (!awaits(unit.program)) return work;
  unit.drain();
  if (!reachingAsyncExterns(unit)(work)) return work;
  unit.boundary.startsAsync = true;
  return procedure(unit, name, (outer) =>
    startTask(outer, "start_first", [], ({ code }) => {
      code.call(work, []);
      return [[], []];
    }),
  );
}

/** By their names among the exports. One may send out a new type of closure, which needs an entry in its turn. */
export function defineEntries(unit: Unit): Map<string, IrFunction> {
  const defined = new Map<string, IrFunction>();
  for (;;) {
    unit.drain();
    const pending = unit.boundary.entries.filter(({ rawName }) => !defined.has(rawName));
    if (pending.length === 0) return defined;
    if (awaits(unit.program)) markAsync(unit, pending);
    for (const entry of pending) defined.set(entry.rawName, defineEntry(unit, entry));
  }
}

/** This reads the code as it is before optimisation, so that no option changes what returns a promise. */
function markAsync(unit: Unit, entries: readonly Entry[]): void {
  const works = entries.map((entry) => workOf(unit, entry));
  unit.drain();
  const isAsync = reachingAsyncExterns(unit);
  for (const [index, entry] of entries.entries()) if (isAsync(works[index])) entry.protocol = "async";
}

/** All other code must have been lowered. */
export function defineServices(unit: Unit): Map<string, IrFunction> {
  const { usesWire, usesBytes, usesTasks, classes, closures } = unit.boundary;
  const services = [usesWire && WIRE_SERVICES, usesBytes && BYTES_SERVICES, usesTasks && TASK_SERVICES];
  const held = [...classes.map((each) => each.held), ...closures.keys()];
  return new Map([
    ...services.flatMap((group) => group || []).map((each) => [each[0], defineService(unit, each)] as const),
    ...held.map((each) => [`mux_drop_${each.index}`, defineDrop(unit, each)] as const),
  ]);
}

function defineService(unit: Unit, [, module, target, params, result]: Service): IrFunction {
  const fn = newFunction(target, params, result ? [result] : [], { pinned: true });
  return unit.define(fn, (frame) => {
    const args = fn.params.map((value) => (value.type === "i32" ? frame.code.widen(value) : value));
    const { values } = callCore(frame, module, target, args);
    return values.map((value) => (result === "i32" ? frame.code.narrow(value) : value));
  });
}

function defineDrop(unit: Unit, held: Held): IrFunction {
  const fn = newFunction("drop_held", ["i32"], [], { pinned: true });
  return unit.define(fn, (frame) => {
    frame.code.emit({ op: "keep", forHandle: false }, [adoptCell(frame, held, frame.code.widen(fn.params[0]))]);
    return [];
  });
}
