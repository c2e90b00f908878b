// How each concrete type is represented: as a flat list of slots, the same in locals, in calls and in memory.
import type { ClassSymbol, EnumSymbol } from "../../check/symbols.ts";
import type { DynType, NamedType, Type } from "../../check/types.ts";
import type { Value } from "../../ir/ir.ts";
import {
  type Access,
  alignUp,
  type Form,
  isCounted,
  type Region,
  type Shape,
  type ValueType,
} from "../../ir/memory.ts";

export interface Slot {
  readonly type: ValueType;
  readonly bytes: number;
}

export interface Member {
  readonly name: string;
  readonly layout: Layout;
  /** Where its slots start, among those of all the fields. */
  readonly first: number;
}

export interface Case {
  readonly payload: readonly Layout[];
  /** In a union, the slot that holds each of the payload's slots. */
  readonly positions: readonly number[];
  /** In a node, for a variant that has a payload. */
  readonly form?: Form;
}

export type ClassType = NamedType & { readonly symbol: ClassSymbol };
export type EnumType = NamedType & { readonly symbol: EnumSymbol };

export type Layout = { readonly slots: readonly Slot[] } & (
  | { readonly kind: "scalar" | "string"; readonly type: Type }
  | { readonly kind: "list"; readonly type: ClassType; readonly shape: Shape }
  /** A class whose fields' slots are its own. */
  | { readonly kind: "record"; readonly type: ClassType; readonly members: Member[] }
  /** A class in a box: it is recursive, large, or a handle. */
  | { readonly kind: "object"; readonly type: ClassType; readonly members: Member[]; readonly shape: Shape }
  /** An enum as a tag and slots that its variants share. Those that a variant does not use are zero. */
  | { readonly kind: "union"; readonly type: EnumType; readonly cases: Case[] }
  /** An enum of one empty variant and one that holds an object, as that object's pointer or 0. */
  | { readonly kind: "nullable"; readonly type: EnumType; readonly cases: Case[] }
  /** An enum in a box: it is recursive or large. */
  | { readonly kind: "node"; readonly type: EnumType; readonly cases: Case[]; readonly shape: Shape }
  /** A table index and an environment. */
  | { readonly kind: "closure"; readonly type: Type }
  | { readonly kind: "reference"; readonly type: Type; readonly target: Type; readonly shape: Shape }
  | { readonly kind: "dyn"; readonly type: DynType; readonly shape: Shape }
);

export type LayoutOf<Kind extends Layout["kind"]> = Layout & { readonly kind: Kind };
export type ClassLayout = LayoutOf<"record" | "object">;
export type EnumLayout = LayoutOf<"union" | "nullable" | "node">;

/** A value of the program: one IR value for each slot. */
export interface Operand {
  readonly layout: Layout;
  readonly values: readonly Value[];
}

export function expectKind<Kind extends Layout["kind"]>(layout: Layout, ...kinds: Kind[]): LayoutOf<Kind> {
  if (!kinds.some((kind) => kind === layout.kind))
    throw new Error(`expected ${kinds.join(" or ")}, not ${layout.kind}`);
  return layout as LayoutOf<Kind>;
}

export function asClass(layout: Layout): ClassLayout {
  return expectKind(layout, "record", "object");
}

export function asEnum(layout: Layout): EnumLayout {
  return expectKind(layout, "union", "nullable", "node");
}

export function isHandle(layout: Layout): boolean {
  return layout.kind === "object" && layout.type.symbol.attributes.has("handle");
}

export function builtinOf({ type }: Layout): string | undefined {
  return type.kind === "named" ? type.symbol.builtin : undefined;
}

export function memberOf(layout: Layout, name: string): Member {
  const member = asClass(layout).members.find((each) => each.name === name);
  if (!member) throw new Error(`no field '${name}'`);
  return member;
}

export function sliceOf<T>(all: readonly T[], { first, layout }: Member): T[] {
  return all.slice(first, first + layout.slots.length);
}

/** Divides values among the layouts that they belong to. */
export function splitOperands(layouts: readonly Layout[], values: readonly Value[]): Operand[] {
  let next = 0;
  return layouts.map((layout) => {
    next += layout.slots.length;
    return { layout, values: values.slice(next - layout.slots.length, next) };
  });
}

export function valuesOf(operands: readonly Operand[]): Value[] {
  return operands.flatMap((operand) => operand.values);
}

export function slotTypes(...layouts: readonly Layout[]): ValueType[] {
  return layouts.flatMap((layout) => layout.slots.map((slot) => slot.type));
}

/** Slots for values that have no type of Mux's. */
export function slotsFor(values: readonly Value[]): Slot[] {
  return values.map(({ type }) => ({ type, bytes: type === "i32" || isCounted(type) ? 4 : 8 }));
}

export function byteSize(slots: readonly Slot[]): number {
  return slots.reduce((size, slot) => size + slot.bytes, 0);
}

/** Slots are packed without padding, so that a field's bytes are laid out as the field's type always is. */
export function pack(slots: readonly Slot[], start: number, regionOf: (index: number) => Region): Access[] {
  let offset = start;
  return slots.map(({ type, bytes }, index) => {
    offset += bytes;
    return { region: regionOf(index), type, bytes, offset: offset - bytes };
  });
}

export function boxForm(shape: Shape, tag: number, slots: readonly Slot[], regionOf: (index: number) => Region): Form {
  const bytes = byteSize(slots);
  const size = alignUp((shape.tagged ? 8 : 4) + bytes, 8);
  const start = shape.tagged || size - bytes >= 8 ? 8 : 4;
  return { tag, size, fields: pack(slots, start, regionOf) };
}
