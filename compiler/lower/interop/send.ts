// Writes values to the wire, for JavaScript to read.
import { VOID } from "../../check/types.ts";
import { i64 } from "../../ir/values.ts";
import { callMethod } from "../calls/calls.ts";
import { closureOf, defineCode } from "../calls/closures.ts";
import type { Operand } from "../data/layout.ts";
import type { Frame } from "../frame.ts";
import { panic } from "../panics.ts";
import { readItem } from "../places/access.ts";
import { fieldOf, forVariant, payloadOf, tagOf } from "../values/aggregates.ts";
import { isUnset } from "../values/zero.ts";
import { allWithin, type Crossing, isNumberList } from "./crossing.ts";
import { hold } from "./held.ts";
import { callForType, callWire } from "./wire.ts";

const UNSET_FUNCTION = "a function that has not been set cannot go to JavaScript";

export function sendMessage(frame: Frame, crossings: readonly Crossing[], operands: readonly Operand[]): void {
  for (const [index, crossing] of crossings.entries()) send(frame, crossing, operands[index]);
  if (allWithin(crossings).some(({ nesting }) => nesting !== undefined)) callWire(frame, "send_postponed");
}

function send(frame: Frame, crossing: Crossing, operand: Operand): Operand {
  const { code, unit } = frame;
  const [value] = operand.values;
  switch (crossing.kind) {
    case "void":
      return frame.nothing();
    case "int":
      return callWire(frame, "send_bits", [value]);
    case "float":
      return callWire(frame, "send_bits", [code.primitive("i64.reinterpret_f64", value)]);
    case "bool":
    case "char":
    case "byte":
      return callWire(frame, "send_word", [code.widen(value)]);
    case "string":
      return callWire(frame, "send_string", [operand]);
    case "bytes":
      unit.boundary.usesBytes = true;
      return callWire(frame, "send_bytes", [operand]);
    case "handle":
      return callWire(frame, "send_word", [hold(frame, operand)]);
    case "function":
      unit.boundary.addClosure(crossing);
      code.when(isUnset(frame, operand), () => panic(frame, "fail", frame.callSite, unit.string(UNSET_FUNCTION)));
      return callWire(frame, "send_word", [hold(frame, operand)]);
    default:
      if (isNumberList(crossing)) {
        return callWire(frame, "send_numbers", [operand], unit.layouts.argument(operand.layout, 0));
      }
      if (crossing.nesting === undefined) return sendWhole(frame, crossing, operand);
      return callWire(frame, "send_nested", [operand, senderOf(frame, crossing)], operand.layout);
  }
}

/** `sendWhole` as a function value. */
function senderOf(caller: Frame, crossing: Crossing): Operand {
  const { unit } = caller;
  const layout = caller.layoutOf({ kind: "function", params: [crossing.type], result: VOID });
  const fn = unit.once(`sender ${unit.layouts.types.idOf(layout.type)}`, () =>
    defineCode(unit, layout, "send", undefined, (frame, [operand]) => [...sendWhole(frame, crossing, operand).values]),
  );
  return closureOf(unit, layout, fn);
}

function sendWhole(caller: Frame, crossing: Crossing, whole: Operand): Operand {
  return callForType(caller, "send", crossing, [whole], caller.layoutOf(VOID), (frame, [operand]) => {
    sendParts(frame, crossing, operand);
    return frame.nothing();
  });
}

function sendParts(frame: Frame, crossing: Crossing, operand: Operand): void {
  const sendPair = (pair: Operand, left: Crossing, right: Crossing): void => {
    send(frame, left, fieldOf(frame, pair, "left"));
    send(frame, right, fieldOf(frame, pair, "right"));
  };
  switch (crossing.kind) {
    case "list":
    case "set":
      sendItems(frame, operand, (item) => send(frame, crossing.item, item));
      return;
    case "map":
      sendItems(frame, operand, (pair) => sendPair(pair, crossing.left, crossing.right));
      return;
    case "pair":
      sendPair(operand, crossing.left, crossing.right);
      return;
    case "record":
      for (const part of crossing.parts) send(frame, part.crossing, fieldOf(frame, operand, part.name));
      return;
    case "nullable":
      sendVariant(frame, operand, (index) => (index === 0 ? [] : [crossing.item]));
      return;
    case "union":
    case "json":
      sendVariant(frame, operand, (index) => crossing.alternatives[index].parts.map((part) => part.crossing));
      return;
    default:
      throw new Error(`a ${crossing.kind} cannot be sent`);
  }
}

function sendItems(frame: Frame, collection: Operand, sendItem: (item: Operand) => void): void {
  const { code, callSite: site } = frame;
  const list = callMethod(frame, collection, "to_list", [], site);
  const count = code.length(list.values[0]);
  callWire(frame, "send_word", [count]);
  code.count(i64(0), count, (index) => sendItem(readItem(frame, list, index)));
}

function sendVariant(frame: Frame, operand: Operand, crossingsOf: (variant: number) => readonly Crossing[]): void {
  const { code } = frame;
  callWire(frame, "send_word", [code.widen(tagOf(frame, operand))]);
  code.block([], (exit) =>
    forVariant(frame, operand, (variant) => {
      const payload = payloadOf(frame, operand, variant);
      for (const [index, crossing] of crossingsOf(variant).entries()) send(frame, crossing, payload[index]);
      return code.jump(exit);
    }),
  );
}
