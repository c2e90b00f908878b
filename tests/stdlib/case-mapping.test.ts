import { test } from "vitest";
import { stdlibSources } from "../../stdlib/sources.generated.ts";
import { type Case, Dice, expectAnswers, times } from "./support.ts";

const PROGRAM = `func answer(string text) returns string { return text.to_upper() + "|" + text.to_lower() }`;

const hasSameUnicode = stdlibSources["core/unicode/case_tables.mux"].includes(`Unicode ${process.versions.unicode},`);

test("case mapping agrees with Node", async () => {
  // Under a Node with another Unicode, only the long-settled Greek, Cyrillic and Armenian can be compared.
  const codes = hasSameUnicode ? times(0x20000, (code) => code) : times(0x1f0, (index) => 0x370 + index);
  const characters = codes.filter((code) => code < 0xd800 || code > 0xe000).map((code) => String.fromCodePoint(code));
  const dice = new Dice(3);
  // Before a sigma, each of the three kinds of character gives its own pair of results.
  const neighbours = characters.filter((char) => /\p{Cased}|\p{Case_Ignorable}/u.test(char) || dice.below(50) === 0);
  const texts = [
    ...times(characters.length / 64 + 1, (index) => characters.slice(index * 64, index * 64 + 64).join("")),
    ...neighbours.map((char) => `${char}Σ a${char}Σ`),
    ...times(2000, () => dice.text([..."ΣΣaΩ'.\u0301 1ßİﬃ😀"], 6)),
    ...times(500, () => dice.text([..."@AZ[`az{ 0"], 40)),
  ];
  await expectAnswers(
    PROGRAM,
    texts.map((text): Case => [text, `${text.toUpperCase()}|${text.toLowerCase()}`]),
  );
});
