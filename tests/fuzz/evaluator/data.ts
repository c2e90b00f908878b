// Equality, text, lookups and places: what can be done with values without looking at code.
import type { Span } from "../../../compiler/diagnostics/source.ts";
import { floatText } from "./numbers.ts";
import {
  as,
  bytes,
  type Compound,
  type Entry,
  is,
  itemsOf,
  latin1Of,
  like,
  list,
  Panic,
  type Place,
  partsOf,
  type Step,
  TooLong,
  Unspecified,
  type Value,
} from "./values.ts";

const MAX_WORK = 200_000;
const WRAPPERS: Readonly<Record<string, string>> = { some: "Some", none: "None", ok: "Ok", err: "Err" };

type Table = Compound & { kind: "map" | "set" };

export class Data {
  private work = 0;

  /** `callOwn` calls a method of an object's class, if it has one of that name. */
  constructor(private readonly callOwn: (object: Value, name: string, args: Value[]) => Value | undefined) {}

  spend(work: number): void {
    this.work += work;
    if (this.work > MAX_WORK) throw new TooLong();
  }

  /** As inside a container, where NaN equals itself. */
  equal(a: Value, b: Value): boolean {
    this.spend(1);
    if (typeof a !== "object") return a === b || Object.is(a, b);
    if (a.kind === "char") return a.text === as(b, "char").text;
    if (a.kind === "byte") return a.value === as(b, "byte").value;
    if (a.kind === "map" || a.kind === "set") {
      const other = as(b, a.kind);
      const isInOther = ([key, value]: Entry): boolean => {
        const found = other.entries[this.find(other, key)];
        return found !== undefined && this.equal(value, found[1]);
      };
      return a.entries.length === other.entries.length && a.entries.every(isInOther);
    }
    if (a.kind === "variant" && a.variant.name !== as(b, "variant").variant.name) return false;
    const own = this.callOwn(a, "eq", [b]);
    if (own !== undefined) return own === true;
    const [these, those] = [partsOf(a), partsOf(b)];
    return these.length === those.length && these.every((part, index) => this.equal(part, those[index]));
  }

  /** The form that a value has inside a collection. */
  text(value: Value): string {
    this.spend(typeof value === "string" ? value.length + 1 : 1);
    if (typeof value !== "object") return typeof value === "number" ? floatText(value) : String(value);
    const all = (parts: readonly Value[]): string => parts.map((part) => this.text(part)).join(", ");
    switch (value.kind) {
      case "void":
        return "()";
      case "char":
        return String(value.text.codePointAt(0));
      case "byte":
        return String(value.value);
      case "bytes": {
        const hex = (letter: string): string => `\\x${Buffer.from(letter, "latin1").toString("hex")}`;
        return `b"${latin1Of(value)
          .replace(/["\\]/g, "\\$&")
          .replace(/[^ -~]/g, hex)}"`;
      }
      case "list":
        return `[${all(value.items)}]`;
      case "set":
        return `{${all(itemsOf(value))}}`;
      case "map":
        return `{${value.entries.map(([key, item]) => `${this.text(key)}: ${this.text(item)}`).join(", ")}}`;
      case "variant": {
        const name = WRAPPERS[value.variant.name] ?? value.variant.name;
        return value.payload.length === 0 ? name : `${name}(${all(value.payload)})`;
      }
      case "object": {
        if (!value.symbol) return `(${all(partsOf(value))})`;
        const fields = Object.entries(value.fields).map(([name, field]) => `${name}: ${this.text(field)}`);
        return fields.length === 0 ? `${value.symbol.name} {}` : `${value.symbol.name} { ${fields.join(", ")} }`;
      }
      default:
        return `<${value.typeName}>`;
    }
  }

  find({ entries }: Table, key: Value): number {
    return entries.findIndex(([other]) => this.equal(other, key));
  }

  /** An entry that is overwritten keeps its place and its key. */
  put(table: Table, key: Value, value: Value): Table {
    const position = this.find(table, key);
    const { kind, entries } = table;
    return {
      kind,
      entries: position < 0 ? [...entries, [key, value]] : entries.with(position, [entries[position][0], value]),
    };
  }

  join(a: Value, b: Value): Value {
    if (is(a, "map", "set"))
      return as(b, a.kind).entries.reduce((all: Table, [key, value]) => this.put(all, key, value), a);
    const joined = typeof a === "string" ? a + b : [...itemsOf(a), ...itemsOf(b)];
    this.spend(joined.length);
    return typeof joined === "string" ? joined : like(a, joined);
  }

  /** Where an index or a key leads, counted from the front. */
  position(container: Value, key: Value, span: Span | undefined): number {
    const fail = (message: string): never => {
      throw span ? new Panic(message, span) : new Unspecified();
    };
    if (is(container, "map")) {
      const found = this.find(container, key);
      return found >= 0 ? found : fail(`key not found in map: key ${this.text(key)}`);
    }
    const { length } = itemsOf(container);
    const index = Number(key);
    if (index >= -length && index < length) return index < 0 ? index + length : index;
    return fail(
      `${typeof container === "string" ? "string" : "list"} index out of bounds: index ${key}, length ${length}`,
    );
  }

  follow(value: Value, step: Step): Value {
    if (step.kind === "index") {
      const position = this.position(value, step.key, step.span);
      return is(value, "map") ? value.entries[position][1] : itemsOf(value)[position];
    }
    // The checker reaches the items of a `bytes` through a field.
    if (is(value, "bytes")) return list(value.items);
    const object = as(value, "object");
    if (step.kind === "field") return object.fields[step.name];
    if (object.symbol !== step.symbol) throw new Unspecified();
    return object;
  }

  read({ cell, steps }: Place): Value {
    return steps.reduce((value, step) => this.follow(value, step), cell.value);
  }

  write({ cell, steps }: Place, value: Value): void {
    const replaced = (old: Value, [step, ...rest]: readonly Step[]): Value => {
      if (!step) return value;
      const part = replaced(this.follow(old, step), rest);
      if (step.kind === "class") return part;
      if (is(old, "bytes")) return bytes(itemsOf(part));
      if (step.kind === "field")
        return { ...as(old, "object"), fields: { ...as(old, "object").fields, [step.name]: part } };
      if (is(old, "map")) return this.put(old, step.key, part);
      return list(itemsOf(old).with(this.position(old, step.key, step.span), part));
    };
    cell.value = replaced(cell.value, steps);
  }

  /** Checks a place's indexes, and counts them from the front. */
  fix({ cell, steps }: Place): Place {
    let { value } = cell;
    const fixed = steps.map((step) => {
      const container = value;
      value = this.follow(container, step);
      if (step.kind !== "index" || !is(container, "list")) return step;
      return { ...step, key: BigInt(this.position(container, step.key, step.span)) };
    });
    return { cell, steps: fixed };
  }
}
