// The meaning is unchanged, no comment is lost, and formatting twice changes nothing.
import { expect, test } from "vitest";
import { generateBatch } from "../fuzz/generator/index.ts";
import { mutator, ROUNDS } from "../syntax/mutations.ts";
import { faultIn, muxFilesIn, someOptions, statementsOf, withTrivia } from "./support.ts";

const TIME_LIMIT = 600_000;

test.each(["stdlib", "examples", "bench", "playground", "tests"])(
  "every file in %s",
  (folder) => {
    const files = muxFilesIn(folder);
    expect(files.length).toBeGreaterThan(0);
    const faults = files.flatMap(({ name, text }) => {
      const fault = faultIn(text, { isStdlib: folder === "stdlib" });
      return fault ? `${name}: ${fault}` : [];
    });
    expect(faults).toEqual([]);
  },
  TIME_LIMIT,
);

test.each([
  [
    "written",
    () => ["tests/format", "tests/programs/constraints", "examples"].flatMap(muxFilesIn).map(({ text }) => text),
    1,
  ],
  ["generated", () => [generateBatch(Number(process.env.MUX_FUZZ_SEED ?? 1), 10).packed], 0.1],
])(
  "%s programs, with comments anywhere and any options",
  (_, texts, share) => {
    const { below } = mutator();
    const statements = statementsOf(texts());
    for (let round = 0; round < ROUNDS * share; round++) {
      const [text, options] = [withTrivia(statements[below(statements.length)], below), someOptions(below)];
      expect(faultIn(text, options), `${JSON.stringify(options)}\n${text}`).toBeUndefined();
    }
  },
  TIME_LIMIT,
);

test(
  "mutated programs",
  () => {
    const { below, mutant } = mutator();
    for (let round = 0; round < ROUNDS / 3; round++) {
      const text = mutant();
      expect(faultIn(text, someOptions(below)), text).toBeUndefined();
    }
  },
  TIME_LIMIT,
);
