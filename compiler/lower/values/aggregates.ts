// Building objects and variants, and taking them apart.
import type { Builder } from "../../ir/builder.ts";
import type { Value } from "../../ir/ir.ts";
import { type Form, type Shape, TAG, type ValueType } from "../../ir/memory.ts";
import { i32, zeroOf } from "../../ir/values.ts";
import {
  asClass,
  asEnum,
  type EnumLayout,
  type Layout,
  memberOf,
  type Operand,
  sliceOf,
  slotTypes,
  splitOperands,
  valuesOf,
} from "../data/layout.ts";
import { staticBox } from "../data/statics.ts";
import type { Frame } from "../frame.ts";

export function makeBox(frame: Frame, shape: Shape, form: Form, values: readonly Value[]): Value {
  if (frame.buildsStatics) return staticBox(shape, form, values);
  return frame.code.emit({ op: "construct", form }, [...values], [shape])[0];
}

export function makeObject(frame: Frame, given: Layout, fields: readonly Operand[]): Operand {
  const layout = asClass(given);
  const values = valuesOf(fields);
  if (layout.kind === "record") return { layout, values };
  return { layout, values: [makeBox(frame, layout.shape, layout.shape.forms[0], values)] };
}

export function fieldOf({ code }: Frame, object: Operand, name: string): Operand {
  const layout = asClass(object.layout);
  const member = memberOf(layout, name);
  if (layout.kind === "record") return { layout: member.layout, values: sliceOf(object.values, member) };
  const accesses = sliceOf(layout.shape.forms[0].fields, member);
  return { layout: member.layout, values: accesses.map((access) => code.field(object.values[0], access)) };
}

export function makeVariant(frame: Frame, given: Layout, index: number, payload: readonly Operand[]): Operand {
  const layout = asEnum(given);
  const { positions, form } = layout.cases[index];
  const parts = valuesOf(payload);
  if (layout.kind === "node") {
    return { layout, values: [form ? makeBox(frame, layout.shape, form, parts) : emptyNode(frame, layout, index)] };
  }
  const values = slotTypes(layout).map(zeroOf);
  if (layout.kind === "union") values[0] = i32(index);
  for (const [part, position] of positions.entries()) {
    values[position] = reinterpret(frame.code, parts[part], layout.slots[position].type);
  }
  return { layout, values };
}

/** Address 0 reads as tag 0, so one variant without a payload needs no object at all. */
function emptyNode({ unit }: Frame, layout: EnumLayout & { kind: "node" }, tag: number): Value {
  const { shape } = layout;
  if (tag === 0 || !shape.tagged) return zeroOf(shape);
  return unit.staticOnce(`variant ${tag}`, layout, () => staticBox(shape, { tag, size: 8, fields: [] }, []));
}

export function payloadOf({ code }: Frame, { layout, values }: Operand, index: number): Operand[] {
  const { payload, positions, form } = asEnum(layout).cases[index];
  const types = slotTypes(...payload);
  const parts = form
    ? form.fields.map((access) => code.field(values[0], access))
    : positions.map((position, part) => reinterpret(code, values[position], types[part]));
  return splitOperands(payload, parts);
}

/** An int and a float may share a slot of a union. */
function reinterpret(code: Builder, value: Value, type: ValueType): Value {
  if (value.type === "i64" && type === "f64") return code.primitive("f64.reinterpret_i64", value);
  return value.type === "f64" && type === "i64" ? code.primitive("i64.reinterpret_f64", value) : value;
}

/** The index of a value's variant. */
export function tagOf({ code }: Frame, operand: Operand): Value {
  const layout = asEnum(operand.layout);
  const [first] = operand.values;
  if (layout.kind === "union") return first;
  if (layout.kind === "node" && layout.shape.tagged) return code.field(first, TAG);
  return code.primitive(layout.cases[0].payload.length === 0 ? "i32.ne" : "i32.eq", first, i32(0));
}

export function isVariant(frame: Frame, operand: Operand, index: number): Value {
  return frame.code.primitive("i32.eq", tagOf(frame, operand), i32(index));
}

/** Runs `build` for whichever variant a value has. */
export function forVariant(frame: Frame, operand: Operand, build: (index: number) => never): never {
  const cases = asEnum(operand.layout).cases.map((_, index) => ({ key: BigInt(index), build: () => build(index) }));
  return frame.code.switch(tagOf(frame, operand), cases);
}
