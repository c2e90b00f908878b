// MUX_FUZZ_ROUNDS and MUX_FUZZ_SEED make it longer, or different.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { renderDiagnostics } from "../../compiler/diagnostics/render.ts";
import { projectRoot } from "../support/scratch.ts";
import { parseText, sketch } from "./support.ts";

const ROUNDS = Number(process.env.MUX_FUZZ_ROUNDS ?? 1500);
const SCRAPS =
  `{ } ( ) [ ] < > , . .. : ; " ' """ /* */ // \\ @ # \` ? | & * - ++ = => :: 1. 0x é 😀 \0 \u00A0 \n \n\t _
func class enum interface match if else for in is as import const auto common returns return where use test let not`.split(
    / |\n(?=f)/,
  );

const folder = path.join(projectRoot, "tests/programs/core");
const programs = fs
  .readdirSync(folder)
  .filter((name) => name.endsWith(".mux"))
  .sort()
  .map((name) => parseText(fs.readFileSync(path.join(folder, name))).source.text);

let state = Number(process.env.MUX_FUZZ_SEED ?? 1);
function below(bound: number) {
  state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
  return Math.floor((state / 2 ** 32) * bound);
}

function mutate(text: string) {
  const pieces = text.match(/\w+|\s+|./gsu) ?? [];
  for (let edits = 1 + below(4); edits > 0; edits--) {
    const at = below(pieces.length);
    const from = below(pieces.length);
    const scrap = SCRAPS[below(SCRAPS.length)];
    const inserted = [[], [scrap], [` ${scrap} `], pieces.slice(from, from + below(12))][below(4)];
    pieces.splice(at, below(20) === 0 ? pieces.length : below(3), ...inserted);
  }
  return pieces.join("");
}

/** What is wrong with the parser's answer, if anything. */
function fault(text: string) {
  const { statements, diagnostics, damaged, source } = parseText(text);
  const isMarked = damaged || /\(error[ )]|[ (]damaged[ )]/.test(sketch(statements));
  if (isMarked && diagnostics.length === 0) return "text was skipped without an error";
  if (diagnostics.some(({ span }) => !(span.start >= 0 && span.start <= span.end && span.end <= source.text.length))) {
    return "a span is outside the file";
  }
  const rendered = renderDiagnostics(diagnostics, { color: false });
  return /undefined|NaN|\[object/.test(rendered) && !/undefined|NaN|\[object/.test(text) ? rendered : undefined;
}

test("mutated programs give a tree, and an error for whatever was skipped", () => {
  for (let round = 0; round < ROUNDS; round++) {
    const text = mutate(programs[below(programs.length)]);
    expect(fault(text), text).toBeUndefined();
  }
}, 600_000);
