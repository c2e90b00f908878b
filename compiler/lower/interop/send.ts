// Writes values to the wire, for JavaScript to read.
import { VOID } from "../../check/types.ts";
import { newValue } from "../../ir/ir.ts";
import { i64, zeroOf } from "../../ir/values.ts";
import { callMethod } from "../calls/calls.ts";
import { defineCode } from "../calls/closures.ts";
import type { Operand } from "../data/layout.ts";
import type { Frame } from "../frame.ts";
import { read, within } from "../places/locations.ts";
import { fieldOf, forVariant, payloadOf, tagOf } from "../values/aggregates.ts";
import { allWithin, type Crossing, isNumberList } from "./crossing.ts";
import { callForType, callWire } from "./wire.ts";

export function sendMessage(frame: Frame, crossings: readonly Crossing[], operands: readonly Operand[]): void {
  for (const [index, crossing] of crossings.entries()) send(frame, crossing, operands[index]);
  if (allWithin(crossings).some(({ nesting }) => nesting !== undefined)) callWire(frame, "send_postponed");
}

function send(frame: Frame, crossing: Crossing, operand: Operand): void {
  const { code } = frame;
  const [value] = operand.values;
  if (crossing.kind === "void") return;
  if (crossing.kind === "int") callWire(frame, "send_bits", [value]);
  else if (crossing.kind === "float") callWire(frame, "send_bits", [code.primitive("i64.reinterpret_f64", value)]);
  else if (crossing.kind === "bool" || crossing.kind === "char") callWire(frame, "send_word", [code.widen(value)]);
  else if (crossing.kind === "string") callWire(frame, "send_string", [operand]);
  else if (isNumberList(crossing))
    callWire(frame, "send_numbers", [operand], frame.unit.layouts.argument(operand.layout, 0));
  else if (crossing.nesting === undefined) sendWhole(frame, crossing, operand);
  else callWire(frame, "send_nested", [operand, senderOf(frame, crossing)], operand.layout);
}

/** `sendWhole` as a function value. */
function senderOf(caller: Frame, crossing: Crossing): Operand {
  const { unit } = caller;
  const layout = caller.layoutOf({ kind: "function", params: [crossing.type], result: VOID });
  const fn = unit.once(`sender ${unit.layouts.types.idOf(layout.type)}`, () =>
    defineCode(unit, layout, "send", undefined, (frame, [operand]) => [...sendWhole(frame, crossing, operand).values]),
  );
  return { layout, values: [newValue("i32", fn), zeroOf(unit.layouts.environment)] };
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
  const layout = frame.unit.layouts.argument(list.layout, 0);
  const count = code.length(list.values[0]);
  callWire(frame, "send_word", [count]);
  code.count(i64(0), count, (index) =>
    sendItem(read(frame, within(frame, list, { kind: "item", index, isChecked: false, layout, site }))),
  );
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
