// Zero values, `.new()`, and telling that something without a zero value has not been set.
import { formatType } from "../../check/types.ts";
import { newFunction, type Value } from "../../ir/ir.ts";
import { i32, zeroOf } from "../../ir/values.ts";
import { invoke } from "../calls/passing.ts";
import { asClass, builtinOf, type EnumLayout, isHandle, type Layout, type Operand, slotTypes } from "../data/layout.ts";
import type { Frame } from "../frame.ts";
import { fieldOf, isVariant, makeObject, makeVariant, payloadOf } from "./aggregates.ts";
import { checkConstraints, constraintsOf } from "./constraints.ts";

export function hasZero(layout: Layout): boolean {
  switch (layout.kind) {
    case "closure":
    case "reference":
    case "dyn":
      return false;
    case "record":
    case "object":
      if (isHandle(layout)) return false;
      return builtinOf(layout) !== "tuple" || layout.members.every((member) => hasZero(member.layout));
    case "union":
    case "nullable":
    case "node":
      return zeroVariant(layout) !== undefined;
    default:
      return true;
  }
}

const chosenVariants = new WeakMap<Layout, number>();
const undecided = new Set<Layout>();

/** The first variant whose payload has a zero value that does not, in turn, need this enum's. */
function zeroVariant(layout: EnumLayout): number | undefined {
  const known = chosenVariants.get(layout);
  if (known !== undefined || undecided.has(layout)) return known;
  undecided.add(layout);
  const index = layout.cases.findIndex(({ payload }) => payload.every((part) => hasZero(part) && isSettled(part)));
  undecided.delete(layout);
  if (index >= 0) chosenVariants.set(layout, index);
  return index >= 0 ? index : undefined;
}

/** Whether making an object needs no zero value of an enum that is still being decided. */
function isSettled(layout: Layout): boolean {
  if (undecided.has(layout)) return false;
  if ((layout.kind !== "record" && layout.kind !== "object") || isHandle(layout)) return true;
  const { fields } = layout.type.symbol;
  return layout.members.every((member, index) => fields[index].initializer !== undefined || isSettled(member.layout));
}

export function zeroBits(layout: Layout): Operand {
  return { layout, values: slotTypes(layout).map(zeroOf) };
}

/** Whether a type's zero value is plainly its zeroed bits. */
export function isZeroBits(layout: Layout): boolean {
  const builtin = builtinOf(layout);
  const isBuilt = layout.type.kind === "named" && (!builtin || builtin === "tuple" || builtin === "result");
  return !isBuilt || !hasZero(layout);
}

/** A "placeholder" stands in a global until the program sets it, so its constraints need not hold. */
type Purpose = "new" | "placeholder";

export function zeroValue(frame: Frame, layout: Layout, purpose: Purpose): Operand {
  if (isZeroBits(layout)) return zeroBits(layout);
  if (!("cases" in layout)) return newObject(frame, layout, purpose);
  const index = zeroVariant(layout) ?? 0;
  const payload = layout.cases[index].payload.map((part) => zeroValue(frame, part, purpose));
  return makeVariant(frame, layout, index, payload);
}

export function newObject({ unit, code }: Frame, given: Layout, purpose: Purpose = "new"): Operand {
  const layout = asClass(given);
  const constructorFunction = unit.once(`${purpose} ${unit.layouts.types.idOf(layout.type)}`, () => {
    const fn = newFunction(`${formatType(layout.type)}.${purpose}`, [], slotTypes(layout));
    return unit.define(fn, (frame) => {
      const fields = layout.type.symbol.fields.map(({ initializer }, index) =>
        initializer
          ? invoke(frame, { symbol: initializer, typeArgs: layout.type.args }, [], frame.callSite)
          : zeroValue(frame, layout.members[index].layout, purpose),
      );
      const object = makeObject(frame, layout, fields);
      if (purpose === "new") checkConstraints(frame, object, constraintsOf(layout));
      return [...object.values];
    });
  });
  return { layout, values: code.call(constructorFunction, []) };
}

/** For a type without a zero value: whether its bits are still zeroed, which no value of it ever is. */
export function isUnset(frame: Frame, operand: Operand): Value {
  const { code } = frame;
  const { layout, values } = operand;
  const missing = (parts: readonly Operand[]): Value => {
    const part = parts.find((each) => !hasZero(each.layout));
    return part ? isUnset(frame, part) : i32(false);
  };
  if (layout.kind === "record") return missing(layout.members.map(({ name }) => fieldOf(frame, operand, name)));
  if (layout.kind !== "union") return code.primitive("i32.eq", values[0], i32(0));
  return code.primitive("i32.and", isVariant(frame, operand, 0), missing(payloadOf(frame, operand, 0)));
}
