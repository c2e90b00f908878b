import { expect, test } from "vitest";
import { answersTo } from "../support/mistakes.ts";

const { answers, transcript } = answersTo(new URL("mistakes.txt", import.meta.url));

test("each mistake gets one diagnostic, which offers a fix", () => {
  const invalid = answers.filter(({ diagnostics }) => diagnostics.length !== 1 || !diagnostics[0].help);
  expect(invalid.map(({ title, text }) => `${title}\n${text}`)).toEqual([]);
});

test("the answers are as they were last read", async () => {
  await expect(transcript).toMatchFileSnapshot("mistakes.snap.txt");
});
