import fs from "node:fs";
import path from "node:path";
import vm from "node:vm";
import { beforeAll, describe, expect, test } from "vitest";
import { Dice, times } from "../stdlib/support.ts";
import { checkedLibrary, fixture, type ImportedLibrary, loadWithExports, thrownBy, typeErrorsIn } from "./support.ts";

let library: ImportedLibrary;
beforeAll(async () => {
  library = await checkedLibrary(fixture("held.mux"));
});

const IMPORTS = {
  twice: (n) => n * 2n,
  shout: (text, count) => `${text}!`.repeat(Number(count)),
  parse: (text) => BigInt(text),
  visit(each) {
    const base = each(1);
    each[Symbol.dispose]();
    return (n) => n + base;
  },
  poke() {},
  mirror: (packet) => packet,
  later: async (text) => text,
  fetch_packet: async (packet) => packet,
};

const load = (imports = {}) => library.load({ imports: { ...IMPORTS, ...imports } });

/** Runs on a new instance, whose heap must be empty afterwards. */
async function withoutLeaks(use, imports = {}) {
  const [m, raw] = await loadWithExports(library, { imports: { ...IMPORTS, ...imports } });
  await use(m);
  raw.mux_check_leaks();
}

const free = (...held) => {
  for (const each of held) each[Symbol.dispose]();
};

/** An async import whose promises the test settles. */
function byHand() {
  const waiting = new Map();
  const later = (text) => new Promise((resolve, reject) => waiting.set(text, { resolve, reject }));
  return { waiting, later };
}

const turn = () => new Promise((resolve) => setImmediate(resolve));

describe("bytes", () => {
  test("random values come back equal, by every route", () =>
    withoutLeaks(async (m) => {
      const dice = new Dice(15);
      const byte = () => dice.below(256);
      const bytes = () => Uint8Array.from(times(dice.pick([0, 1, 3, 40, 1024, 1025, 3000]), byte));
      for (let round = 0; round < 60; round++) {
        const flags = new Map(times(dice.below(3), () => [String(byte()), dice.pick([null, byte()])]));
        const packet = { kind: byte(), body: bytes(), parts: times(dice.below(4), bytes), flags };
        const text = (value) => JSON.stringify(value, (_, part) => (part instanceof Map ? [...part] : part));
        const routes = [m.same_packet(packet), m.mirrored(packet), (await m.fetched(packet)).value];
        expect(routes.map(text)).toEqual(times(3, () => text(packet)));
        expect(m.same_byte(packet.kind)).toBe(packet.kind);
        expect(Buffer.compare(m.middle(Buffer.from([7, ...packet.body, 8])), packet.body)).toBe(0);
      }
    }));

  test("any view of bytes goes in, and a Uint8Array of its own comes out", () =>
    withoutLeaks((m) => {
      const { buffer } = Uint8Array.of(9, 1, 2, 255);
      const views = [Uint8Array, Uint8ClampedArray, Int8Array, DataView].map((View) => new View(buffer, 1));
      for (const given of [
        ...views,
        buffer.slice(1),
        Buffer.from(buffer, 1),
        vm.runInNewContext("Uint8Array.of(1, 2, 255)"),
      ]) {
        expect(m.same_bytes(given)).toStrictEqual(Uint8Array.of(1, 2, 255));
      }
      expect(m.same_bytes(new Uint8Array(5_000_000)).buffer.byteLength).toBe(5_000_000);
      structuredClone(buffer, { transfer: [buffer] });
      for (const gone of [buffer, ...views]) expect(() => m.same_bytes(gone)).toThrow(/'data' has a detached buffer/);
      expect(m.same_bytes(new ArrayBuffer(0))).toHaveLength(0);
      expect(() => m.same_bytes([1])).toThrow(/'data' must be a Uint8Array.*not an array of length 1/);
      expect(() => m.same_bytes(new Float32Array(1))).toThrow(/not a Float32Array/);
      expect(() => m.sizes(new Uint8Array(9000), "1")).toThrow(/'extra' must be/);
      for (const wrong of [256, -1, 1.5, "1"]) expect(() => m.same_byte(wrong)).toThrow(/from 0 to 255/);
    }));
});

describe("extern functions", () => {
  test("are called with their values and defaults", () =>
    withoutLeaks((m) => {
      expect([m.doubled(4), m.shouted("a"), m.visited(5)]).toEqual([9n, "a!a!a!", 16n]);
      expect(Object.keys(m)).not.toContain("twice");
    }));

  test("are checked at load, by name", async () => {
    await expect(library.load()).rejects.toThrow(/load: the extern functions 'twice', 'shout',.* are missing/);
    await expect(load({ poke: undefined })).rejects.toThrow("the extern function 'poke' is missing from the imports");
    await expect(load({ poke: 1 })).rejects.toThrow(new TypeError("load: the import 'poke' must be a function, not 1"));
  });

  test("an exception is an err where the result can hold one", async () => {
    await withoutLeaks((m) => {
      expect(m.parsed("12")).toEqual({ tag: "ok", value: 12n });
      expect(m.parsed("x")).toEqual({ tag: "err", error: "Cannot convert x to a BigInt" });
    });
    const m = await load({ parse: (error) => ({ tag: "err", error }), fetch_packet: () => Promise.reject("gone") });
    expect(m.parsed("own")).toEqual({ tag: "err", error: "own" });
    expect(await m.fetched(m.Packet.new())).toEqual({ tag: "err", error: "gone" });
  });

  test.each([
    [{ twice: () => "8" }, (m) => m.doubled(1), `extern twice: 'result' must be a bigint or a safe integer, not "8"`],
    [{ shout: () => 1 }, (m) => m.shouted(""), "extern shout: 'result' must be a string, not 1"],
    [{ shout: async () => "" }, (m) => m.shouted(""), "declare the function with 'extern async func'"],
    [{ later: async () => 1 }, (m) => m.both("a", "b"), "extern later: 'result' must be a string, not 1"],
  ])("a wrong result is a TypeError: %#", async (imports, call, message) => {
    const error = await Promise.resolve(await load(imports))
      .then(call)
      .catch((thrown) => thrown);
    expect(error).toBeInstanceOf(TypeError);
    expect(error.message).toContain(message);
  });

  test("one that calls back in sees the variables and objects as they are", async () => {
    let poke = () => {};
    const use = (m) => {
      poke = () => m.note(2);
      expect(m.around_poke()).toEqual([1n, 2n, 3n]);
      const world = m.World.of(1);
      poke = () => world.step(Number(world.steps) * 10);
      world.step_around_poke();
      expect([world.steps, world.points]).toEqual([3n, [{ x: 12, y: 0 }]]);
      poke = () => free(world);
      world.step_around_poke();
    };
    await withoutLeaks(use, { poke: () => poke() });
  });

  test("a panic inside one is not swallowed, even as an err", async () => {
    const m = await load({ parse: () => m.doubled(13) });
    expect(thrownBy(() => m.parsed(""))).toMatchObject({ name: "MuxPanic", message: "where constraint violated" });
    expect(() => m.doubled(1)).toThrow(/an earlier call failed/);
  });
});

describe("async extern functions", () => {
  test("only what can reach one gives a promise", () =>
    withoutLeaks(async (m) => {
      expect([m.doubled(1), m.nap(), m.open()]).toEqual([3n, undefined, undefined]);
      expect(await Promise.all([m.both("a"), m.nested(1000), m.napping(2)])).toEqual(["a+default", 2000n, "woke"]);
      expect([m.all_now(["ab"]), m.applied(() => 1), m.keep()]).toEqual([[2n], 1n, undefined]);
      expect([await m.all_later(["ab"]), await m.call_kept()]).toEqual([[2n], 2]);
      await expect(m.both(1)).rejects.toThrow("both: 'first' must be a string, not 1");
    }));

  test("calls in flight end in the order of their promises", () => {
    const { waiting, later } = byHand();
    const use = async (m) => {
      const ended = [];
      const calls = ["a", "b"].map((name) => m.both(name, name + name).then((text) => ended.push(text)));
      expect(m.shouted("x")).toBe("x!x!x!");
      for (const text of ["b", "a", "bb", "aa"]) {
        waiting.get(text).resolve(text.toUpperCase());
        await turn();
      }
      await Promise.all(calls);
      expect(ended).toEqual(["B+BB", "A+AA"]);
    };
    return withoutLeaks(use, { later });
  });

  test("they share locks, signals and objects, and may start each other", async () => {
    const { waiting, later } = byHand();
    const locked = await load({ later });
    const calls = Promise.all([locked.in_turn("a"), locked.in_turn("b")]);
    for (const text of ["a", "b"]) {
      await turn();
      expect([...waiting.keys()].at(-1)).toBe(text);
      waiting.get(text).resolve(text);
    }
    expect(await calls).toEqual(["a", "b"]);

    const m = await load({ later: (text) => (text === "outer" ? m.both("in", "ner") : text) });
    expect(await m.both("outer", "end")).toBe("in+ner+end");
    const opening = m.when_opened();
    await turn();
    m.open();
    expect(await opening).toBe("open");
    const world = m.World.of(1);
    const steps = Promise.all([world.step_later(), world.step_later()]);
    free(world);
    expect(await steps).toEqual([3n, 4n]);
  });

  test("a rejection fails its call, and the others in a library with variables", async () => {
    const { waiting, later } = byHand();
    const m = await load({ later });
    const calls = Promise.allSettled([m.both("a", ""), m.both("b", "")]);
    const cause = new Error("no");
    waiting.get("b").reject(cause);
    const [other, own] = (await calls).map(({ reason }) => reason);
    expect(own).toBe(cause);
    expect(other).toMatchObject({ message: "both: another call failed while this one was waiting", cause });
    await expect(m.both("c")).rejects.toThrow(/load it again/);
  });
});

describe("closures", () => {
  test("come out as functions, and go back in as themselves", () =>
    withoutLeaks(async (m) => {
      const next = m.counter(1);
      expect([next(), m.call_twice(next), next(), m.call_twice(() => 2)]).toEqual([2n, 7n, 5n, 4n]);
      const adders = m.adders([1, 2]);
      expect(adders.map((add) => add(10))).toEqual([11n, 12n]);
      expect(() => adders[0]("1")).toThrow(TypeError);
      const greet = m.greeter("hi ");
      expect(await greet("you")).toBe("hi you");
      free(next, next, greet, ...adders);
      expect(next).toThrow(/was freed/);
    }));
});

describe("handles", () => {
  test("have their class's methods and fields", () =>
    withoutLeaks((m) => {
      const world = m.World.of(2);
      world.step();
      world.step(0.5);
      world.steps += 10n;
      expect([world.size(), world.steps, world.LIMIT, world.points[0].x]).toEqual([2n, 12n, 9n, 1.5]);
      expect([world instanceof m.World, "_secret" in world]).toEqual([true, false]);
      expect(() => Object.assign(world, { LIMIT: 1 })).toThrow(TypeError);
      expect(m.World.checked(-1)).toEqual({ tag: "err", error: "negative" });
      const [copy, other, step] = [world.copy(), m.World.checked(3).value, world.stepper()];
      step();
      expect([world.steps, copy.steps, other.size()]).toEqual([13n, 12n, 3n]);
      free(world, copy, other, step);
    }));

  test("go wherever their class is wanted, as values unless by reference", () =>
    withoutLeaks((m) => {
      const world = m.World.of(2);
      const plain = m.stepped(world);
      expect([Object.getPrototypeOf(plain), plain.steps, world.steps]).toEqual([Object.prototype, 1n, 0n]);
      expect(m.sizes_of([world, plain])).toEqual([2n, 2n]);
      m.step_both(world, world);
      expect(world.steps).toBe(2n);
      expect(() => m.step_both(world, plain)).toThrow("step_both: 'second' must be a World handle, not an object");
      const pile = m.pile_of(1);
      pile.push(2);
      expect(m.height(pile)).toBe(2n);
      // The getter frees a handle whose address has been written already.
      const sly = Object.defineProperty({ ...plain }, "steps", { get: () => free(world) ?? 0 });
      expect(m.sizes_of([world, sly])).toEqual([2n, 2n]);
      free(pile);
    }));

  test("misuse is a clear error", async () => {
    const [m, other] = [await load(), await load()];
    const [world, freed] = [m.World.of(1), m.World.new()];
    free(freed, freed);
    expect(() => freed.size()).toThrow("World.size: 'this' was freed by Symbol.dispose, and cannot be used any more");
    expect(() => m.size_of(freed)).toThrow("size_of: 'world' was freed");
    expect(() => other.step_both(world, world)).toThrow("is a handle of another instance");
    expect(() => other.size_of(world)).toThrow("size_of: 'world' is a handle of another instance");
    expect(() => new m.World()).toThrow("make one with 'World.new()'");
    expect(() => Object.assign(world, { steps: -1 })).toThrow("where constraint violated");
    expect(() => world.size()).toThrow(/World.size: an earlier call failed/);
    free(world);
  });
});

test("the declarations pass tsc --strict", async () => {
  const user = path.join(library.folder, "user.mts");
  fs.writeFileSync(user, fixture("held-user.txt"));
  expect(await typeErrorsIn(user)).toEqual([]);
});
