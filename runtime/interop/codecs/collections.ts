import { kindOfObject } from "../../core/values.ts";
import { describeValue, mismatch, withStep } from "../mismatch.ts";
import type { Codec, Wire } from "../wire.ts";
import { readIntAsNumber, writeInt } from "./scalars.ts";

type Numbers = ArrayLike<number> & ArrayBufferView;

function isTypedArray(value: unknown): value is ArrayLike<unknown> & ArrayBufferView {
  return ArrayBuffer.isView(value) && "length" in value;
}

function checkList(value: unknown): ArrayLike<unknown> {
  if (Array.isArray(value) || isTypedArray(value)) return value;
  throw mismatch("an array", value);
}

function writeItems(wire: Wire, items: ArrayLike<unknown>, count: number, item: Pick<Codec, "write">): void {
  let index = 0;
  try {
    for (; index < count; index++) item.write(wire, items[index]);
  } catch (error) {
    throw withStep(error, `[${index}]`);
  }
}

function readItems(wire: Wire, count: number, item: Codec): unknown[] {
  const items: unknown[] = [];
  for (let index = 0; index < count; index++) items.push(item.read(wire));
  return items;
}

export function listCodec(item: Codec): Codec {
  return {
    write(wire: Wire, value: unknown): void {
      const items = checkList(value);
      const { length } = items;
      wire.writeWord(length);
      writeItems(wire, items, length, item);
    },
    read: (wire: Wire): unknown[] => readItems(wire, wire.readWord(), item),
  };
}

/** Writes the count of a list of numbers, makes room for them, and gives their address. */
function openNumbers(wire: Wire, count: number): number {
  wire.writeWord(count);
  wire.align();
  wire.at = wire.claim(count * 8);
  return wire.bytes.byteOffset + wire.at;
}

function readCountOfNumbers(wire: Wire): number {
  const count = wire.readWord();
  wire.align();
  return count;
}

/** Not `writeItems`, whose one call site sees every type, and so boxes each number. */
function writeFloats(wire: Wire, items: ArrayLike<unknown>, count: number): void {
  const start = wire.claim(count * 8);
  for (let index = 0; index < count; index++) {
    const item = items[index];
    if (typeof item !== "number") throw withStep(mismatch("a number", item), `[${index}]`);
    // Reading an item may have run a getter that made the memory grow.
    if (wire.bytes.length === 0) wire.claim(0);
    wire.view.setFloat64(start + index * 8, item, true);
  }
}

export const floatListCodec: Codec = {
  write(wire: Wire, value: unknown): void {
    const items = checkList(value);
    const { length } = items;
    const address = openNumbers(wire, length);
    if (isTypedArray(items) && typeof items[0] === "number") {
      new Float64Array(wire.bytes.buffer, address, length).set(items as Numbers);
      wire.at += length * 8;
    } else {
      writeFloats(wire, items, length);
    }
  },

  read(wire: Wire): number[] {
    const count = readCountOfNumbers(wire);
    const start = wire.take(count * 8);
    const { view } = wire;
    const items = new Array<number>(count);
    for (let index = 0; index < count; index++) items[index] = view.getFloat64(start + index * 8, true);
    return items;
  },
};

export function intListCodec(int: Codec): Codec {
  return {
    write(wire: Wire, value: unknown): void {
      const items = checkList(value);
      const { length } = items;
      const address = openNumbers(wire, length);
      const kind = Array.isArray(items) ? "Array" : kindOfObject(items);
      if (kind === "BigInt64Array") {
        new BigInt64Array(wire.bytes.buffer, address, length).set(items as BigInt64Array);
        wire.at += length * 8;
      } else if (/^(Int|Uint)\d/.test(kind)) {
        widenInto(new Int32Array(wire.bytes.buffer, address, length * 2), items as Numbers);
        wire.at += length * 8;
      } else {
        let index = 0;
        try {
          for (; index < length; index++) writeInt(wire, items[index]);
        } catch (error) {
          throw withStep(error, `[${index}]`);
        }
      }
    },

    read(wire: Wire): unknown[] {
      const items = new Array<unknown>(readCountOfNumbers(wire));
      for (let index = 0; index < items.length; index++) items[index] = int.read(wire);
      return items;
    },
  };
}

/** Makes a list of numbers come out as a typed array, in one copy. */
export function typedListCodec(list: Codec, Typed: Float64ArrayConstructor | BigInt64ArrayConstructor): Codec {
  const read = (wire: Wire): unknown =>
    new Typed(wire.bytes.slice(wire.take(readCountOfNumbers(wire) * 8), wire.at).buffer);
  return { write: list.write, read };
}

/** The same for ints that come out as numbers. */
export function intsAsFloatsCodec(list: Codec): Codec {
  const read = (wire: Wire): Float64Array => {
    const items = new Float64Array(readCountOfNumbers(wire));
    for (let index = 0; index < items.length; index++) items[index] = readIntAsNumber(wire);
    return items;
  };
  return { write: list.write, read };
}

function widenInto(words: Int32Array, ints: Numbers): void {
  for (let index = 0; index < ints.length; index++) {
    words[index * 2] = ints[index];
    words[index * 2 + 1] = ints[index] < 0 ? -1 : 0;
  }
}

/** The count is filled in last, since a getter may change the collection while it is walked. */
export function writeEach<Item>(wire: Wire, items: Iterable<Item>, write: (item: Item) => void): void {
  const countAt = wire.claim(4);
  let count = 0;
  for (const item of items) {
    write(item);
    count++;
  }
  wire.patch(countAt, count);
}

export function writePart(wire: Wire, codec: Codec, value: unknown, step: () => string): void {
  try {
    codec.write(wire, value);
  } catch (error) {
    throw withStep(error, step());
  }
}

export function setCodec(item: Codec): Codec {
  return {
    write(wire: Wire, value: unknown): void {
      if (kindOfObject(value) !== "Set") throw mismatch("a Set", value);
      writeEach(wire, value as Set<unknown>, (member) => writePart(wire, item, member, () => ".values()"));
    },
    read: (wire: Wire): Set<unknown> => new Set(readItems(wire, wire.readWord(), item)),
  };
}

export function mapCodec(key: Codec, item: Codec): Codec {
  return {
    write(wire: Wire, value: unknown): void {
      if (kindOfObject(value) !== "Map") throw mismatch("a Map", value);
      writeEach(wire, value as Map<unknown, unknown>, (entry) => {
        writePart(wire, key, entry[0], () => ".keys()");
        writePart(wire, item, entry[1], () => `.get(${describeValue(entry[0])})`);
      });
    },

    read(wire: Wire): Map<unknown, unknown> {
      const map = new Map<unknown, unknown>();
      for (let left = wire.readWord(); left > 0; left--) map.set(key.read(wire), item.read(wire));
      return map;
    },
  };
}

export function pairCodec(left: Codec, right: Codec): Codec {
  return {
    write(wire: Wire, value: unknown): void {
      if (!Array.isArray(value) || value.length !== 2) throw mismatch("an array of length 2", value);
      writePart(wire, left, value[0], () => "[0]");
      writePart(wire, right, value[1], () => "[1]");
    },
    read: (wire: Wire): unknown[] => [left.read(wire), right.read(wire)],
  };
}
