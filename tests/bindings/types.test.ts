import fs from "node:fs";
import path from "node:path";
import vm from "node:vm";
import { beforeAll, describe, expect, test } from "vitest";
import { Dice, times } from "../stdlib/support.ts";
import { checkedLibrary, fixture, type ImportedLibrary, loadWithExports, thrownBy, typeErrorsIn } from "./support.ts";

let library: ImportedLibrary;
beforeAll(async () => {
  library = await checkedLibrary(fixture("types.mux"));
});

/** Runs on a new instance, whose heap must be empty afterwards. */
async function withoutLeaks(use) {
  const [m, raw] = await loadWithExports(library);
  use(m);
  raw.mux_check_leaks();
}

function generators(dice: Dice) {
  const some = (make, most = 4) => times(dice.below(most + 1), make);
  const oneOf = (...makers) => dice.pick(makers)();
  const orNull = (make) => oneOf(() => null, make);
  const int = () =>
    oneOf(
      () => dice.pick([0n, -1n, 2n ** 63n - 1n, -(2n ** 63n), 2n ** 53n, 2n ** 32n, -(2n ** 31n) - 1n]),
      () => BigInt.asIntN(64, BigInt(dice.below(2 ** 32)) << BigInt(dice.below(33))),
    );
  const float = () =>
    oneOf(
      () => dice.float(),
      () => dice.pick([0, -0, 1, Number.NaN, -1 / 0]),
    );
  const bool = () => dice.below(2) === 0;
  const letters = ["a", "\0", "\x7f", "é", "€", "\ufeff", "\ufffd", "😀", "\u{10ffff}"];
  const char = () => dice.pick(letters);
  const string = () =>
    oneOf(
      () => dice.text(letters, 8),
      () => dice.text(["a", "bc"], 60),
      () => dice.text(letters, 900),
      () => "__proto__",
    );
  const point = () => ({ x: float(), y: float() });
  const link = (depth) => (depth === 0 ? null : { value: int(), next: link(depth - 1) });
  const folder = (depth) => ({ name: string(), children: new Map(some(() => [string(), folder(depth - 1)], depth)) });
  const tree = (depth) =>
    dice.below(depth) === 0
      ? { tag: "Leaf" }
      : { tag: "Node", left: tree(depth - 1), item: string(), right: tree(depth - 1) };
  const expression = (depth) =>
    oneOf(
      () => ({ tag: "Number", value: float() }),
      () => ({
        tag: "Block",
        value: some(() => (bool() ? { tag: "Skip" } : { tag: "Evaluate", value: expression(depth - 1) }), depth),
      }),
    );
  const json = (depth) =>
    oneOf(
      () => dice.pick([null, true, false, -0, 0.5, 2 ** 53, -(2 ** 53) + 1, 2n ** 60n]),
      () => dice.float(),
      string,
      () => some(() => json(depth - 1), depth),
      () => Object.fromEntries(some(() => [string(), json(depth - 1)], depth)),
    );
  const tagged = (make) => (bool() ? { tag: "none" } : { tag: "some", value: make() });
  return {
    an_int: int,
    a_float: float,
    a_bool: bool,
    a_char: char,
    a_string: string,
    ints: () => some(int, 300),
    floats: () => some(float, 300),
    rows: () => some(() => [bool(), some(float)]),
    a_map: () => new Map(some(() => [string(), some(char)], 20)),
    a_set: () => new Set(some(int, 20)),
    a_pair: () => [char(), string()],
    account: () => ({
      bank: "First",
      owner: string(),
      balance: BigInt(dice.below(99)),
      note: orNull(string),
      visits: some(point),
    }),
    labelled: () => ({ label: string(), value: { label: string(), value: int() } }),
    hostile: () => ({ ["__proto__"]: int(), constructor: orNull(string), new: bool() }),
    wide: () => ({
      a: times(2, () => times(2, int)),
      b: times(2, () => times(2, float)),
      c: [
        [string(), char()],
        [bool(), string()],
      ],
      d: string(),
    }),
    link: () => link(dice.pick([0, 3, 100, 101, 250])),
    folder: () => folder(3),
    shape: () =>
      oneOf(
        () => ({ tag: "Dot" }),
        () => ({ tag: "Circle", radius: Math.abs(dice.float()) }),
        () => ({ tag: "Segment", value0: point(), value1: point() }),
        () => ({ tag: "Named", tag_: string() }),
        () => ({ tag: "Count", value: int() }),
      ),
    tree: () => tree(6),
    expression: () => expression(4),
    outcome: () => (bool() ? { tag: "ok", value: int() } : { tag: "err", error: string() }),
    done: () => (bool() ? { tag: "ok", value: undefined } : { tag: "err", error: string() }),
    maybe: () => orNull(float),
    maybe_maybe: () => tagged(() => orNull(int)),
    maybe_json: () => tagged(() => json(1)),
    data: () => json(4),
  };
}

describe("values", () => {
  test.each(Object.keys(generators(new Dice(0))))("%s comes back as it went", (name) =>
    withoutLeaks((m) => {
      for (const value of times(60, generators(new Dice(5))[name])) {
        const returned = m[name](value);
        expect(returned).toEqual(value);
        if (value instanceof Map || value instanceof Set) expect([...returned]).toEqual([...value]);
      }
    }),
  );

  test("Mux sees what JavaScript meant", () =>
    withoutLeaks((m) => {
      const account = { bank: "Other", owner: "Zoë", balance: 7, visits: [{ x: 1, y: -2.5 }] };
      const data = { a: [1, 1.5, null, "x", true], skipped: undefined };
      expect(
        m.describe(account, { tag: "Count", value: -(2 ** 40) - 1 }, new Set([3, 3n, 1]), data, { tag: "some" }),
      ).toBe(
        "(Account { bank: First, owner: Zoë, balance: 7, note: None, visits: [Point { x: 1.0, y: -2.5 }] }, " +
          'Count(-1099511627777)) {3, 1} {"a":[1,1.5,null,"x",true]} Some(None)',
      );
      expect(m.measure(`${"é".repeat(40)}😀`)).toEqual([41n, "😀"]);
      expect([m.greet("a"), m.greet("a", "hi"), m.greet("a", undefined, 2)]).toEqual([
        "hello a!",
        "hi a!",
        "hello a!hello a!",
      ]);
      expect([m.delete(4, false), m.memory(3), m.new(1, 2)]).toEqual([-4n, 3n, undefined]);
      expect(m.hostile(JSON.parse('{ "__proto__": 1, "new": true }')).constructor).toBe(null);
      expect(m.a_map(vm.runInNewContext("new Map([['a', ['b']]])"))).toEqual(new Map([["a", ["b"]]]));
    }));

  test("typed arrays are lists", () =>
    withoutLeaks((m) => {
      for (const Kind of [Float64Array, Float32Array, Int8Array, Int32Array]) {
        expect(m.floats(Kind.of(9, -1, 2).subarray(1))).toEqual([-1, 2]);
        expect(m.ints(Kind.of(9, -1, 2).subarray(1))).toEqual([-1n, 2n]);
      }
      expect(m.ints(Uint32Array.of(2 ** 32 - 1))).toEqual([2n ** 32n - 1n]);
      expect(m.ints(BigInt64Array.of(-(2n ** 63n)))).toEqual([-(2n ** 63n)]);
      expect(m.total(new Float64Array(0))).toBe(0);
    }));

  test("no depth is too deep", () =>
    withoutLeaks((m) => {
      const DEPTH = 30_000;
      const values = [];
      for (let node = m.link(m.chain(DEPTH)); node; node = node.next) values.push(Number(node.value));
      expect(values).toEqual(times(DEPTH, (index) => DEPTH - 1 - index));
      let nest = m.data(JSON.parse(`${'[0,{"k":'.repeat(DEPTH)}7${"}]".repeat(DEPTH)}`));
      for (let level = 0; level < DEPTH; level++) nest = nest[1].k;
      expect(nest).toBe(7);
      // Many pieces at once, on both sides of a node.
      const grow = (length) =>
        times(length, String).reduce((left, item) => ({ tag: "Node", left, item, right: { tag: "Leaf" } }), {
          tag: "Leaf",
        });
      const comb = times(3, () => grow(230)).reduce((left, right) => ({ tag: "Node", left, item: "", right }));
      expect(m.tree(comb)).toEqual(comb);
    }));

  test("memory may grow in the middle of a call", () =>
    withoutLeaks((m) => {
      const visits = [
        {
          x: 1,
          get y() {
            return Number(m.memory(9_000_000)) + m.total([1, 2]);
          },
        },
      ];
      expect(m.account({ owner: "o", balance: 1, visits })).toMatchObject({
        owner: "o",
        visits: [{ x: 1, y: 9_000_003 }],
      });
      const floats = Object.defineProperty([1, 0, 3], 1, { get: () => Number(m.memory(30_000_000)) });
      expect(m.floats(floats)).toEqual([1, 30_000_000, 3]);
      const grown = m.mapped([20_000_000, 2], (size, text) => ({
        x: m.total(new Float64Array(Number(size / 8n)).fill(1)),
        y: m.a_string(text).length,
      }));
      expect(grown[0]).toEqual({ x: 2_500_000, y: 8 });
      expect(m.a_string("é".repeat(2_000_000)) === "é".repeat(2_000_000)).toBe(true);
    }));
});

function ring(length: number) {
  const nodes = times(length, () => ({ tag: "Node", item: "" }));
  for (const [index, node] of nodes.entries())
    Object.assign(node, { left: nodes[(index + 1) % length], right: nodes.at(index - 1) });
  return nodes[0];
}

test("a wrong argument is a TypeError that names its place, and does no harm", () =>
  withoutLeaks((m) => {
    const loop = [];
    loop.push({ loop });
    const longRing = m.chain(777);
    let last = longRing;
    while (last.next) last = last.next;
    last.next = longRing;
    const cases = [
      [() => m.an_int(1.5), "an_int: 'value' must be a bigint or a safe integer, not 1.5"],
      [() => m.an_int(2 ** 53), "must be a bigint or a safe integer, not 9007199254740992"],
      [() => m.an_int(2n ** 63n), "must be an int that fits in 64 bits, not 9223372036854775808n"],
      [() => m.a_float("1"), `a_float: 'value' must be a number, not "1"`],
      [() => m.a_float(), "must be a number, not undefined"],
      [() => m.delete(1, 0), "delete: 'function' must be a boolean, not 0"],
      [() => m.a_char("ab"), "must be a string of one character"],
      [() => m.a_char("\ud800"), "must be a string of one character"],
      [() => m.a_string("ab\udc00"), "has a lone surrogate at index 2"],
      [() => m.total([1, 2n]), "total: 'values[1]' must be a number, not 2n"],
      [() => m.total(BigInt64Array.of(1n)), "'values[0]' must be a number"],
      [() => m.total("12"), "'values' must be an array"],
      [() => m.ints(BigUint64Array.of(2n ** 63n)), "'value[0]' must be an int that fits"],
      [() => m.ints(Float64Array.of(0.5)), "'value[0]' must be a bigint or a safe integer"],
      [() => m.a_map({ a: [] }), "must be a Map, not an object"],
      [() => m.a_map(new Map([["k", [1]]])), `'value.get("k")[0]' must be a string of one`],
      [() => m.a_set([1]), "must be a Set, not an array of length 1"],
      [() => m.a_pair(["a"]), "must be an array of length 2"],
      [() => m.account({ owner: "", balance: 1, visits: [{ x: 1 }] }), "'value.visits[0].y' must be a number"],
      [() => m.hostile({ new: true }), "'value.__proto__' must be a bigint or a safe integer, not undefined"],
      [
        () => m.shape({ tag: "toString" }),
        `'value.tag' must be one of "Dot", "Circle", "Segment", "Named", "Count", not "toString"`,
      ],
      [() => m.maybe_maybe(null), "must be an object, not null"],
      [() => m.data({ "a b": [new Date()] }), `'value["a b"][0]' must be JSON data, not a Date`],
      [() => m.data(Number.NaN), "must be JSON data, not NaN"],
      [() => m.data(loop), "contains itself"],
      [() => m.link(longRing), "contains itself"],
      [() => m.tree(ring(1000)), "contains itself"],
      [() => m.mapped([], null), "mapped: 'change' must be a function, not null"],
      [() => m.first_of([() => null], "x"), "first_of: 'unused' must be a bigint"],
    ];
    for (const [call, message] of cases) {
      const error = thrownBy(call);
      expect(error).toBeInstanceOf(TypeError);
      expect(error.message).toContain(message);
    }
    expect(m.first_of([() => undefined, () => "found"], 0)).toBe("found");
  }));

describe("a library without variables", () => {
  const lineOf = (text: string) =>
    fixture("types.mux")
      .split("\n")
      .findIndex((line) => line.includes(text)) + 1;

  test("throws a MuxPanic, and starts afresh", async () => {
    const m = await library.load();
    const { quotient, item } = m;
    const cases = [
      [() => quotient(1, 0), "division by zero", lineOf("func quotient")],
      [() => item(["a"], 3), "list index out of bounds: index 3, length 1", lineOf("func item")],
      [() => m.account({ owner: "", balance: -1, visits: [] }), "where constraint violated", lineOf("int balance")],
      [() => m.shape({ tag: "Circle", radius: -1 }), "where constraint violated", lineOf("Circle(")],
      [() => m.bottomless(0), "stack overflow", undefined],
    ];
    for (const [call, message, line] of cases) {
      const error = thrownBy(call);
      expect(error).toBeInstanceOf(library.MuxPanic);
      expect(error).toMatchObject({ name: "MuxPanic", message, line, file: line && "main.mux" });
      if (line) expect(error.stack).toContain(`MuxPanic: ${message}\n    at main.mux:${line}:`);
      expect([quotient(6, 3), item(["a"], 0), m.total([1])]).toEqual([2n, "a", 1]);
    }
  });

  test("lets a callback's exception through", async () => {
    const m = await library.load();
    const own = new RangeError("Maximum call stack size exceeded");
    const throwing = () => {
      throw own;
    };
    expect(thrownBy(() => m.mapped([1], throwing))).toBe(own);
    expect(() => m.mapped([1], () => ({ x: 1 }))).toThrow("mapped: 'change(…).y' must be a number, not undefined");
    const swallowing = () => ({ x: thrownBy(() => m.quotient(1, 0)).line, y: 0 });
    expect(() => m.mapped([1], swallowing)).toThrow("division by zero");
    expect(m.mapped([1], (x) => ({ x: Number(x), y: 0 }))).toEqual([{ x: 1, y: 0 }]);
  });
});

test("the declarations pass tsc --strict, and refuse what the bindings refuse", async () => {
  const user = path.join(library.folder, "user.mts");
  fs.writeFileSync(
    user,
    `import { load, MuxPanic, type Account, type Shape } from "./main.mjs";
    const m = await load({ stdout: (text) => text.length, grants: { dirs: ["."] }, url: "m.wasm" });
    const sum: number = m.total(new Float64Array(2)) + m.total([1] as const);
    const account: Account = m.account(m.account({ owner: m.greet("a"), balance: 1, visits: [] }));
    const shape: Shape = m.shape({ tag: "Count", value: 1 });
    if (shape.tag === "Count") shape.value + 1n;
    const outcome = m.outcome({ tag: "ok", value: m.delete(1, true) });
    if (outcome.tag === "err") outcome.error.length;
    m.mapped(Int32Array.of(1), (item, text) => ({ x: Number(item + 1n), y: text.length }));
    m.data(m.data({ a: [1, null] }));
    export const lineOf = (error: unknown) => error instanceof MuxPanic && error.line;
    // @ts-expect-error
    m.total(["1"]);
    // @ts-expect-error
    m.shape({ tag: "Circle" });
    // @ts-expect-error
    const wrong: number = m.an_int(1);
    // @ts-expect-error
    m.maybe(1).toFixed();`,
  );
  expect(await typeErrorsIn(user)).toEqual([]);
});
