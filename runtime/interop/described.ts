// A program has no bindings, so its module describes its extern functions, in the section "mux.externs".
import { Callbacks, openWire, wiredFunction } from "./calls.ts";
import { bytesCodec } from "./codecs/bytes.ts";
import { floatListCodec, intListCodec, listCodec, mapCodec, pairCodec, setCodec } from "./codecs/collections.ts";
import { jsonCodec } from "./codecs/json.ts";
import { nestedCodec } from "./codecs/nested.ts";
import { type Field, nullableCodec, recordCodec, unionCodec } from "./codecs/objects.ts";
import * as scalars from "./codecs/scalars.ts";
import { asyncExtern, directExtern, wiredExtern } from "./externs.ts";
import type { Guest } from "./guest.ts";
import { closureCodec } from "./held.ts";
import { Tasks } from "./tasks.ts";
import type { Codec, Wire } from "./wire.ts";

type Protocol = "direct" | "wire" | "async";

interface DescribedField {
  readonly name: string;
  readonly type: number;
  readonly isFixed?: boolean;
}

/** Types name each other by their positions in `types`. */
interface DescribedType {
  readonly kind: string;
  readonly nesting?: number;
  readonly parts?: readonly number[];
  readonly fields?: readonly DescribedField[];
  readonly variants?: readonly { readonly name: string; readonly fields: readonly DescribedField[] }[];
  readonly nestings?: readonly number[];
  readonly held?: number;
  readonly protocol?: Protocol;
}

export interface Description {
  readonly version: number;
  /** From version 2. */
  readonly checksum?: string;
  readonly usesWire: boolean;
  readonly usesTasks: boolean;
  readonly startsAsync: boolean;
  readonly types: readonly DescribedType[];
  readonly externs: readonly {
    readonly name: string;
    readonly rawName: string;
    readonly protocol: Protocol;
    readonly catches: boolean;
    readonly params: readonly number[];
    readonly result: number;
  }[];
}

interface Scalar {
  readonly codec: Codec;
  readonly check?: (value: unknown) => unknown;
  readonly convert?: (raw: never) => unknown;
}

function scalarOf(kind: string): Scalar | undefined {
  const table: Readonly<Record<string, Scalar>> = {
    int: { codec: scalars.bigintCodec, check: scalars.checkInt },
    float: { codec: scalars.floatCodec, check: scalars.checkFloat },
    bool: { codec: scalars.boolCodec, check: scalars.checkBool, convert: Boolean },
    char: { codec: scalars.charCodec, check: scalars.checkChar, convert: String.fromCodePoint },
    byte: { codec: scalars.byteCodec, check: scalars.checkByte },
    string: { codec: scalars.stringCodec },
    void: { codec: scalars.voidCodec },
  };
  return table[kind];
}

/** Supplies the imports of a program's externs. Gives what runs its threads, if it has async ones. */
export function connectExterns(guest: Guest, { externs, types, usesWire, usesTasks }: Description): Tasks | undefined {
  const wire = usesWire ? openWire(guest) : undefined;
  const tasks = wire && usesTasks ? new Tasks(guest, wire) : undefined;
  const codecOf = wire && codecsFor(guest, wire, tasks, types);
  for (const { name, rawName, protocol, catches, params, result } of externs) {
    if (protocol === "direct" || !codecOf) {
      const conversions = params.map((param) => scalarOf(types[param].kind)?.convert);
      directExtern(guest, [name, rawName], conversions, scalarOf(types[result].kind)?.check);
      continue;
    }
    const type = { params: params.map(codecOf), result: codecOf(result), catches };
    if (protocol === "async" && tasks) asyncExtern(guest, tasks, [name, rawName], type);
    else wiredExtern(guest, wire, [name, rawName], type);
  }
  return tasks;
}

function codecsFor(
  guest: Guest,
  wire: Wire,
  tasks: Tasks | undefined,
  types: readonly DescribedType[],
): (index: number) => Codec {
  const callbacks = new Callbacks(guest, wire);
  const known = new Map<number | string, Codec>();
  const once = (key: number | string, make: () => Codec): Codec => {
    const codec = known.get(key) ?? make();
    known.set(key, codec);
    return codec;
  };
  const fieldsOf = (fields: readonly DescribedField[]): Field[] =>
    fields.map(({ name, type, isFixed }) => [name, codecOf(type), isFixed ? "fixed" : undefined]);

  function codecOf(index: number): Codec {
    const type = types[index];
    return once(index, () => (type.nesting === undefined ? make(type) : nestedCodec(type.nesting, () => make(type))));
  }

  function make({ kind, parts = [], fields = [], variants = [], nestings = [], held, protocol }: DescribedType): Codec {
    const codecs = parts.map(codecOf);
    const [first, second] = codecs;
    switch (kind) {
      case "bytes":
        return bytesCodec(guest);
      case "list":
        if (first === scalars.floatCodec) return floatListCodec;
        return first === scalars.bigintCodec ? intListCodec(first) : listCodec(first);
      case "set":
        return setCodec(first);
      case "nullable":
        return nullableCodec(first);
      case "map":
        return mapCodec(first, second);
      case "pair":
        return pairCodec(first, second);
      case "record":
        return recordCodec(fieldsOf(fields));
      case "union":
        return unionCodec(variants.map((variant) => [variant.name, fieldsOf(variant.fields)]));
      case "json":
        return jsonCodec(nestings[0], nestings[1], "bigint");
      case "function": {
        const callback = callbacks.codec(codecs.slice(0, -1), codecs[codecs.length - 1]);
        if (held === undefined || !protocol) return callback;
        const wrap = protocol === "async" && tasks ? tasks.wrap.bind(tasks) : wiredFunction.bind(null, guest, wire);
        return once(`closure ${held}`, () => closureCodec(guest, wire, held, callback, wrap));
      }
      default: {
        const scalar = scalarOf(kind);
        if (!scalar) throw new Error(`it has a type of the unknown kind '${kind}'`);
        return scalar.codec;
      }
    }
  }

  return codecOf;
}
