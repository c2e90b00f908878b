// Builds values from what JavaScript has written to the wire. It has checked their types; constraints are checked here.
import { INT } from "../../check/types.ts";
import type { Value } from "../../ir/ir.ts";
import { i64 } from "../../ir/values.ts";
import { callMethod, methodOf } from "../calls/calls.ts";
import { closureOf, defineCode, newEnvironment } from "../calls/closures.ts";
import { invoke } from "../calls/passing.ts";
import { asClass, asEnum, type Layout, type Operand, slotTypes } from "../data/layout.ts";
import type { Frame } from "../frame.ts";
import { readPlace } from "../places/access.ts";
import { placeAt } from "../places/places.ts";
import { temporary } from "../places/variables.ts";
import { fieldOf, makeObject, makeVariant } from "../values/aggregates.ts";
import { checkConstraints, constraintsOf } from "../values/constraints.ts";
import { zeroBits } from "../values/zero.ts";
import { callBack } from "./call-out.ts";
import { allWithin, type Crossing, type CrossingOf, type Held, isNumberList, type Part } from "./crossing.ts";
import { readHeld } from "./held.ts";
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
    case "byte":
      return { layout, values: [code.narrow(receiveWord(frame))] };
    case "string":
      return callWire(frame, "receive_string");
    case "bytes":
      frame.unit.boundary.usesBytes = true;
      return callWire(frame, "receive_bytes");
    case "handle":
      return readHeld(frame, crossing.held, receiveWord(frame));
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
        return heldOr(frame, crossing.held, () => receiveObject(frame, layout, crossing.parts));
      case "nullable":
        return receiveVariant(frame, layout, (index) => (index === 0 ? [] : [crossing.item]));
      case "union":
      case "json":
        return receiveVariant(frame, layout, (index) => crossing.alternatives[index].parts.map((p) => p.crossing));
      case "function":
        return heldOr(frame, crossing.held, () => receiveFunction(frame, layout, crossing));
      default:
        throw new Error(`a ${crossing.kind} cannot be received`);
    }
  });
}

/** Where JavaScript may give a value that it holds, a word comes first: that value's address, or 0. */
function heldOr(frame: Frame, held: Held | undefined, build: () => Operand): Operand {
  if (!held) return build();
  const { code } = frame;
  const layout = frame.layoutOf(held.type);
  const address = receiveWord(frame);
  const shared = (): Value[] => [...readHeld(frame, held, address).values];
  const built = (): Value[] => [...build().values];
  return { layout, values: code.choose(code.primitive("i64.eqz", address), slotTypes(layout), built, shared) };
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
  const callback = callWire(outer, "receive_callback");
  const { box, fields } = newEnvironment(outer, callback.layout.slots, callback.values);
  const fn = defineCode(unit, layout, "callback", undefined, (frame, args, environment) => {
    const held = { layout: callback.layout, values: [frame.code.field(environment, fields[0])] };
    const result = callBack(frame, crossing, fieldOf(frame, held, "id").values[0], args);
    return [...result.values];
  });
  return closureOf(unit, layout, fn, box);
}
