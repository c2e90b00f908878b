// Swapping words for others of the same program keeps it well formed often enough to reach deep into the checker.
// MUX_FUZZ_ROUNDS and MUX_FUZZ_SEED make it longer, or different.

import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import type { Program } from "../../compiler/check/symbols.ts";
import { resolve, type Type } from "../../compiler/check/types.ts";
import { contains } from "../../compiler/check/typing/shapes.ts";
import { textOf } from "../../compiler/diagnostics/source.ts";
import { analyze } from "../../compiler/driver/frontend.ts";
import { MemoryProvider } from "../../compiler/modules/provider.ts";
import { projectRoot } from "../support/scratch.ts";

const ROUNDS = Number(process.env.MUX_FUZZ_ROUNDS ?? 150);
const SCRAPS = ["none", "[]", "{}", "ok()", "self", "_", 'panic("")', 'print("")', "void", "Self", "new", "&x", "1"];
const KEYWORDS = /^(auto|func|returns?|if|else|for|while|match|const|class|interface|enum|import|is|in|common)$/;

const programs = ["core", "checking", "errors"].flatMap((area) => {
  const folder = path.join(projectRoot, "tests/programs", area);
  const names = fs.readdirSync(folder).filter((name) => name.endsWith(".mux"));
  return names.sort().map((name) => fs.readFileSync(path.join(folder, name), "utf8").replace(/\/\/.*/g, ""));
});

let state = Number(process.env.MUX_FUZZ_SEED ?? 1);
function pick<T>(items: readonly T[]) {
  state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
  return items[Math.floor((state / 2 ** 32) * items.length)];
}

/** As while typing: a stretch is missing, or the file ends early. */
function cut(text: string) {
  const from = pick([...Array(text.length).keys()]);
  return text.slice(0, from) + pick(["", ".", "(", ", "]) + text.slice(from + pick([0, 1, 3, 20, text.length]));
}

function mutate(text: string) {
  const pieces = text.match(/"[^"\n]*"|\w+|./gsu) ?? [];
  const words = [...pieces.keys()].filter((at) => /^["\w]/.test(pieces[at]) && !KEYWORDS.test(pieces[at]));
  for (let edits = pick([1, 1, 2, 3]); edits > 0; edits--) {
    pieces[pick(words)] = pick([pieces[pick(words)], pieces[pick(words)], pick(SCRAPS)]);
  }
  return pieces.join("");
}

/** Whether the tree holds a type that the back end could not lay out. */
function hasUnsettledType({ modules, classes }: Program) {
  const isUnsettled = (type: Type) => contains(type, (part) => ["open", "error"].includes(resolve(part).kind));
  const seen = new Set<unknown>([...modules, ...classes]);
  for (const node of seen as Set<Record<string, unknown>>) {
    const types = [node.type, ...((node.typeArgs as Type[] | undefined) ?? [])] as (Type | undefined)[];
    if (types.some((type) => type && isUnsettled(type))) return true;
    if ((node.span as { file?: { isStdlib: boolean } } | undefined)?.file?.isStdlib) continue;
    const parts = node instanceof Map ? [...node.values()] : Object.values(node);
    if (typeof node.body === "function") parts.push(node.body());
    for (const part of parts) if (typeof part === "object" && part !== null && part !== node.span) seen.add(part);
  }
  return false;
}

test("mutated programs give errors, or a tree in which every type is settled", () => {
  let accepted = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const text = mutate(pick(programs));
    const { program, crash, diagnostics } = analyze("main.mux", new MemoryProvider({ "main.mux": text }));
    expect(crash, text).toBeUndefined();
    expect(diagnostics.map(({ message, help }) => `${message} ${help ?? ""}`).join("\n"), text).not.toMatch(
      /undefined(?!_)|\[object/,
    );
    if (!program) continue;
    accepted++;
    expect(hasUnsettledType(program), text).toBe(false);
  }
  expect(accepted).toBeGreaterThan(0);
}, 600_000);

test("broken programs always give a tree, and an index of names that are really there", () => {
  for (let round = 0; round < ROUNDS; round++) {
    const text = cut(pick([mutate, String])(pick(programs)));
    const { tree, crash } = analyze("main.mux", new MemoryProvider({ "main.mux": text }), { blocks: "all" });
    expect(crash, text).toBeUndefined();
    expect(tree?.modules, text).toHaveLength(1);
    const index = tree?.index();
    const wrong = index?.occurrencesIn("main.mux").filter((occurrence) => {
      const { span, symbol } = occurrence;
      const isBuiltin = "span" in symbol && symbol.span.file.isStdlib;
      const isNamed = [symbol.name, "Self"].includes(textOf(span)) || (isBuiltin && /^\w+$/.test(textOf(span)));
      return !isNamed || !index.occurrencesOf(symbol).includes(occurrence);
    });
    expect(
      wrong?.map(({ span }) => `${span.start} ${textOf(span)}`),
      text,
    ).toEqual([]);
    const offset = pick([...Array(text.length + 1).keys()]);
    const { start = offset, end = offset } = index?.expressionAt("main.mux", offset)?.span ?? {};
    expect(start <= offset && text.slice(end, offset).trim() === "", text).toBe(true);
  }
}, 600_000);
