// Cuts a string, a list or a `bytes` and goes on changing and reading it, beside slices of it that live on. In the
// heap-checking build a few bytes are enough for a view, and a few letters for a milestone.
import { expression } from "./expressions.ts";
import { findPlace } from "./places.ts";
import type { Scope } from "./scope.ts";
import { braced, statements } from "./statements.ts";
import { isEquatable, type Type } from "./types.ts";

const LETTERS = ["a", "bc", "defgh", "an ASCII run of some length", " ", "é", "жук", "€", "😀"];

export function slicing(scope: Scope): string | undefined {
  const { random } = scope;
  const place = findPlace(scope, ({ kind }) => ["string", "list", "bytes"].includes(kind), "write", 0);
  if (!place) return undefined;
  const { type, text, receiver } = place;
  const inner = scope.inner();
  const reach = type.kind === "list" ? 6 : random.pick([6, 40, 200]);
  const bound = (): string => `${random.chance(0.5) ? random.between(-2, 2) : random.between(-reach, reach)}`;
  const bounds = (): string => random.pick([`${bound()}:`, `:${bound()}`, `${bound()}:${bound()}`, "1:", ":-1"]);
  const more = (): string => filler(inner, type, random.pick([1, 3, reach / 2]));
  const sources = [receiver];
  const source = (): string => random.pick(sources);
  const keepSlice = (): string => {
    const value = `${source()}[${bounds()}]`;
    const name = inner.declare(type);
    sources.push(name);
    return `auto ${name} = ${value}`;
  };
  // The slice is a view, whose source is gone by the time that it is written.
  const outliveSource = (): string => {
    const whole = scope.around.style.freshName();
    const cut = [`auto ${whole} = ${text}`, `${text} = ${whole}[${bounds()}]`, `show(${whole}.size())`];
    return braced([`${text} += ${more()}`, ...cut, `${text} += ${more()}`]);
  };
  const readAt = (): string => {
    const [whole, position] = [source(), random.between(0, reach)];
    const reads = random.several(
      1,
      4,
      () => `show(${whole}[${random.pick([position, -1 - position, position >> 1])}])`,
    );
    return `if ${whole}.size() > ${position} ${braced(reads)}`;
  };
  const search = (): string | undefined => {
    if (type.kind === "bytes") return `show(${source()}.find(0xA9))`;
    if (type.kind !== "list") return `show(${source()}.index_of(${filler(inner, type, 1)}, ${bound()}))`;
    if (!isEquatable(type.item)) return undefined;
    return `show(${source()}.index_of(${expression(inner, type.item, 0)}, ${bound()}))`;
  };
  const step = (): string =>
    random.attempt([
      [4, () => `${text} = ${source()}[${bounds()}]`],
      [3, keepSlice],
      [3, outliveSource],
      [2, () => `${text} += ${more()}`],
      [2, () => `${text} = ${more()} + ${text}${random.chance(0.3) ? ` + ${more()}` : ""}`],
      [1, () => `${text} += ${source()}[${bounds()}]`],
      [1, () => (type.kind !== "string" ? `${receiver}.truncate(${bound()})` : `${text} = ${receiver}.trim()`)],
      [3, readAt],
      [1, search],
      [2, () => statements(inner, 1, 1).join("\n")],
    ]) ?? "";
  const lines = [`${text} += ${filler(inner, type, reach / 2)}`, ...random.several(3, 9, step)];
  // Other statements count on a list having a few items.
  return braced([...lines, ...sources.map((each) => `show(${each}[:])`), `${text} += ${filler(inner, type, 3)}`]);
}

function filler(scope: Scope, type: Type, pieces: number): string {
  const { random } = scope;
  if (type.kind === "list")
    return `[${random.several(pieces, pieces, () => expression(scope, type.item, 0)).join(", ")}]`;
  const text = random.several(pieces, pieces, () => random.pick(LETTERS)).join("");
  return type.kind === "bytes" ? `b"${Buffer.from(text).toString("hex").replace(/../g, "\\x$&")}"` : `"${text}"`;
}
