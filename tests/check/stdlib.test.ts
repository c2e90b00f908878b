import { expect, test } from "vitest";
import { checkStdlib } from "../../compiler/check/index.ts";
import { toJson } from "../../compiler/diagnostics/diagnostic.ts";

test("every declaration and body of the stdlib checks", () => {
  const lines = checkStdlib()
    .sorted()
    .map(toJson)
    .map(({ file, line, column, message, help }) => `${file}:${line}:${column}: ${message}${help ? ` (${help})` : ""}`);
  expect(lines.join("\n")).toBe("");
});
