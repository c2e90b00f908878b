// A `dyn` is a box that holds a copy of an object, tagged with its class.
import { bind, formatType, substitute } from "../../check/types.ts";
import { type IrFunction, newFunction, type Value } from "../../ir/ir.ts";
import { TAG, type ValueType } from "../../ir/memory.ts";
import { typesOf } from "../../ir/values.ts";
import { cached } from "../../support/memo.ts";
import { methodOf } from "../calls/calls.ts";
import { type Mode, passedLayouts, receive, resultOf, returnedLayouts, type Target } from "../calls/monomorphize.ts";
import { type Argument, invoke, isPlace } from "../calls/passing.ts";
import { expectKind, type Layout, type LayoutOf, type Operand, slotTypes, splitOperands } from "../data/layout.ts";
import { regionsOf } from "../data/layouts.ts";
import type { Frame } from "../frame.ts";
import { read, readPlace } from "../places/access.ts";
import { follow, type Location } from "../places/locations.ts";
import { extend, fieldStep, placeBehind } from "../places/places.ts";
import { addressOf } from "../places/references.ts";
import type { Unit } from "../unit.ts";
import { makeBox } from "./aggregates.ts";
import { OpenBox, type OpenCase } from "./open-box.ts";

function boxOf(unit: Unit, layout: Layout): OpenBox<Layout> {
  return cached(unit.dyns, layout, () => new OpenBox<Layout>(unit, expectKind(layout, "dyn").shape));
}

export function toDyn(frame: Frame, layout: Layout, object: Operand): Operand {
  if (object.layout === layout) return object;
  const box = boxOf(frame.unit, layout);
  const key = String(frame.unit.layouts.types.idOf(object.layout.type));
  const form = box.caseFor(key, object.layout, object.layout.slots, regionsOf(box.shape, "value"));
  return { layout, values: [makeBox(frame, box.shape, form, object.values)] };
}

export function dynFieldLayout({ layouts }: Unit, { type }: LayoutOf<"dyn">, name: string): Layout {
  const field = type.symbol.fields.find((each) => each.name === name);
  if (!field) throw new Error(`${formatType(type)} has no field '${name}'`);
  return layouts.of(substitute(field.type, bind(type.symbol.typeParameters, type.args)));
}

function contentsOf(box: Value, { form, detail }: OpenCase<Layout>): Location {
  return { layout: detail, base: [box, box], accesses: form.fields };
}

type CaseBuilder<Contents> = (frame: Frame, contents: Contents, args: readonly Value[]) => Value[];

function forContents(
  caller: Frame,
  dyn: Operand,
  name: string,
  args: readonly Value[],
  results: readonly ValueType[],
  site: Value,
  build: CaseBuilder<Location>,
): Value[] {
  const given = [site, ...dyn.values, ...args];
  const dispatcher = boxOf(caller.unit, dyn.layout).operation(name, () => ({
    dispatcher: newFunction(`${formatType(dyn.layout.type)}.${name}`, typesOf(given), results),
    tag: ({ code, fn }) => code.field(fn.params[1], TAG),
    build: (frame, found) => build(frame, contentsOf(frame.fn.params[1], found), frame.fn.params.slice(2)),
  }));
  return caller.code.call(dispatcher, given);
}

/** Runs what `build` makes for the class of the object in a `dyn`. */
export function forDynCase(
  caller: Frame,
  dyn: Operand,
  name: string,
  args: readonly Value[],
  results: readonly ValueType[],
  site: Value,
  build: CaseBuilder<Operand>,
): Value[] {
  return forContents(caller, dyn, `(${name})`, args, results, site, (frame, contents, rest) =>
    build(frame, read(frame, contents), rest),
  );
}

/** For a write, the box must already be unique. */
export function dynFieldAddress(caller: Frame, dyn: Operand, name: string, writes: boolean): Value {
  const operation = `${name} ${writes ? "for write" : "for read"}`;
  return forContents(caller, dyn, operation, [], ["i32"], caller.callSite, (frame, contents) => {
    const step = fieldStep(frame, contents.layout, name, frame.callSite);
    return [addressOf(frame, follow(frame, contents, step, writes))];
  })[0];
}

export function dynMethod(unit: Unit, target: Target, layout: Layout, modes: readonly Mode[]): IrFunction {
  const { name } = target.symbol;
  return boxOf(unit, layout).operation(`${name}(${modes.join()})`, () => {
    const passed = passedLayouts(unit, target, modes);
    const results = slotTypes(...returnedLayouts(passed, resultOf(unit, target), modes));
    const operandsIn = ({ fn }: Frame): Operand[] => splitOperands(passed, fn.params.slice(1));
    return {
      dispatcher: newFunction(`${formatType(layout.type)}.${name}`, ["i64", ...slotTypes(...passed)], results),
      tag: (frame) => {
        const [self] = operandsIn(frame);
        const dyn = modes[0] === "reference" ? readPlace(frame, placeBehind(frame, self, frame.callSite)) : self;
        return frame.code.field(dyn.values[0], TAG);
      },
      build: (frame, found) => {
        const site = frame.callSite;
        const [self, ...args] = operandsIn(frame).map((operand, index) => receive(frame, operand, modes[index], site));
        const object: Argument = isPlace(self)
          ? extend(self, { kind: "case", form: found.form, layout: found.detail, site })
          : read(frame, contentsOf(self.values[0], found));
        const result = invoke(frame, methodOf(frame, found.detail, name), [object, ...args], site);
        // A method that returns `Self` gives an object, where its caller expects another `dyn`.
        return frame.leave((resultOf(unit, target) === layout ? toDyn(frame, layout, result) : result).values);
      },
    };
  });
}
