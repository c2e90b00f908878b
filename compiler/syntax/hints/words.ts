// Keywords of other languages. In Mux they are ordinary names, so each is taken for a mistake only where a name would
// make no sense, and only in a file that does not declare it.
import type { Code } from "../../diagnostics/diagnostic.ts";
import type { SourceFile } from "../../diagnostics/source.ts";
import { syntaxCodes as codes } from "../codes.ts";
import type { Mistake } from "../reporter.ts";
import { isAtom, startsExpression, type TokenList } from "../token-list.ts";
import { isKeyword, type Token, t } from "../tokens.ts";
import { selfParameter } from "./omissions.ts";
import { declarationFor, lineFrom } from "./rewrite.ts";

/** Words, and the help for them, which may draw on the rest of the line. */
type Entry = readonly [words: string, code: Code, help: string | ((rest: string) => string)];

function table(entries: readonly Entry[]): ReadonlyMap<string, Entry> {
  return new Map(entries.flatMap((entry) => entry[0].split(" ").map((word) => [word, entry] as const)));
}

const FUNCTION = "'func name(int a, string b) returns int { … }'";
const ERRORS = "a function that can fail returns a 'result'";

const OPENING_WORDS = table([
  [
    "let var val local",
    codes.foreignVariable,
    (rest) => `declare a variable with 'auto' or its type: ${declarationFor(rest.replace(/^\s*mut\b/, ""))}`,
  ],
  ["final readonly", codes.foreignVariable, "write 'const'"],
  ["global nonlocal", codes.foreignVariable, "leave it out: a function can change any variable that it sees"],
  ["del delete", codes.foreignExpression, "write 'table.remove(key)' or 'items.remove_at(index)'"],
  ["fn def function fun", codes.foreignFunction, `declare a function with 'func': ${FUNCTION}`],
  ["async", codes.foreignFunction, "leave it out: calls wait for their result, and 'sync.spawn' starts a thread"],
  ["static", codes.foreignFunction, "a method without 'self' is a 'common func', and a shared value is a global"],
  ["pub public private protected export", codes.foreignType, "leave it out: every declaration is public"],
  ["abstract virtual override", codes.foreignType, "classes do not inherit: declare an 'interface' that they share"],
  [
    "struct record",
    codes.foreignType,
    "declare a class, which is a value like a struct: 'class Point { int x  int y }'",
  ],
  ["trait protocol", codes.foreignType, "declare an interface: 'interface Shape { func area() returns float }'"],
  [
    "impl extend",
    codes.foreignType,
    "methods stand inside their class, and interfaces after 'is': 'class Dot is Shape { … }'",
  ],
  [
    "type typedef",
    codes.foreignType,
    (rest) =>
      /\binterface\b/.test(rest)
        ? "declare it as 'interface Shape { func area() returns float }'"
        : "declare a 'class Point { int x  int y }' or an 'enum Shape { Dot, Line(int length) }'; types have no aliases",
  ],
  ["switch", codes.foreignControlFlow, "write 'match value { 1 { … } 2 { … } _ { … } }'"],
  ["loop do", codes.foreignControlFlow, "write 'while true { … }', and leave it with 'break'"],
  ["foreach", codes.foreignControlFlow, "write 'for item in items { … }'"],
  [
    "try catch except finally",
    codes.foreignControlFlow,
    `${ERRORS}: take it apart with 'match', or pass its error on with 'use'`,
  ],
  ["throw raise", codes.foreignControlFlow, `${ERRORS}: write 'return err("reason")', or stop with 'panic("reason")'`],
  ["defer with", codes.foreignControlFlow, "leave it out: a handle closes by itself at the end of its scope"],
  ["go", codes.foreignControlFlow, "import std.sync, and write 'sync.spawn(func() returns void { … })'"],
  ["yield", codes.foreignControlFlow, "there are no generators: return a list"],
  [
    "package module mod namespace",
    codes.foreignImport,
    "leave it out: each file is a module, and 'import name' loads name.mux",
  ],
  ["from using", codes.foreignImport, "write 'import std.math', or name its items: 'import std.math.(sin, cos)'"],
]);

const INFIX_WORDS = table([
  ["and", codes.foreignOperator, "write '&&'"],
  ["or", codes.foreignOperator, "write '||'"],
  ["not", codes.foreignOperator, "write '!(item in items)'"],
  [
    "instanceof",
    codes.foreignOperator,
    "types are known when compiling: tell the variants of an enum apart with 'match'",
  ],
  ["elif elsif elseif", codes.foreignControlFlow, "write 'else if'"],
  ["then", codes.foreignControlFlow, "a branch stands between braces: 'if ready { … }'"],
]);

const PREFIX_WORDS = table([
  ["not", codes.foreignOperator, "write '!', as in '!done' or '!(a == b)'"],
  ["new", codes.foreignExpression, "make an object with 'Point.new()' and then set its fields"],
  ["lambda function", codes.foreignFunction, "a lambda is written 'func(int x) returns int { return x + 1 }'"],
  ["await", codes.foreignExpression, "leave it out: calls wait for their result"],
  [
    "typeof",
    codes.foreignExpression,
    "types are known when compiling: tell the variants of an enum apart with 'match'",
  ],
  ["mut", codes.foreignVariable, "leave it out: every variable and every reference can change"],
  ["let", codes.foreignPattern, "take a value apart with 'match': 'match found { some(x) { … } none { … } }'"],
]);

function hintFor(tokens: TokenList, word: Token, [, code, help]: Entry, rest = ""): Mistake | undefined {
  if (tokens.isOwnName(word.image)) return undefined;
  return { code, message: `Mux has no '${word.image}'`, help: typeof help === "string" ? help : help(rest) };
}

/** For the first word of a statement or a member. */
export function openingWordHint(tokens: TokenList, word: Token, source: SourceFile): Mistake | undefined {
  const entry = OPENING_WORDS.get(word.image);
  if (entry === undefined) return infixWordHint(tokens, word, /^els?e?if$/) ?? prefixWordHint(tokens, word);
  if (source.isStdlib || !opensConstruct(tokens, word, entry)) return undefined;
  return hintFor(tokens, word, entry, lineFrom(source, word.end));
}

function opensConstruct(tokens: TokenList, word: Token, [, code]: Entry): boolean {
  const next = tokens.at(word.index + 1);
  if (next.startsLine) return false;
  if (isAtom(next) || next.tokenType === t.LeftBrace) return true;
  if (isKeyword(next)) return next.tokenType !== t.In;
  if (next.tokenType === t.Colon) return tokens.at(next.index + 1).startsLine;
  if (next.tokenType === t.Less) return word.image === "impl" || word.image === "extend";
  if (next.tokenType !== t.LeftParen && next.tokenType !== t.LeftBracket) return false;
  const after = tokens.after(next.index);
  const isDestructuring = code === codes.foreignVariable && word.end < next.startOffset && tokens.is(after, t.Assign);
  return isDestructuring || tokens.continuesWith(after, t.LeftBrace);
}

/** For a word after a complete expression. */
export function infixWordHint(tokens: TokenList, word: Token, only?: RegExp): Mistake | undefined {
  const entry = INFIX_WORDS.get(word.image);
  if (entry === undefined || only?.test(word.image) === false) return undefined;
  const next = tokens.at(word.index + 1);
  const fits = word.image === "not" ? next.tokenType === t.In : next.startsLine || startsExpression(next);
  return fits ? hintFor(tokens, word, entry) : undefined;
}

/** For a word where an operand should be. */
export function prefixWordHint(tokens: TokenList, word: Token): Mistake | undefined {
  const entry = PREFIX_WORDS.get(word.image);
  if (entry === undefined) return undefined;
  const next = tokens.at(word.index + 1);
  const fits =
    isAtom(next) ||
    (word.image === "not" && next.tokenType === t.LeftParen) ||
    (word.image === "function" &&
      next.tokenType === t.LeftParen &&
      tokens.continuesWith(tokens.after(next.index), t.LeftBrace)) ||
    (word.image === "lambda" && next.tokenType === t.Colon);
  return fits && !next.startsLine ? hintFor(tokens, word, entry) : undefined;
}

/** For the first token of a parameter. */
export function parameterHint(tokens: TokenList, first: Token): Mistake | undefined {
  const word = first.tokenType === t.Ampersand ? tokens.at(first.index + 1) : first;
  if (word.image !== "mut") return reversedDeclaration(tokens, first);
  return tokens.at(word.index + 1).image === "self" ? selfParameter : prefixWordHint(tokens, word);
}

const PRIMITIVES = new Set(["int", "float", "bool", "char", "string", "float64", "int64"]);

/** For `count int`, which reads as a variable `int` of the type `count`. */
export function reversedDeclaration(tokens: TokenList, name: Token): Mistake | undefined {
  const type = tokens.at(name.index + 1);
  if (!PRIMITIVES.has(type.image) || type.startsLine || name.tokenType !== t.Name) return undefined;
  if (
    !/^[a-z]/.test(name.image) ||
    PRIMITIVES.has(name.image) ||
    /^(?:use|extend)$/.test(name.image) ||
    tokens.isOwnType(name.image)
  ) {
    return undefined;
  }
  const help = `write ${declarationFor(`${name.image}: ${type.image}`)}`;
  return { code: codes.foreignVariable, message: "in Mux the type comes before the name", help };
}
