import fs from "node:fs";
import path from "node:path";
import { SourceFile } from "../../compiler/diagnostics/source.ts";
import { type FormatRequest, format } from "../../compiler/format/index.ts";
import { descendantsOf, losslessTree } from "../../compiler/syntax/lossless/tree.ts";
import { parse } from "../../compiler/syntax/parse.ts";
import { projectRoot } from "../support/scratch.ts";
import { parseText, sketch } from "../syntax/support.ts";

export function muxFilesIn(folder: string) {
  return fs
    .readdirSync(path.join(projectRoot, folder), { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".mux") && !/node_modules|\.cache/.test(name))
    .sort()
    .map((name) => ({ name, text: fs.readFileSync(path.join(projectRoot, folder, name), "utf8") }));
}

/** What is wrong with the formatting of a text, if anything. It judges by the compiler's tree, not the formatter's. */
export function faultIn(text: string, request: FormatRequest = {}) {
  const read = (source: string) => (request.isStdlib ? parse(new SourceFile("std", source, true)) : parseText(source));
  const commentsOf = ({ comments, source }) =>
    comments.map(({ start, end }) => source.text.slice(start, end).trimEnd());
  const before = read(text);
  const { output, diagnostics } = format(text, request);
  if (before.diagnostics.length > 0) return output === undefined ? undefined : "it formatted what does not parse";
  if (output === undefined) return diagnostics[0].message;
  const after = read(output);
  if (after.diagnostics.length > 0 || sketch(after.statements) !== sketch(before.statements))
    return "the meaning changed";
  if (commentsOf(after).join("\0") !== commentsOf(before).join("\0")) return "a comment changed";
  return format(output, request).output === output ? undefined : "formatting twice changes it";
}

const TRIVIA = [
  " /* a */ ",
  "/* b */",
  " // c\n",
  "\n// d\n",
  "\n\n/* e\n   f */\n\n",
  "\n/* g */ ",
  "\n",
  "\n\n",
  "  ",
];

/** Puts comments and line ends after some tokens. Where a line end would change the parse, the text may not parse. */
export function withTrivia(text: string, below: (bound: number) => number) {
  const leaves = [...descendantsOf(losslessTree(parseText(text)))].flatMap((each) =>
    each.role === "leaf" ? each.text : [],
  );
  for (let left = 1 + below(6); left > 0; left--) leaves[below(leaves.length)] += ` ${TRIVIA[below(TRIVIA.length)]}`;
  return leaves.join("");
}

export function someOptions(below: (bound: number) => number): FormatRequest {
  const pick = <T>(...values: T[]) => values[below(values.length)];
  return {
    lineWidth: pick(1, 20, 40, 60, 80, 120),
    indentType: pick("space", "space", "tab"),
    braceStyle: pick("same_line", "same_line", "next_line"),
    wherePosition: pick("own_line", "same_line"),
    trailingComma: pick("multiline", "never", "always"),
    blankLinesBetweenDeclarations: below(3),
    blankLinesBetweenMembers: below(2),
    blankLinesBeforeFunctions: below(3),
  };
}

/** The top-level statements of some files, each as a program that is quick to format. */
export function statementsOf(texts: readonly string[]) {
  return texts.flatMap((text) => {
    const { statements, source, diagnostics } = parseText(text);
    return diagnostics.length > 0 ? [] : statements.map(({ span }) => source.text.slice(span.start, span.end));
  });
}
