// Mistakes that show in the characters alone.
import { syntaxCodes } from "../codes.ts";
import type { Flaw } from "../literals.ts";
import { type Mistake, quote } from "../reporter.ts";

const JOINING = `join the parts with '+': "total: " + count.to_string()`;

function codePoint(text: string): string {
  return `U+${(text.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0")}`;
}

export function hashComment(text: string): Mistake {
  const code = syntaxCodes.foreignComment;
  if (/^#!?\[/.test(text)) {
    const help = "remove it: every value can be copied, and a class states its interfaces with 'is'";
    return { code, message: "Mux has no attributes", help };
  }
  if (/^#(?:include|define|pragma|ifn?def|endif)\b/.test(text)) {
    return { code, message: "Mux has no preprocessor", help: "write 'import std.math', or 'const int SIZE = 8'" };
  }
  return { code, message: "'#' does not start a comment", help: "start a comment with '//'" };
}

export function oddSpace(text: string): Mistake {
  const code = syntaxCodes.strayCharacter;
  const isInvisible = /^\p{Cf}/u.test(text);
  const kind = /^[\u00A0\u2007\u202F]/.test(text) ? "a no-break space" : "a special space or line end";
  return {
    code,
    message: `this is ${isInvisible ? "an invisible character" : kind} (${codePoint(text)}), not a plain space`,
    help: `${isInvisible ? "delete it" : "replace it with a plain space"}; text pasted from a web page often has these`,
  };
}

export const backticks: Mistake = {
  code: syntaxCodes.foreignText,
  message: "Mux has no backtick strings, and no interpolation",
  help: `use double quotes, which may span lines, and ${JOINING}`,
};

export function curlyQuotes(text: string): Mistake {
  const straight = /^[‘’]/.test(text) ? "'" : '"';
  return {
    code: syntaxCodes.strayCharacter,
    message: `this is a curly quote (${codePoint(text)}), not a straight one`,
    help: `write ${straight} at both ends; word processors and web pages curl quotes`,
  };
}

/** For a word that touches the opening quote, as in f"…". */
export function textPrefix(prefix: string, quoted: string): Mistake | undefined {
  const code = syntaxCodes.foreignText;
  if (/^(?:r?f|fr|\$)$/i.test(prefix)) return { code, message: "Mux has no f-strings or interpolation", help: JOINING };
  if (/^r$/i.test(prefix)) return { code, message: "Mux has no raw strings", help: "double each backslash" };
  if (!/^b$/i.test(prefix)) return undefined;
  if (quoted.startsWith("'")) {
    return {
      code,
      message: "a byte has no literal in quotes",
      help: `write its number, or b"a"[0]; b"…" is a 'bytes'`,
    };
  }
  return {
    code,
    message: `a 'bytes' literal is written b"…"`,
    help: "the 'b' is lower case, and the text may span lines",
  };
}

/** `text` runs from the opening mark to where the search for its end gave up. */
export function unclosed(text: string): Flaw {
  const [opener] = /^(?:\/\*|"""|.)/.exec(text) ?? [""];
  const base = { code: syntaxCodes.unclosedText, part: { offset: 0, length: opener.length } };
  if (opener === "/*") return { ...base, message: "this comment is never closed", help: "end it with '*/'" };
  const message = `this ${opener === "'" ? "char" : "string"} is never closed`;
  if (/^[^\n]*[“”‘’]/.test(text)) return { ...base, message, help: `a curly quote does not close it: write ${opener}` };
  if (/^'(?:static|[a-z])(?:[>,]| \w)/.test(text)) {
    return { ...base, message, help: "Mux has no lifetimes: a reference is '&T', and keeps its variable alive" };
  }
  return { ...base, message, help: `end it with ${opener}, or look for a quote that is missing earlier` };
}

export function foreignLetters(name: string): Mistake {
  const [letter] = /\W/.exec(name) ?? [""];
  return {
    code: syntaxCodes.strayCharacter,
    message: `the name ${quote(name)} has a letter outside ASCII: '${letter}' (${codePoint(letter)})`,
    help: "a name is made of ASCII letters, digits and '_'; strings and comments may hold any character",
  };
}

const LOOKALIKES: Readonly<Record<string, string>> = {
  "‐": "-",
  "‑": "-",
  "–": "-",
  "—": "-",
  "−": "-",
  "×": "*",
  "÷": "/",
  "≤": "<=",
  "≥": ">=",
  "≠": "!=",
};

/** The plain character or operator that it looks like, if there is one. */
export function asciiFor(character: string): string | undefined {
  const plain = LOOKALIKES[character] ?? character.normalize("NFKC");
  return /^[!-~]+$/.test(plain) ? plain : undefined;
}

export function strayCharacter(character: string): Mistake {
  if (/[“”„‘’]/.test(character)) return curlyQuotes(character);
  if (character === "`") return backticks;
  const code = syntaxCodes.strayCharacter;
  if (/\p{C}/u.test(character)) {
    return { code, message: `unexpected control character ${codePoint(character)}`, help: "delete it" };
  }
  const plain = asciiFor(character);
  const help = plain ? `write the ASCII '${plain}'` : "it may stand only in a string or a comment";
  return { code, message: `unexpected character '${character}' (${codePoint(character)})`, help };
}
