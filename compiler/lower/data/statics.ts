// Literals as static objects, in the layouts that docs/internals/stdlib.md gives.
import { newValue, type Value } from "../../ir/ir.ts";
import {
  type Access,
  alignUp,
  BLOCK_SIZE_OFFSET,
  CHARS_OFFSET,
  type Form,
  HEADER_SIZE,
  ITEMS_OFFSET,
  LENGTH_OFFSET,
  type Shape,
  STATIC_COUNT,
  type StaticData,
  type StaticWord,
  TAG_OFFSET,
} from "../../ir/memory.ts";
import { i32, zeroOf } from "../../ir/values.ts";

function word(offset: number, value: number): StaticWord {
  return { offset, bytes: 4, value: i32(value) };
}

function fieldWords(fields: readonly Access[], values: readonly Value[], start: number): StaticWord[] {
  return fields.map(({ offset, bytes }, index) => ({ offset: start + offset, bytes, value: values[index] }));
}

export function zeroedData(size: number, alignment: number): StaticData {
  return { kind: "data", size, alignment, words: [] };
}

/** Text that is not ASCII has room behind it for milestones, 8 bytes of every 128, as in `core/string/index.mux`. */
function withIndex(size: number): number {
  return size + Math.floor(size / 120) * 8;
}

export function staticString(shape: Shape, text: string): Value {
  if (text === "") return zeroOf(shape);
  const encoded = new TextEncoder().encode(text);
  const bytes = new Uint8Array(HEADER_SIZE + encoded.length);
  bytes.set(encoded, HEADER_SIZE);
  const chars = encoded.reduce((count, byte) => count + Number((byte & 0xc0) !== 0x80), 0);
  const size = chars === encoded.length ? bytes.length : withIndex(alignUp(bytes.length, 8));
  const words = [
    word(0, STATIC_COUNT),
    word(LENGTH_OFFSET, encoded.length),
    word(CHARS_OFFSET, chars),
    word(BLOCK_SIZE_OFFSET, size),
  ];
  return newValue(shape, { kind: "data", size, alignment: 1, bytes, words });
}

export function staticList(shape: Shape, items: readonly (readonly Value[])[]): Value {
  if (items.length === 0) return zeroOf(shape);
  const [item] = shape.forms;
  const size = HEADER_SIZE + items.length * item.size;
  const words = items.flatMap((values, index) => fieldWords(item.fields, values, HEADER_SIZE + index * item.size));
  const data: StaticData = { kind: "data", size, alignment: 8, words };
  words.push(word(0, STATIC_COUNT), word(LENGTH_OFFSET, items.length), word(BLOCK_SIZE_OFFSET, size));
  words.push({ offset: ITEMS_OFFSET, bytes: 4, value: newValue("i32", data), addend: HEADER_SIZE });
  return newValue(shape, data);
}

export function staticBox(shape: Shape, form: Form, values: readonly Value[]): Value {
  const words = [word(0, STATIC_COUNT), ...fieldWords(form.fields, values, 0)];
  if (shape.tagged) words.push(word(TAG_OFFSET, form.tag));
  return newValue(shape, { kind: "data", size: form.size, alignment: 8, words });
}
