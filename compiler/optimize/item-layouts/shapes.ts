// The narrow shapes of lists: each int of an item takes the fewest bytes that hold its range.
import { type Interval, newValue, type Value } from "../../ir/ir.ts";
import {
  type Access,
  alignUp,
  BLOCK_SIZE_OFFSET,
  HEADER_SIZE,
  type Shape,
  type StaticData,
  type StaticWord,
} from "../../ir/memory.ts";
import { contains, rangeOfStorage } from "../range-analysis/intervals.ts";

/** Each shape gets its own copy of the stdlib's code that it uses, so past these many, lists stay wide. */
const MAX_SHAPES_OF_ONE = 6;

const STORAGES = [1, 2, 4].flatMap((bytes) => [false, true].map((signed) => ({ bytes, signed })));

export class NarrowShapes {
  private readonly made = new Map<Shape, Map<string, Shape>>();
  private readonly grids = new Map<Shape, Map<Shape, Shape>>();

  gridOf(wide: Shape, row: Shape): Shape {
    const [form] = wide.forms;
    const [field] = form.fields;
    const fields = [{ ...field, region: { ...field.region }, type: row }];
    const grids = this.grids.get(wide) ?? new Map<Shape, Shape>();
    const grid = grids.get(row) ?? { ...wide, forms: [{ ...form, fields }], copy: undefined };
    this.grids.set(wide, grids.set(row, grid));
    return grid;
  }

  /** Gives `wide` itself if nothing is gained. */
  shapeFor(wide: Shape, rangeOf: (field: Access) => Interval): Shape {
    const [item] = wide.forms;
    let end = 0;
    const fields = item.fields.map((field): Access => {
      const range = field.type === "i64" ? rangeOf(field) : undefined;
      const { bytes, signed } = (range && STORAGES.find((each) => contains(rangeOfStorage(each), range))) ?? field;
      const name = range ? `${field.region.name}.${signed ? "s" : "u"}${8 * bytes}` : field.region.name;
      end += bytes;
      return { region: { name, kind: "value" }, type: field.type, offset: end - bytes, bytes, signed };
    });
    const size = end > 4 ? alignUp(end, 4) : end;
    if (size === item.size) return wide;
    const shapes = this.made.get(wide) ?? new Map<string, Shape>();
    const key = fields.map(({ region }) => region.name).join();
    if (!shapes.has(key) && shapes.size < MAX_SHAPES_OF_ONE) {
      this.made.set(wide, shapes.set(key, { ...wide, forms: [{ tag: 0, size, fields }], copy: undefined }));
    }
    return shapes.get(key) ?? wide;
  }
}

/** The same field in the items of another shape. */
export function fieldIn(narrow: Shape, wide: Shape, offset: number): Access {
  return narrow.forms[0].fields[wide.forms[0].fields.findIndex((field) => field.offset === offset)];
}

/** Lays a literal out again, where it is: its address may already be part of other constants. */
export function repack(data: StaticData, wide: Shape, narrow: Shape): void {
  const [from, to] = [wide.forms[0].size, narrow.forms[0].size];
  const size = HEADER_SIZE + ((data.size - HEADER_SIZE) / from) * to;
  const words = data.words.map((word): StaticWord => {
    if (word.offset === BLOCK_SIZE_OFFSET) return { ...word, value: newValue("i32", BigInt(size)) };
    if (word.offset < HEADER_SIZE) return word;
    const { offset, bytes } = fieldIn(narrow, wide, (word.offset - HEADER_SIZE) % from);
    return { ...word, bytes, offset: HEADER_SIZE + Math.floor((word.offset - HEADER_SIZE) / from) * to + offset };
  });
  Object.assign(data, { size, words });
}

/** Types are otherwise fixed, but here a whole class changes at once, with every value and field that is in it. */
export function retype(holder: Value | Access, type: Shape): void {
  Object.assign(holder, { type });
}
