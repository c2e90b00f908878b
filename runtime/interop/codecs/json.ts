import { isThenable, kindOfObject } from "../../core/values.ts";
import { mismatch } from "../mismatch.ts";
import type { Codec, Wire } from "../wire.ts";
import { listCodec, writeEach, writePart } from "./collections.ts";
import { defineMember, nestedCodec } from "./nested.ts";
import { boolCodec, floatCodec, readIntAsNumber, readNearestInt, stringCodec, writeInt } from "./scalars.ts";

/** The variants of the library's `Json`, in order. */
const JsonTag = { null: 0, bool: 1, int: 2, float: 3, string: 4, array: 5, object: 6 } as const;

function jsonTagOf(value: unknown): number {
  if (value === null) return JsonTag.null;
  if (typeof value === "boolean") return JsonTag.bool;
  if (typeof value === "string") return JsonTag.string;
  if (typeof value === "bigint" || (Number.isSafeInteger(value) && !Object.is(value, -0))) return JsonTag.int;
  if (Number.isFinite(value)) return JsonTag.float;
  if (Array.isArray(value)) return JsonTag.array;
  if (kindOfObject(value) === "Object" && !isThenable(value)) return JsonTag.object;
  throw mismatch("JSON data", value);
}

function membersCodec(json: Codec): Codec {
  return {
    write(wire: Wire, value: unknown): void {
      const members = Object.entries(value as object).filter(([, member]) => member !== undefined);
      writeEach(wire, members, ([key, member]) => {
        const step = (): string => (/^[a-z_$][\w$]*$/i.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`);
        writePart(wire, stringCodec, key, step);
        writePart(wire, json, member, step);
      });
    },

    read(wire: Wire): object {
      const object: Record<string, unknown> = {};
      for (let left = wire.readWord(); left > 0; left--) {
        const key = stringCodec.read(wire) as string;
        if (key in object) defineMember(object, key, json.read(wire));
        else object[key] = json.read(wire);
      }
      return object;
    },
  };
}

/** An int that no number holds exactly comes out as a bigint, or throws if ints are to be numbers. */
export function jsonCodec(arrayNesting: number, objectNesting: number, ints: "bigint" | "number"): Codec {
  const json: Codec = {
    write(wire: Wire, value: unknown): void {
      const tag = jsonTagOf(value);
      wire.writeWord(tag);
      payloads[tag].write(wire, value);
    },
    read: (wire: Wire): unknown => payloads[wire.readWord()].read(wire),
  };
  const readInt = ints === "number" ? readIntAsNumber : readNearestInt;
  const payloads: readonly Codec[] = [
    { write(): void {}, read: (): null => null },
    boolCodec,
    { write: writeInt, read: readInt },
    floatCodec,
    stringCodec,
    nestedCodec(
      arrayNesting,
      () => listCodec(json),
      () => [],
    ),
    nestedCodec(objectNesting, () => membersCodec(json)),
    // A number that has kept its spelling, which only ever comes out.
    { write(): void {}, read: (wire: Wire): number => Number(stringCodec.read(wire)) },
  ];
  return json;
}
