import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { limits } from "../../compiler/diagnostics/limits.ts";
import { SourceFile, type Span } from "../../compiler/diagnostics/source.ts";
import {
  contentOf,
  descendantsOf,
  type LosslessElement,
  type LosslessTree,
  losslessTree,
  textOf,
} from "../../compiler/syntax/lossless/tree.ts";
import { parse } from "../../compiler/syntax/parse.ts";
import { projectRoot } from "../support/scratch.ts";
import { mutator, ROUNDS } from "./mutations.ts";
import { errorsOf, parseText, sketch } from "./support.ts";

const treeOf = (content: string | Uint8Array) => losslessTree(parseText(content));
const slice = ({ file, start, end }: Span) => file.text.slice(start, end);
const utf16 = (text: string) => Buffer.from(text, "utf16le");
const isTrivia = (element?: LosslessElement) =>
  element?.role === "leaf" && /^(?:space|lineEnd|comment)$/.test(element.type);

/** The first thing that is wrong with the tree, if any. */
function fault(tree: LosslessTree, content: string | Uint8Array) {
  const printed = contentOf(tree);
  const isSame = typeof content === "string" ? printed === content : Buffer.from(printed).equals(content);
  if (!isSame) return "it prints differently";
  const isSound = tree.syntax.diagnostics.length === 0;
  for (const element of descendantsOf(tree)) {
    const { role, span } = element;
    if (role === "leaf") {
      const text = element.type === "byteOrderMark" ? "" : element.text.replace(/\r\n?/g, "\n");
      if (text !== slice(span)) return `the leaf at ${span.start} has other text than its span`;
      continue;
    }
    let offset = span.start;
    for (const child of element.children) {
      if (child.span.start !== offset) return `the ${role} at ${span.start} has a gap or an overlap at ${offset}`;
      offset = child.span.end;
    }
    if (offset !== span.end) return `the ${role} at ${span.start} does not end with its children`;
    if (role === "file") continue;
    if (isSound && (isTrivia(element.children[0]) || isTrivia(element.children.at(-1))))
      return `the ${role} at ${span.start} is padded`;
    if (isSound && role !== "parentheses" && !holdsItsNames(element))
      return `the ${role} at ${span.start} misplaces a name`;
  }
  return undefined;
}

/** Whether the name tokens directly in a node are the names that its syntax has, span for span. */
function holdsItsNames({ syntax, children }) {
  const { name, nameSpan, path, alias, selection, rest } = syntax;
  const owned = [
    nameSpan ? { text: name, span: nameSpan } : name,
    ...(path ?? []),
    alias,
    selection?.alias,
    rest?.name,
  ];
  const names = owned.filter((name) => name !== undefined).map(({ text, span }) => `${text} ${span.start} ${span.end}`);
  const tokens = children.flatMap((child) =>
    child.role === "leaf" && /^(?:name|none)$/.test(child.type)
      ? `${child.text} ${child.span.start} ${child.span.end}`
      : [],
  );
  const isWord = /^(?:_|use|where|test|bench|extend) /;
  return (
    names.every((name) => tokens.includes(name)) && tokens.every((token) => names.includes(token) || isWord.test(token))
  );
}

describe("a file prints back from its tree, whose spans nest in order", () => {
  test.each(["tests/programs/core", "examples", "stdlib"])("%s", (folder) => {
    const names = fs
      .readdirSync(path.join(projectRoot, folder), { recursive: true, encoding: "utf8" })
      .filter((name) => name.endsWith(".mux"));
    expect(names.length).toBeGreaterThan(0);
    for (const name of names) {
      const text = fs.readFileSync(path.join(projectRoot, folder, name), "utf8");
      const file = folder === "stdlib" ? parse(new SourceFile(name, text, true)) : parseText(text);
      expect(fault(losslessTree(file), text), name).toBeUndefined();
    }
  });

  test("mutated, and saved in any way", () => {
    const { mutant, below } = mutator();
    const savers = [
      (text: string) => text,
      (text: string) => Buffer.from(text),
      (text: string) => Buffer.from(`\uFEFF#!/usr/bin/env muxc\r\n${text}`),
      (text: string) => utf16(`\uFEFF${text}`),
      (text: string) => utf16(`\uFEFF${text}`).swap16(),
      (text: string) => Buffer.from(text, "latin1"),
    ];
    for (let round = 0; round < ROUNDS / 3; round++) {
      const text = mutant().replace(/\n/g, () => ["\n", "\n", "\r\n", "\r"][below(4)]);
      const content = savers[below(savers.length)](text);
      expect(fault(treeOf(content), content), text).toBeUndefined();
    }
  }, 600_000);

  test.each([
    ["nothing", ""],
    ["a mark alone", Buffer.from("\uFEFF")],
    ["two marks", "\uFEFF\uFEFFx"],
    ["a byte that is not UTF-8", Buffer.from("\xEF\xBB\xBFa\r\n\xE9", "latin1")],
    ["UTF-16 without a mark", utf16("print(1)")],
    ["UTF-16 cut short", utf16("\uFEFFab").subarray(0, 5)],
    ["binary data", Buffer.from("\0asm\x01\0\0\0")],
    ["a lone surrogate", "a\uD800"],
    ["mistakes of many kinds", fs.readFileSync(new URL("mistakes.txt", import.meta.url))],
    ["the longest sum", `x = 1${" + 1".repeat(limits.operatorChain)}`],
    ["nesting past the limit", "(".repeat(1000)],
  ])("%s", (_, content) => {
    expect(fault(treeOf(content), content)).toBeUndefined();
  });
});

function outline(element: LosslessElement): string {
  if (element.role === "leaf") return isTrivia(element) ? `<${element.type}>` : element.text;
  return `${element.role}[${element.children.map(outline).join(" ")}]`;
}

test("comments, blank lines, parentheses and unreadable text have their places", () => {
  expect(outline(treeOf("// a\n\nf((x)/* b */)#c"))).toBe(
    "file[<comment> <lineEnd> <lineEnd> statement[expression[expression[f] ( parentheses[( expression[x] )] <comment> )]] #c]",
  );
});

test("a name's span excludes its parentheses", () => {
  const nodes = [...descendantsOf(treeOf("x = ( (total) )"))].filter(({ role }) => /parentheses|expression/.test(role));
  expect(nodes.map(textOf)).toEqual(["x", "( (total) )", "(total)", "total"]);
  expect(nodes.at(-1)).toMatchObject({ span: { start: 7, end: 12 }, syntax: { nameSpan: { start: 7, end: 12 } } });
});

describe("half-typed code gives one error, and keeps what was read", () => {
  /** The innermost `partial`. A name that is missing shows as "?". */
  function partialOf(source: string) {
    const partials = [...descendantsOf(treeOf(source))].flatMap((element) =>
      element.role !== "leaf" && "partial" in element.syntax ? (element.syntax.partial ?? []) : [],
    );
    return sketch(partials.at(-1));
  }

  test.each([
    ["xs.", "(member xs ?)"],
    ["Shape.\nprint(1)", "(member Shape ?)"],
    ["auto n = 1 + a.b().", "(variable n (+ 1 (member (call (member a b)) ?)))"],
    ["print(xs.)", "(call print [(member xs ?)])"],
    ["f(a, ", "(call f [a])"],
    ["f(a, g(", "(call f [a (call g)])"],
    ["xs[", "(index xs (error))"],
    ["import std.", "(import [std ?] (whole))"],
    ["import std.math.(sin, ", "(import [std math] (items [sin]))"],
    ["auto x =", "(variable x (error))"],
    ["func f() returns void {\n    xs.\n}", "(member xs ?)"],
    ["xs.each(func(int x) returns void { x. })", "(member x ?)"],
    ["if xs. { }", "(member xs ?)"],
    ["for x in xs. { }", "(member xs ?)"],
    ["match s {\n    Shape.\n}", "((named [Shape ?]) damaged)"],
    ["class P is A,", "(class P [(named [A])] damaged)"],
    ["class P {\n    list<int>\n}", "((named [list] [(named [int])]) ?)"],
    ["enum E {\n    A(int,\n}", "(A [(named [int])])"],
    ["func f(int a, ", "(function f [((named [int]) a)] (error))"],
    ["func f(int a, geo.) returns int { }", "([((named [int]) a) ((named [geo ?]) ?)] (error))"],
  ])("%j", (source, partial) => {
    expect(errorsOf(source)).toHaveLength(1);
    expect(partialOf(source)).toBe(partial);
    expect(fault(treeOf(source), source)).toBeUndefined();
  });

  test("a block that is not closed", () => {
    const source = "func f() returns void {\n    g(1)";
    expect(errorsOf(source)).toHaveLength(1);
    expect(sketch(parseText(source).statements)).toBe("[(function f (named [void]) ([(call g [1])] damaged))]");
  });
});
