// Zero values, `.new()`, and telling that something without a zero value has not been set.

import { formatType } from "../../check/types.ts";
import { newFunction, type Value } from "../../ir/ir.ts";
import { i32, zeroOf } from "../../ir/values.ts";
import { apart, mapSteps, runSteps, type Steps } from "../../support/recursion.ts";
import { invoke } from "../calls/passing.ts";
import { asClass, builtinOf, type EnumLayout, isHandle, type Layout, type Operand, slotTypes } from "../data/layout.ts";
import type { Frame } from "../frame.ts";
import { fieldOf, isVariant, makeObject, makeVariant, payloadOf } from "./aggregates.ts";
import { checkConstraints, constraintsOf } from "./constraints.ts";

export function hasZero(layout: Layout): boolean {
  return runSteps(findZero(layout));
}

function* findZero(layout: Layout): Steps<boolean> {
  switch (layout.kind) {
    case "closure":
    case "reference":
    case "dyn":
      return false;
    case "record":
    case "object":
      if (isHandle(layout)) return false;
      return (
        builtinOf(layout) !== "tuple" ||
        (yield* all(
          layout.members.map((member) => member.layout),
          findZero,
        ))
      );
    case "union":
    case "nullable":
    case "node":
      return (yield* zeroVariant(layout)) !== undefined;
    default:
      return true;
  }
}

const chosenVariants = new WeakMap<Layout, number>();
const undecided = new Set<Layout>();

/** The first variant whose payload has a zero value that does not, in turn, need this enum's. */
function* zeroVariant(layout: EnumLayout): Steps<number | undefined> {
  if (chosenVariants.has(layout) || undecided.has(layout)) return chosenVariants.get(layout);
  undecided.add(layout);
  for (const [index, { payload }] of layout.cases.entries()) {
    if (!(yield* all(payload, findZero)) || !(yield* all(payload, isSettled))) continue;
    chosenVariants.set(layout, index);
    break;
  }
  undecided.delete(layout);
  return chosenVariants.get(layout);
}

/** Whether making an object needs no zero value of an enum that is still being decided. */
function* isSettled(layout: Layout): Steps<boolean> {
  if (undecided.has(layout)) return false;
  if ((layout.kind !== "record" && layout.kind !== "object") || isHandle(layout)) return true;
  const zeroed = layout.members.filter((_, index) => !layout.type.symbol.fields[index].initializer);
  return yield* all(
    zeroed.map((member) => member.layout),
    isSettled,
  );
}

function* all(layouts: readonly Layout[], test: (layout: Layout) => Steps<boolean>): Steps<boolean> {
  for (const layout of layouts) if (!(yield* apart(test(layout)))) return false;
  return true;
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
  return runSteps(buildZero(frame, layout, purpose));
}

function* buildZero(frame: Frame, layout: Layout, purpose: Purpose): Steps<Operand> {
  if (isZeroBits(layout)) return zeroBits(layout);
  if (!("cases" in layout)) return newObject(frame, layout, purpose);
  const index = (yield* zeroVariant(layout)) ?? 0;
  const payload = yield* mapSteps(layout.cases[index].payload, (part) => apart(buildZero(frame, part, purpose)));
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
