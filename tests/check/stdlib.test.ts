import { expect, test } from "vitest";
import { EDITIONS } from "../../compiler/check/editions/edition.ts";
import { checkStdlib } from "../../compiler/check/index.ts";
import { toJson } from "../../compiler/diagnostics/diagnostic.ts";

test.each(EDITIONS)("every declaration and body of the stdlib checks as %s", (edition) => {
  const lines = checkStdlib(edition)
    .sorted()
    .map(toJson)
    .map(({ file, line, column, message, help }) => `${file}:${line}:${column}: ${message}${help ? ` (${help})` : ""}`);
  expect(lines.join("\n")).toBe("");
});
