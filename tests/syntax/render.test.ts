import { expect, test } from "vitest";
import { type Diagnostic, Diagnostics } from "../../compiler/diagnostics/diagnostic.ts";
import { renderDiagnostic } from "../../compiler/diagnostics/render.ts";
import { SourceFile } from "../../compiler/diagnostics/source.ts";
import { didYouMean } from "../../compiler/diagnostics/suggest.ts";

/** The span between « and ». */
function marked(text: string, path = "a.mux") {
  return {
    file: new SourceFile(path, text.replace(/[«»]/g, "")),
    start: text.indexOf("«"),
    end: text.indexOf("»") - 1,
  };
}

function render(text: string, more: Partial<Diagnostic> = {}, color = false) {
  return renderDiagnostic(
    { severity: "error", code: "E0110", message: "wrong", span: marked(text), ...more },
    { color },
  );
}

const quotedLines = (text: string) => render(text).split("\n").slice(3, -1);

test("shows the code, the place, the line, other places and the help", () => {
  const labels = [{ span: marked(`${"\n".repeat(9)}int «x»`, "b.mux"), message: "first here" }];
  expect(render("\nauto «x» = 1\n", { help: "rename it", labels })).toBe(`error[E0110]: wrong
  --> a.mux:2:6
   |
 2 | auto x = 1
   |      ^
  --> b.mux:10:5
10 | int x
   |     - first here
   = help: rename it
`);
});

test.each([
  ["tabs", "\tf(\t«x»)", ["1 |     f(    x)", "  |           ^"]],
  ["wide characters", '"日本😀" «語»', ['1 | "日本😀" 語', "  |          ^^"]],
  ["combining marks", '"e\u0301" «x»', ['1 | "e\u0301" x', "  |     ^"]],
  ["control characters", "\u001B[2J\u202E «x»", [String.raw`1 | \u{1B}[2J\u{202E} x`, "  |                   ^"]],
  ["an empty span at the end", "f(«»", ["1 | f(", "  |   ^"]],
  ["several lines", "x = «[\n  1,\n  2]» + y", ["1 | x = [", "  |     ^", "...", "3 |   2] + y", "  |   ^^"]],
])("marks the right cells with %s", (_, text, lines) => {
  expect(quotedLines(text)).toEqual(lines);
});

test("cuts a long line down to the mark and its surroundings", () => {
  const [line, marks] = quotedLines(`${"a".repeat(50_000)}«X»${"b".repeat(50_000)}`);
  expect(line).toBe(`1 | …${"a".repeat(40)}X${"b".repeat(40)}…`);
  expect(marks.indexOf("^")).toBe(line.indexOf("X"));
});

test("colour adds only escape codes", () => {
  const coloured = render("«x»", { help: "fix it" }, true);
  const [first, ...styled] = coloured.split("\u001B");
  expect(styled[0]).toBe("[1;31merror[E0110]");
  expect(first + styled.map((part) => part.replace(/^\[[\d;]+m/, "")).join("")).toBe(render("«x»", { help: "fix it" }));
});

test("the collector sorts by place, and counts a repeat once", () => {
  const diagnostics = new Diagnostics();
  diagnostics.error("E0110", marked("a «b»"), "late");
  diagnostics.warning("W0300", marked("«a» b"), "early");
  diagnostics.error("E0110", marked("a «b»"), "late");
  expect(diagnostics.sorted().map(({ message }) => message)).toEqual(["early", "late"]);
  expect(diagnostics.errorCount).toBe(1);
});

test("suggestions are near misses only", () => {
  const names = ["size", "to_string", "push_back", "y"];
  expect(didYouMean("toString", names)).toBe("did you mean 'to_string'?");
  expect(didYouMean("szie", names)).toBe("did you mean 'size'?");
  expect(didYouMean("append", names)).toBeUndefined();
  expect(didYouMean("x", names)).toBeUndefined();
});
