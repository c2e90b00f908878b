import { expect, test } from "vitest";
import { checkLibrary } from "../../compiler/check/index.ts";
import { toJson } from "../../compiler/diagnostics/diagnostic.ts";

test("every declaration and body of the library checks", () => {
  const lines = checkLibrary()
    .sorted()
    .map(toJson)
    .map(({ file, line, column, message, help }) => `${file}:${line}:${column}: ${message}${help ? ` (${help})` : ""}`);
  expect(lines.join("\n")).toBe("");
});
