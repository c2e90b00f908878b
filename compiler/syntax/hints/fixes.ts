// The edits that carry out hints. Each is known by the error's code and the text at its start.
import type { Code } from "../../diagnostics/diagnostic.ts";
import { type Fix, indentAt } from "../../diagnostics/fix.ts";
import type { Span } from "../../diagnostics/source.ts";
import { syntaxCodes as codes } from "../codes.ts";
import { asciiFor } from "./characters.ts";

interface FixRule {
  readonly code: Code;
  /** Sticky. What it matches is replaced. */
  readonly pattern: RegExp;
  /** A function gives nothing where it has no fix. */
  readonly text: string | ((found: string, span: Span) => string | undefined);
  readonly title?: string;
  /** The writer may have meant something else, so it is only offered. */
  readonly isGuess?: boolean;
}

/** The first that matches wins. */
const RULES: readonly FixRule[] = [
  { code: codes.semicolon, pattern: /;+(?=[ \t]*(?:\n|$|\}|\/\/))/y, text: "", title: "Remove the ';'" },
  // Without a line end, `f(); (x)` would become one call.
  { code: codes.semicolon, pattern: /;+[ \t]*/y, text: (_, span) => `\n${indentAt(span)}`, title: "End the line here" },
  { code: codes.foreignComment, pattern: /#+(?=\s|$)/y, text: "//" },
  {
    code: codes.strayCharacter,
    pattern: /\p{Zs}+/uy,
    text: (found) => " ".repeat(found.length),
    title: "Use a plain space",
  },
  { code: codes.strayCharacter, pattern: /\p{Cf}+/uy, text: "", title: "Delete it", isGuess: true },
  {
    code: codes.strayCharacter,
    pattern: /“[^"\\“”\n]*”/y,
    text: (found) => `"${found.slice(1, -1)}"`,
    title: "Use straight quotes",
  },
  { code: codes.strayCharacter, pattern: /[‐‑–—−×÷≤≥≠\uFF01-\uFF5E]/y, text: asciiFor },
  { code: codes.foreignOperator, pattern: /and\b/y, text: "&&" },
  { code: codes.foreignOperator, pattern: /or\b/y, text: "||" },
  // `!` binds more tightly, which matters only if an operator follows.
  { code: codes.foreignOperator, pattern: /not +(?=[\w.]+(?:\(\))? *(?:[{),\n]|&&|\|\||and\b|or\b))/y, text: "!" },
  { code: codes.foreignOperator, pattern: /not +(?!in\b)/y, text: "!", isGuess: true },
  { code: codes.foreignOperator, pattern: /[=!]==/y, text: (found) => found.slice(0, 2) },
  { code: codes.foreignOperator, pattern: /::(?=[A-Za-z_])/y, text: "." },
  { code: codes.foreignOperator, pattern: /->(?=[A-Za-z_])/y, text: ".", isGuess: true },
  { code: codes.foreignControlFlow, pattern: /(?:elif|elsif|elseif)\b/y, text: "else if" },
  { code: codes.foreignVariable, pattern: /(?:let(?: +mut)?|var)(?= +\w+ *=)/y, text: "auto" },
  { code: codes.foreignFunction, pattern: /(?:fn|def|function|fun)(?= +\w+ *[(<])/y, text: "func" },
  { code: codes.foreignFunction, pattern: /(?<=\) +)->(?= )/y, text: "returns" },
  { code: codes.foreignType, pattern: /(?:pub|public|export) +/y, text: "" },
  { code: codes.foreignType, pattern: /struct\b/y, text: "class", isGuess: true },
  { code: codes.foreignType, pattern: /(?:trait|protocol)\b/y, text: "interface", isGuess: true },
  { code: codes.statementAsValue, pattern: /=(?!=)/y, text: "==", isGuess: true },
  {
    code: codes.missingReturns,
    pattern: /\)(?=\s*\{)/y,
    text: ") returns void",
    title: "Add 'returns void'",
    isGuess: true,
  },
];

export function fixesFor(code: Code, span: Span): Fix[] | undefined {
  for (const { pattern, title, isGuess, ...rule } of RULES) {
    if (rule.code !== code) continue;
    pattern.lastIndex = span.start;
    const found = pattern.exec(span.file.text)?.[0];
    const text = found && (typeof rule.text === "string" ? rule.text : rule.text(found, span));
    if (found === undefined || text === undefined) continue;
    const edit = { span: { ...span, end: span.start + found.length }, text };
    const plainTitle = text === "" ? `Remove '${found.trim()}'` : `Change to '${text}'`;
    return [{ title: title ?? plainTitle, edits: [edit], isSafe: !isGuess }];
  }
  return undefined;
}
