// Test programs with a few random edits. MUX_FUZZ_ROUNDS and MUX_FUZZ_SEED make the tests longer, or different.
import fs from "node:fs";
import path from "node:path";
import { projectRoot } from "../support/scratch.ts";
import { parseText } from "./support.ts";

export const ROUNDS = Number(process.env.MUX_FUZZ_ROUNDS ?? 1500);
const SCRAPS =
  `{ } ( ) [ ] < > , . .. : ; " ' b" """ /* */ // \\ @ # \` ? | & * - ++ = => :: 1. 0x é 😀 \0 \u00A0 \n \n\t _
func class enum interface match if else for in is as import const auto common returns return where use test let not`.split(
    / |\n(?=f)/,
  );

const folder = path.join(projectRoot, "tests/programs/core");
const programs = fs
  .readdirSync(folder)
  .filter((name) => name.endsWith(".mux"))
  .sort()
  .map((name) => parseText(fs.readFileSync(path.join(folder, name))).source.text);

/** Seeded: each call gives the same programs. `below` makes further choices from the same sequence. */
export function mutator() {
  let state = Number(process.env.MUX_FUZZ_SEED ?? 1);
  function below(bound: number) {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  }

  function mutant() {
    const text = programs[below(programs.length)];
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

  return { mutant, below };
}
