// Equality, hashing and text for every type: the stdlib's hook if it has one, else a class's own method, else a
// function that goes through the fields or the payload.
import { formatType, INT, isPrimitive, STRING } from "../../check/types.ts";
import { type Label, newFunction, type Value } from "../../ir/ir.ts";
import type { ValueType } from "../../ir/memory.ts";
import { i32 } from "../../ir/values.ts";
import { callMethod } from "../calls/calls.ts";
import { asClass, isHandle, type Layout, type Operand, slotTypes, splitOperands, valuesOf } from "../data/layout.ts";
import type { Frame } from "../frame.ts";
import { readPlace } from "../places/access.ts";
import { requireOperandSet } from "../places/locations.ts";
import { type Place, placeAt } from "../places/places.ts";
import { temporary } from "../places/variables.ts";
import { fieldOf, forVariant, payloadOf, tagOf } from "./aggregates.ts";
import { forDynCase } from "./dyn.ts";

function hasHook({ unit }: Frame, { type }: Layout, name: string): boolean {
  return unit.program.findMethod(type, name)?.symbol.span.file.isStdlib ?? false;
}

function hasOwnMethod({ unit }: Frame, layout: Layout, name: string, arity: number): boolean {
  const symbol = "members" in layout ? unit.program.findMethod(layout.type, name)?.symbol : undefined;
  return symbol?.self !== undefined && symbol.params.length === arity;
}

/** Calls the function that `build` defines for these operands' types, making it on first use. */
function callDerived(
  caller: Frame,
  name: string,
  operands: readonly Operand[],
  result: ValueType,
  site: Value,
  build: (frame: Frame, operands: Operand[], exit: Label) => Value,
): Value {
  const { unit } = caller;
  const layouts = operands.map((operand) => operand.layout);
  const { type } = layouts[0];
  const derived = unit.once(`${name} ${unit.layouts.types.idOf(type)}`, () => {
    const fn = newFunction(`${formatType(type)}.${name}`, ["i64", ...slotTypes(...layouts)], [result], {
      isStdlib: true,
    });
    return unit.define(fn, (frame) => {
      frame.callSite = fn.params[0];
      return [build(frame, splitOperands(layouts, fn.params.slice(1)), fn.exit)];
    });
  });
  return caller.code.call(derived, [site, ...valuesOf(operands)])[0];
}

function fieldsOf(frame: Frame, object: Operand): Operand[] {
  return "members" in object.layout ? object.layout.members.map(({ name }) => fieldOf(frame, object, name)) : [];
}

function hasParts(layout: Layout): boolean {
  return "cases" in layout || ("members" in layout && !isHandle(layout));
}

export function equalValues(caller: Frame, left: Operand, right: Operand, site: Value): Value {
  const { layout } = left;
  const call = (name: string): Value => callMethod(caller, left, name, [right], site).values[0];
  if (hasHook(caller, layout, "_equals")) return call("_equals");
  if (hasOwnMethod(caller, layout, "eq", 1)) return call("eq");
  if (hasOwnMethod(caller, layout, "cmp", 1)) return caller.code.primitive("i64.eqz", call("cmp"));
  if (!hasParts(layout)) return sameBits(caller, left, right);
  return callDerived(caller, "equal", [left, right], "i32", site, (frame, [a, b], exit) => {
    const { code } = frame;
    const differ = (): never => code.jump(exit, [i32(false)]);
    // The last part is compared by a tail call, which becomes a loop for a long chain.
    const allEqual = (these: Operand[], those: Operand[]): Value =>
      these.reduce((sofar, part, index) => {
        code.when(code.not(sofar), differ);
        return equalValues(frame, part, those[index], frame.callSite);
      }, i32(true));
    if (!("cases" in layout)) return allEqual(fieldsOf(frame, a), fieldsOf(frame, b));
    code.when(code.primitive("i32.ne", tagOf(frame, a), tagOf(frame, b)), differ);
    if (layout.cases.every(({ payload }) => payload.length === 0)) return i32(true);
    // The right one is often a constant, and then this leaves nothing.
    return forVariant(frame, b, (index) =>
      code.jump(exit, [allEqual(payloadOf(frame, a, index), payloadOf(frame, b, index))]),
    );
  });
}

function sameBits({ code }: Frame, left: Operand, right: Operand): Value {
  const same = left.values.map((value, index) => code.primitive("i32.eq", value, right.values[index]));
  return same.reduce((all, one) => code.primitive("i32.and", all, one), i32(true));
}

export function hashValue(caller: Frame, operand: Operand, seed: Value, site: Value): Value {
  const { layout } = operand;
  const seeded = caller.operand(INT, seed);
  if (hasHook(caller, layout, "_hash")) return callMethod(caller, operand, "_hash", [seeded], site).values[0];
  if (hasOwnMethod(caller, layout, "hash", 0))
    return hashValue(caller, callMethod(caller, operand, "hash", [], site), seed, site);
  if (!hasParts(layout)) return seed;
  return callDerived(caller, "hash", [operand, seeded], "i64", site, (frame, [value, start], exit) => {
    const fold = (parts: readonly Operand[], first: Value): Value =>
      parts.reduce((hash, part) => hashValue(frame, part, hash, frame.callSite), first);
    if (!("cases" in layout)) return fold(fieldsOf(frame, value), start.values[0]);
    const tagged = fold([frame.operand(INT, frame.code.widen(tagOf(frame, value)))], start.values[0]);
    if (layout.cases.every(({ payload }) => payload.length === 0)) return tagged;
    return forVariant(frame, value, (index) => frame.code.jump(exit, [fold(payloadOf(frame, value, index), tagged)]));
  });
}

/** A string that is being appended to. */
class TextOutput {
  readonly place: Place;

  constructor(
    private readonly frame: Frame,
    text: Value,
    private readonly site: Value,
  ) {
    this.place = placeAt(temporary(frame, frame.operand(STRING, text)), site);
  }

  append(text: string | Operand): this {
    const { frame } = this;
    const operand = typeof text === "string" ? frame.operand(STRING, frame.unit.string(text)) : text;
    callMethod(frame, this.place, "_append", [operand], this.site);
    return this;
  }

  write(part: Operand): TextOutput {
    return new TextOutput(this.frame, writeText(this.frame, part, this.text(), this.site), this.site);
  }

  text(): Value {
    return readPlace(this.frame, this.place).values[0];
  }
}

/** Gives `text` with the value's nested form appended. */
export function writeText(caller: Frame, operand: Operand, text: Value, site: Value): Value {
  const { layout } = operand;
  const output = new TextOutput(caller, text, site);
  if (hasHook(caller, layout, "_write_text")) {
    callMethod(caller, operand, "_write_text", [output.place], site);
    return output.text();
  }
  const own = hasOwnMethod(caller, layout, "to_string", 0) && caller.unit.program.findMethod(layout.type, "to_string");
  if (own && isPrimitive(own.symbol.result, "string")) {
    return output.append(callMethod(caller, operand, "to_string", [], site)).text();
  }
  const operands = [operand, caller.operand(STRING, text)];
  if (layout.kind === "dyn") {
    const write = (frame: Frame, object: Operand, [out]: readonly Value[]): Value[] => [
      writeText(frame, object, out, frame.callSite),
    ];
    return forDynCase(caller, operand, "text", [text], [text.type], site, write)[0];
  }
  if (!hasParts(layout)) return output.append(layout.slots.length === 0 ? "()" : `<${formatType(layout.type)}>`).text();
  return callDerived(caller, "text", operands, text.type, site, (frame, [value, out], exit) => {
    const start = new TextOutput(frame, out.values[0], frame.callSite);
    if (!("cases" in layout)) return writeFields(frame, value, start);
    return forVariant(frame, value, (index) => {
      const { name } = layout.type.symbol.variants[index];
      const payload = payloadOf(frame, value, index);
      const written = payload.reduce(
        (sofar, part, at) => sofar.append(at === 0 ? `${name}(` : ", ").write(part),
        start,
      );
      return frame.code.jump(exit, [written.append(payload.length === 0 ? name : ")").text()]);
    });
  });
}

/** A class of the library keeps its private fields to itself, and with no others is shown as a handle is. */
function writeFields(frame: Frame, object: Operand, start: TextOutput): Value {
  const { type } = asClass(object.layout);
  const { symbol } = type;
  const shown = symbol.fields.filter(({ name }) => !(symbol.span.file.isStdlib && name.startsWith("_")));
  if (shown.length === 0)
    return start.append(symbol.fields.length > 0 ? `<${formatType(type)}>` : `${symbol.name} {}`).text();
  const written = shown.reduce((sofar, { name }, index) => {
    const field = fieldOf(frame, object, name);
    // Only what is shown by its parts is looked at, and must have been set.
    if (field.layout.kind === "dyn" || hasParts(field.layout)) requireOperandSet(frame, field, name, frame.callSite);
    return sofar.append(`${index === 0 ? `${symbol.name} {` : ","} ${name}: `).write(field);
  }, start);
  return written.append(" }").text();
}
