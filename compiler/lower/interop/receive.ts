// Builds values from what JavaScript has written to the wire. It has checked their types; constraints are checked here.
import { INT } from "../../check/types.ts";
import { newValue, type Value } from "../../ir/ir.ts";
import { FROZEN } from "../../ir/memory.ts";
import { i64 } from "../../ir/values.ts";
import { spawns } from "../analysis/spawning.ts";
import { callMethod, methodOf } from "../calls/calls.ts";
import { defineCode } from "../calls/closures.ts";
import { invoke } from "../calls/passing.ts";
import { asClass, asEnum, boxForm, type Layout, type Operand, slotTypes } from "../data/layout.ts";
import type { Frame } from "../frame.ts";
import { readPlace } from "../places/locations.ts";
import { placeAt } from "../places/places.ts";
import { temporary } from "../places/variables.ts";
import { fieldOf, makeObject, makeVariant } from "../values/aggregates.ts";
import { checkConstraints, constraintsOf } from "../values/constraints.ts";
import { zeroBits } from "../values/zero.ts";
import { allWithin, type Crossing, type CrossingOf, isNumberList, type Part } from "./crossing.ts";
import { sendMessage } from "./send.ts";
import { callForType, callWire, intFromWire } from "./wire.ts";

export function receiveWord(frame: Frame): Value {
  return intFromWire(frame, "receive_word");
}

/** Moves to the first value of a message, having built the pieces that were cut from its deep values, last first. */
export function openMessage(frame: Frame, start: Value, crossings: readonly Crossing[]): void {
  const { code } = frame;
  const nested = allWithin(crossings).filter(({ nesting }) => nesting !== undefined);
  if (nested.length > 0) {
    callWire(frame, "seek", [start]);
    code.block([], (exit) =>
      code.loop([receiveWord(frame)], ([piece], again) => {
        code.when(code.primitive("i64.eqz", piece), () => code.jump(exit));
        callWire(frame, "seek", [piece]);
        const [previous, hole, nesting] = [receiveWord(frame), receiveWord(frame), receiveWord(frame)];
        const build = (crossing: Crossing): never => {
          const value = receiveWhole(frame, crossing);
          callWire(frame, "park", [hole, value], value.layout);
          return code.jump(again, [previous]);
        };
        return code.switch(
          nesting,
          nested.map((crossing) => ({ key: BigInt(crossing.nesting ?? 0), build: () => build(crossing) })),
        );
      }),
    );
  }
  callWire(frame, "seek", [code.primitive("i64.add", start, i64(4))]);
}

export function receive(frame: Frame, crossing: Crossing): Operand {
  const { code } = frame;
  const layout = frame.layoutOf(crossing.type);
  switch (crossing.kind) {
    case "void":
      return frame.nothing();
    case "int":
      return callWire(frame, "receive_bits");
    case "float":
      return { layout, values: [code.primitive("f64.reinterpret_i64", intFromWire(frame, "receive_bits"))] };
    case "bool":
    case "char":
      return { layout, values: [code.narrow(receiveWord(frame))] };
    case "string":
      return callWire(frame, "receive_string");
    default: {
      if (isNumberList(crossing)) return callWire(frame, "receive_numbers", [], frame.unit.layouts.argument(layout, 0));
      if (crossing.nesting === undefined) return receiveWhole(frame, crossing);
      const parked = receiveWord(frame);
      const here = (): Value[] => [...receiveWhole(frame, crossing).values];
      const earlier = (): Value[] => [...callWire(frame, "unpark", [parked], layout).values];
      return { layout, values: code.choose(code.primitive("i64.eqz", parked), slotTypes(layout), here, earlier) };
    }
  }
}

function receiveWhole(caller: Frame, crossing: Crossing): Operand {
  const layout = caller.layoutOf(crossing.type);
  return callForType(caller, "receive", crossing, [], layout, (frame) => {
    switch (crossing.kind) {
      case "list":
        return receiveItems(frame, layout, "_push_reserved", [crossing.item]);
      case "set":
        return receiveItems(frame, layout, "add", [crossing.item]);
      case "map":
        return receiveItems(frame, layout, "put", [crossing.left, crossing.right]);
      case "pair":
        return makeObject(frame, layout, [receive(frame, crossing.left), receive(frame, crossing.right)]);
      case "record":
        return receiveObject(frame, layout, crossing.parts);
      case "nullable":
        return receiveVariant(frame, layout, (index) => (index === 0 ? [] : [crossing.item]));
      case "union":
      case "json":
        return receiveVariant(frame, layout, (index) => crossing.alternatives[index].parts.map((p) => p.crossing));
      case "function":
        return receiveFunction(frame, layout, crossing);
      default:
        throw new Error(`a ${crossing.kind} cannot be received`);
    }
  });
}

function receiveItems(frame: Frame, layout: Layout, method: string, row: readonly Crossing[]): Operand {
  const site = frame.callSite;
  const count = receiveWord(frame);
  const empty =
    layout.kind === "list"
      ? invoke(frame, methodOf(frame, layout, "_with_capacity"), [frame.operand(INT, count)], site)
      : zeroBits(layout);
  const collection = placeAt(temporary(frame, empty), site);
  frame.code.count(i64(0), count, () => {
    const args = row.map((crossing) => receive(frame, crossing));
    callMethod(frame, collection, method, args, site);
  });
  return readPlace(frame, collection);
}

function receiveObject(frame: Frame, layout: Layout, parts: readonly Part[]): Operand {
  const { symbol, args: typeArgs } = asClass(layout).type;
  const fields = parts.map(({ crossing, isFixed }, index) => {
    const { initializer } = symbol.fields[index];
    return isFixed && initializer
      ? invoke(frame, { symbol: initializer, typeArgs }, [], frame.callSite)
      : receive(frame, crossing);
  });
  const object = makeObject(frame, layout, fields);
  checkConstraints(frame, object, constraintsOf(layout));
  return object;
}

function receiveVariant(frame: Frame, layout: Layout, crossingsOf: (variant: number) => readonly Crossing[]): Operand {
  const { code } = frame;
  const { symbol, args: typeArgs } = asEnum(layout).type;
  const values = code.block(slotTypes(layout), (exit) => {
    const cases = symbol.variants.map(({ index, constraint }) => ({
      key: BigInt(index),
      build: (): never => {
        const payload = crossingsOf(index).map((crossing) => receive(frame, crossing));
        if (constraint) invoke(frame, { symbol: constraint, typeArgs }, payload, frame.callSite);
        return code.jump(exit, makeVariant(frame, layout, index, payload).values);
      },
    }));
    return code.switch(receiveWord(frame), cases);
  });
  return { layout, values };
}

/** A closure whose environment holds the host's number for a JavaScript function. */
function receiveFunction(outer: Frame, layout: Layout, crossing: CrossingOf<"function">): Operand {
  const { unit } = outer;
  const shape = unit.layouts.environment;
  const callback = callWire(outer, "receive_callback");
  const form = boxForm(shape, shape.forms.length + 1, callback.layout.slots, () => FROZEN);
  shape.forms.push(form);
  const fn = defineCode(unit, layout, "callback", undefined, (frame, args, environment) => {
    const held = { layout: callback.layout, values: [frame.code.field(environment, form.fields[0])] };
    const result = callJavaScript(frame, crossing, fieldOf(frame, held, "id").values[0], args);
    return [...result.values];
  });
  const [environment] = outer.code.emit({ op: "construct", form }, [...callback.values], [shape]);
  return { layout, values: [newValue("i32", fn), environment] };
}

/** A constraint may call back while a message is half read, so the position is put back afterwards. */
function callJavaScript(frame: Frame, { params, result }: CrossingOf<"function">, id: Value, args: Operand[]): Operand {
  const { code, unit } = frame;
  // The function may call the library, so as when another thread runs, nothing known about a global survives it.
  const call = Object.assign(unit.hostImport("mux_library_v1", "call", ["i32", "i32"], []), { yields: true });
  countCallOut(frame, 1);
  const interrupted = intFromWire(frame, "position");
  const start = intFromWire(frame, "open_message");
  callWire(frame, "seek", [start]);
  sendMessage(frame, params, args);
  code.call(call, [code.narrow(id), code.narrow(start)]);
  openMessage(frame, start, [result]);
  const returned = receive(frame, result);
  callWire(frame, "close_message", [start]);
  callWire(frame, "seek", [interrupted]);
  countCallOut(frame, -1);
  return returned;
}

function countCallOut(frame: Frame, change: number): void {
  if (!spawns(frame.unit.program)) return;
  const symbol = frame.unit.stdlibFunction("core/threads/scheduler", "count_call_out");
  invoke(frame, { symbol, typeArgs: [] }, [frame.operand(INT, i64(change))], frame.callSite);
}
