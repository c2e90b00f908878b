import { isThenable, kindOfObject } from "../../core/values.ts";
import { mismatch, withStep } from "../mismatch.ts";
import type { Codec, Wire } from "../wire.ts";

type Fields = Record<string, unknown>;

/** A field that is "fixed" comes out of Mux, and does not go in. */
export type Field = readonly [name: string, codec: Codec, isFixed?: "fixed"];

/** A type with a field named `then` may hold a function there, so for it only a real promise is a mistake. */
function checkObject(value: unknown, hasThen: boolean): Fields {
  const isPromise = isThenable(value) && (!hasThen || kindOfObject(value) === "Promise");
  if (typeof value === "object" && value !== null && !Array.isArray(value) && !isPromise) return value as Fields;
  throw mismatch("an object", value);
}

export function recordCodec(fields: readonly Field[], tag?: string): Codec {
  // A copy of this has every field as its own, so that assigning to one named `__proto__` sets no prototype.
  const blank: Fields = Object.fromEntries([...(tag ? [["tag", tag]] : []), ...fields.map(([name]) => [name, null])]);
  const given = fields
    .filter(([, , isFixed]) => !isFixed)
    .map(([name, codec]) => ({ name, codec, mustBeOwn: name in Object.prototype }));
  const hasThen = "then" in blank;
  return {
    write(wire: Wire, value: unknown): void {
      const object = checkObject(value, hasThen);
      for (const { name, codec, mustBeOwn } of given) {
        try {
          codec.write(wire, mustBeOwn && !Object.hasOwn(object, name) ? undefined : object[name]);
        } catch (error) {
          throw withStep(error, `.${name}`);
        }
      }
    },

    read(wire: Wire): Fields {
      const object = { ...blank };
      for (const field of fields) object[field[0]] = field[1].read(wire);
      return object;
    },
  };
}

export function unionCodec(variants: readonly (readonly [tag: string, fields: readonly Field[]])[]): Codec {
  const records = variants.map(([tag, fields]) => recordCodec(fields, tag));
  const indexes = new Map<unknown, number>(variants.map(([tag], index) => [tag, index]));
  return {
    write(wire: Wire, value: unknown): void {
      const { tag } = checkObject(value, true);
      const index = indexes.get(tag);
      if (index === undefined) {
        throw withStep(mismatch(`one of ${variants.map(([name]) => `"${name}"`).join(", ")}`, tag), ".tag");
      }
      wire.writeWord(index);
      records[index].write(wire, value);
    },
    read: (wire: Wire): unknown => records[wire.readWord()].read(wire),
  };
}

/** A word that says whether a value follows. `isAbsent` tells which values stand for none. */
function presenceCodec(item: Codec, isAbsent: (value: unknown) => boolean): Codec {
  return {
    write(wire: Wire, value: unknown): void {
      const isPresent = !isAbsent(value);
      wire.writeWord(Number(isPresent));
      if (isPresent) item.write(wire, value);
    },
    read: (wire: Wire): unknown => (wire.readWord() === 0 ? null : item.read(wire)),
  };
}

export function nullableCodec(item: Codec): Codec {
  return presenceCodec(item, (value) => value === null || value === undefined);
}

/** For a parameter that has a default. */
export function omittableCodec(item: Codec): Codec {
  return presenceCodec(item, (value) => value === undefined);
}
