// What the IR knows about memory: the shapes of counted objects, and which accesses can overlap.
import type { IrFunction, Value } from "./ir.ts";

export type Scalar = "i32" | "i64" | "f64" | "v128";

/** A shape stands for a counted pointer to an object of that shape. */
export type ValueType = Scalar | Shape;

export interface Shape {
  readonly name: string;
  readonly kind: "string" | "list" | "box";
  /** The kinds of object behind a box's pointer, without the static ones. A list has one: its item. */
  readonly forms: Form[];
  /** Whether a box holds its form's tag at `TAG_OFFSET`. */
  readonly tagged: boolean;
  /** Whether forms are still added to it as the program is lowered. */
  isOpen?: boolean;
  isHandle?: boolean;
  /** Whether code knows an object's form without testing its tag, so that its fields can be read at any time. */
  isFormKnown?: boolean;
  /** Whether a string or list may be a view, which lies in the buffer of another (see docs/internals/stdlib.md). */
  hasViews?: boolean;
  /** Gives a unique copy of a list. Boxes are copied by their forms. */
  copy?: IrFunction;
  /** Runs just before a handle is freed. */
  finalizer?: IrFunction;
  hooks?: Hooks;
}

/** How the cycle collector watches the boxes of a shape. `expand` adds the calls, and each takes the box's address. */
export interface Hooks {
  /** Once it is filled. */
  readonly made?: IrFunction;
  /** Once an object has been stored, or made unique, with it as the owner. */
  readonly written?: IrFunction;
  /** Before it is taken apart. */
  readonly dying?: IrFunction;
}

export interface Form {
  readonly tag: number;
  readonly size: number;
  readonly fields: readonly Access[];
}

/** Accesses in different regions never overlap, except as the kinds say. */
export interface Region {
  readonly name: string;
  kind: /** A variable of one function, until `promoteLocals` turns it into values. */
    | "local"
    | "global"
    /** Never changes under one name of its object: a header, a payload, a captured value. */
    | "frozen"
    /** Items and fields. They change only while their object is unique, so no callee can change ours. */
    | "value"
    /** Cells and the fields of handles, which many owners may change. */
    | "shared"
    /** An address that a reference resolved to. It may lie in any region but a frozen one. */
    | "any"
    /** The stdlib's own loads and stores. They may touch the items of lists. */
    | "raw";
  /** Set for a global that references point to, which must then have an address. */
  home?: { readonly data: StaticData; readonly offset: number };
  /** Whether a reference may point into it. */
  isAddressed?: boolean;
  /** A global's first value, when that is not zero. */
  readonly initial?: Value;
  /** Whether it belongs to the stdlib, whose finalizers and allocator run behind the optimiser's back. */
  readonly volatile?: boolean;
}

export interface Access {
  readonly region: Region;
  readonly type: ValueType;
  readonly offset: number;
  readonly bytes: number;
  readonly signed?: boolean;
}

/** Bytes in the module's image. Only what live code mentions gets an address. */
export interface StaticData {
  readonly kind: "data";
  readonly size: number;
  readonly alignment: number;
  readonly bytes?: Uint8Array;
  readonly words: readonly StaticWord[];
}

/** A constant written over static bytes. */
export interface StaticWord {
  readonly offset: number;
  readonly bytes: number;
  readonly value: Value;
  /** Added to a value that is an address. */
  readonly addend?: number;
}

export const UNIQUE_COUNT = 2;
export const COUNT_STEP = 2;
export const STATIC_COUNT = 1;
export const TAG_OFFSET = 4;
export const LENGTH_OFFSET = 4;
export const ITEMS_OFFSET = 8;
export const CHARS_OFFSET = 8;
export const BLOCK_SIZE_OFFSET = 12;
export const HEADER_SIZE = 16;
/** A view has this in place of its block's size. */
export const VIEW_MARK = 1;
export const VIEW_SOURCE_OFFSET = 16;
export const VIEW_TEXT_OFFSET = 20;
export const VIEW_SIZE = 32;
/** The bits of a count without the top one, which is set in a view's so that it is never unique. */
export const COUNT_MASK = 0x7fff_ffff;

export const FROZEN: Region = { name: "frozen", kind: "frozen" };
export const ANY: Region = { name: "any", kind: "any" };
export const RAW: Region = { name: "raw", kind: "raw" };

/** Placed after all other static data. */
export const HEAP_BASE: StaticData = { kind: "data", size: 0, alignment: 16, words: [] };

export const TAG: Access = headerWord(TAG_OFFSET);
export const LENGTH: Access = headerWord(LENGTH_OFFSET);
export const ITEMS: Access = headerWord(ITEMS_OFFSET);

export function headerWord(offset: number): Access {
  return { region: FROZEN, type: "i32", offset, bytes: 4 };
}

export function isCounted(type: ValueType): type is Shape {
  return typeof type !== "string";
}

/** Whether it is a list whose items have an int and nothing counted, and so might be stored in fewer bytes. */
export function isNarrowable(type: ValueType): type is Shape & { readonly kind: "list" } {
  if (!isCounted(type) || type.kind !== "list") return false;
  const [{ fields }] = type.forms;
  return fields.some((field) => field.type === "i64") && !fields.some((field) => isCounted(field.type));
}

/** Whether it is a grid: a list whose items are each just a narrowable list, its rows. */
export function isGrid(type: ValueType): type is Shape & { readonly kind: "list" } {
  if (!isCounted(type) || type.kind !== "list") return false;
  const [{ fields }] = type.forms;
  return fields.length === 1 && isNarrowable(fields[0].type);
}

/** Whether `item-layouts` may give a value of this type another shape. */
export function hasLayouts(type: ValueType): type is Shape & { readonly kind: "list" } {
  return isNarrowable(type) || isGrid(type);
}

/** Whether a load may be assumed to give the same value again until its region is seen to be written. */
export function isTracked({ kind, volatile }: Region): boolean {
  return kind !== "raw" && kind !== "any" && !volatile;
}

export function scalarOf(type: ValueType): Scalar {
  return isCounted(type) ? "i32" : type;
}

export function alignUp(size: number, alignment: number): number {
  return Math.ceil(size / alignment) * alignment;
}

/** The shapes that an object of this shape can own, at any depth. It includes itself only if it is recursive. */
export function shapesWithin(shape: Shape): Set<Shape> {
  const found = new Set<Shape>();
  const pending = [shape];
  for (let next = pending.pop(); next; next = pending.pop()) {
    for (const { type } of next.forms.flatMap((form) => form.fields)) {
      if (!isCounted(type) || found.has(type)) continue;
      found.add(type);
      pending.push(type);
    }
  }
  return found;
}

/** Whether dropping a value can be observed, because it may close a handle. */
export function holdsHandle(type: ValueType): boolean {
  return isCounted(type) && [type, ...shapesWithin(type)].some((shape) => shape.finalizer !== undefined);
}
