// The built-in methods that generated programs use, written from the library's documentation and not from its source.
import type { Span } from "../../../compiler/diagnostics/source.ts";
import { byteMethods, bytesMethods } from "./bytes.ts";
import type { Data } from "./data.ts";
import { INT_METHODS, type Integers } from "./numbers.ts";
import {
  as,
  asLiteral,
  byte,
  type Compound,
  is,
  itemsOf,
  like,
  list,
  optional,
  Panic,
  success,
  type Value,
  VOID,
} from "./values.ts";

export interface Call {
  readonly data: Data;
  readonly integers: Integers;
  readonly args: readonly Value[];
  readonly span: Span;
  /** Gives the receiver a new value. */
  readonly become: (value: Value) => void;
  readonly apply: (closure: Value, ...args: Value[]) => Value;
}

export type Methods = Readonly<Record<string, () => Value>>;

/** Texts here have no surrogate pairs, so JavaScript orders them by code point. */
export function order(a: Value, b: Value): number {
  const [left, right] = [a, b].map((value) => asLiteral(value) ?? 0);
  return left < right ? -1 : left > right ? 1 : left === right ? 0 : Number.NaN;
}

export function slice(whole: Value, from: Value | undefined, to: Value | undefined): Value {
  const part = itemsOf(whole).slice(Number(from ?? 0), Number(to ?? Number.POSITIVE_INFINITY));
  return typeof whole === "string" ? part.map((each) => as(each, "char").text).join("") : like(whole, part);
}

export function contains(data: Data, container: Value, item: Value): boolean {
  if (typeof container === "string") return container.includes(is(item, "char") ? item.text : String(item));
  if (is(container, "map", "set")) return data.find(container, item) >= 0;
  return itemsOf(container).some((each) => data.equal(each, item));
}

function stringMethods(self: string, { args: [part, from] }: Call): Methods {
  const letters = [...self];
  const indexOf = (): Value => {
    const start = letters.length - letters.slice(Number(from ?? 0)).length;
    const rest = letters.slice(start).join("");
    const offset = rest.indexOf(String(part));
    return BigInt(offset < 0 ? -1 : start + [...rest.slice(0, offset)].length);
  };
  // Only a fill of one character is generated.
  const padding = (): string =>
    (from === undefined ? " " : is(from, "char") ? from.text : String(from)).repeat(
      Math.max(0, Number(part) - letters.length),
    );
  return {
    repeat: () => self.repeat(Math.max(0, Number(part))),
    split: () => list(part === "" ? letters : self.split(String(part))),
    pad_left: () => padding() + self,
    _pad_left_with: () => padding() + self,
    pad_right: () => self + padding(),
    _pad_right_with: () => self + padding(),
    reversed: () => letters.toReversed().join(""),
    trim: () => self.trim(),
    index_of: indexOf,
    // The overload that takes a position.
    _index_of_from: indexOf,
  };
}

function listMethods(self: Value, { data, args: [first, second], span, become, apply }: Call): Methods {
  const items = itemsOf(self);
  const at = (index: Value): number => data.position(self, index, span);
  const change = (changed: readonly Value[], result: Value = VOID): Value => {
    data.spend(changed.length);
    become(list(changed));
    return result;
  };
  return {
    get: () => optional(items[Number(first)]),
    index_of: () =>
      BigInt([...items.keys()].slice(Number(second ?? 0)).find((at) => data.equal(items[at], first)) ?? -1),
    reversed: () => list(items.toReversed()),
    repeat: () => Array.from({ length: Number(first) }).reduce((all: Value) => data.join(all, self), list([])),
    map: () => list(items.map((item) => apply(first, item))),
    filter: () => list(items.filter((item) => apply(first, item))),
    fold: () => items.reduce((total, item) => apply(second, total, item), first),
    push: () => change([first, ...items]),
    push_back: () => change([...items, first]),
    add_all: () => change([...items, ...itemsOf(first)]),
    insert: () => change(items.toSpliced(Number(first) === items.length ? items.length : at(first), 0, second)),
    pop: () => change(items.slice(1), optional(items[0])),
    pop_back: () => change(items.slice(0, -1), optional(items.at(-1))),
    remove_at: () => change(items.toSpliced(at(first), 1), items[at(first)]),
    swap: () => {
      const [i, j] = [at(first), at(second)];
      return change(items.with(i, items[j]).with(j, items[i]));
    },
    reverse: () => change(items.toReversed()),
    sort: () => change(items.toSorted(order)),
    sort_by: () => change(items.toSorted((a, b) => Number(apply(first, a, b)))),
    truncate: () => change(items.slice(0, Math.max(0, Number(first)))),
    clear: () => change([]),
  };
}

function tableMethods(
  self: Compound & { kind: "map" | "set" },
  { data, args: [first, second], become }: Call,
): Methods {
  const { kind, entries } = self;
  const found = (): Value | undefined => entries[data.find(self, first)]?.[kind === "map" ? 1 : 0];
  const put = (): Value => {
    become(data.put(self, first, second ?? VOID));
    return VOID;
  };
  return {
    get: () => optional(found()),
    get_or: () => found() ?? second,
    get_keys: () => list(entries.map(([key]) => key)),
    get_values: () => list(entries.map(([, value]) => value)),
    get_pairs: () => list(itemsOf(self)),
    to_list: () => list(itemsOf(self)),
    put,
    add: put,
    remove: () => {
      become({ kind, entries: entries.filter(([key]) => !data.equal(key, first)) });
      return optional(found());
    },
  };
}

function outcomeMethods(self: Value, { data, args: [fallback], span }: Call): Methods {
  const payload = success(self);
  return {
    is_some: () => payload !== undefined,
    is_ok: () => payload !== undefined,
    value_or: () => payload ?? fallback,
    value: () => {
      if (payload === undefined) throw new Panic(`called value() on ${data.text(self)}`, span);
      return payload;
    },
  };
}

function methodsOf(self: Value, call: Call): Methods {
  if (is(self, "list")) return listMethods(self, call);
  if (is(self, "byte")) return byteMethods(self, call);
  if (is(self, "bytes")) return bytesMethods(self, call);
  if (is(self, "map", "set")) return tableMethods(self, call);
  if (is(self, "variant")) return outcomeMethods(self, call);
  if (is(self, "closure")) return { join: () => call.apply(self) };
  if (is(self, "char")) return { to_string: () => self.text, code: () => BigInt(self.text.codePointAt(0) ?? 0) };
  if (typeof self === "string") return stringMethods(self, call);
  if (typeof self === "boolean") return { to_int: () => BigInt(self) };
  if (typeof self !== "bigint") return {};
  return {
    to_float: () => Number(self),
    to_byte: () => optional(self >= 0n && self <= 255n ? byte(Number(self)) : undefined),
    abs: () => call.integers.fit(self < 0n ? -self : self, "negation", call.span),
  };
}

export function callLibraryMethod(self: Value, name: string, call: Call): Value {
  const { data, args } = call;
  if (typeof self === "bigint" && name in INT_METHODS)
    return BigInt.asIntN(64, INT_METHODS[name](self, args[0] as bigint));
  const method = methodsOf(self, call)[name];
  if (method) return method();
  if (name === "size" || name === "length") return BigInt(itemsOf(self).length);
  if (name === "contains") return contains(data, self, args[0]);
  if (name === "to_string") return data.text(self);
  throw new Error(`the evaluator has no method '${name}'`);
}
