import { expect, test } from "vitest";
import { answersTo } from "../support/mistakes.ts";

// They go through the checker too, which must add nothing that only follows from the syntax error.
const { answers, transcript } = answersTo(new URL("mistakes.txt", import.meta.url));

test("each mistake gets one diagnostic, a syntax error", () => {
  const invalid = answers.filter(
    ({ diagnostics }) => diagnostics.length !== 1 || !diagnostics[0].code.startsWith("E01"),
  );
  expect(invalid.map(({ title, text }) => `${title}\n${text}`)).toEqual([]);
});

test("the answers are as they were last read", async () => {
  await expect(transcript).toMatchFileSnapshot("mistakes.snap.txt");
});
