// The ways to nest, and a parser with little stack to try them on.
import { execFileSync } from "node:child_process";
import { buildSync } from "esbuild";
import { projectRoot } from "../support/scratch.ts";

const OPERATORS = "a || b && c == d < e + f * ";

/** Each takes one level of the limit. The inner expression goes between its two halves. */
export const EXPRESSION_FORMS: Record<string, readonly [open: string, close: string]> = {
  parentheses: ["(", ")"],
  tuples: ["(1, ", ")"],
  calls: ["f(1, ", ")"],
  methods: ["a.b<int>(", ").c"],
  indexes: ["a[", "]"],
  slices: ["a[1:", "]"],
  lists: ["[", "]"],
  sets: ["{", "}"],
  maps: ["{1: ", "}"],
  conditions: ["if ", " { 1 } else { 2 }"],
  branches: ["if a { 1 } else if b { ", " } else { 2 }"],
  subjects: ["match ", " { _ { 1 } }"],
  guards: ["match a { _ if ", " { 1 } }"],
  arms: ["match a { _ { ", " } }"],
  lambdas: ["func() returns void { return ", " }"],
  "defaults of lambdas": ["func(int a = ", ") returns void { }"],
  "constraints of lambdas": ["func() where { ", " } returns void { }"],
  "loops in arms": ["match a { _ { for b in ", " { } } }"],
  "variants in arms": ["match a { _ { enum E { V where { ", " } } } }"],
  "fields in lambdas": ["func() returns void { class C { int n = ", " } }"],
  "defaults of methods in lambdas": ["func() returns void { class C { func f(int a = ", ") returns void { } } }"],
  "defaults of methods in arms": ["match a { _ { class C { func f(int a = ", ") returns void { } } } }"],
};

/** `depth` levels that take the forms in turn, with operators of every precedence at each. */
export function nestedExpression(forms: readonly (readonly [string, string])[], depth: number, innermost = "1") {
  const levels = Array.from({ length: depth }, (_, level) => forms[level % forms.length]);
  return `x = ${levels.reduceRight((inner, [open, close]) => OPERATORS + open + inner + close, innermost)}`;
}

type Form = readonly [start: string, open: string, middle: string, close: string, end: string];

export const OTHER_FORMS: Record<string, Form> = {
  "prefix operators": ["x = ", "!", "a", "", ""],
  powers: ["x = ", "2 ** ", "2", "", ""],
  blocks: ["", "{ ", "b()", " }", ""],
  ifs: ["", "if a { ", "b()", " }", ""],
  matches: ["", "match a { _ { ", "b()", " } }", ""],
  loops: ["", "for a in b { ", "b()", " }", ""],
  functions: ["", "func f() returns void { ", "", " }", ""],
  classes: ["", "class C { func f() returns void { ", "", " } }", ""],
  types: ["", "list<", "int", ">", " x"],
  "function types": ["", "func(", "int", ") returns int", " x"],
  patterns: ["match x { ", "some(", "_", ")", " { } }"],
  "list patterns": ["match x { ", "[", "_", "]", " { } }"],
};

export function nested([start, open, middle, close, end]: Form, depth: number) {
  return start + open.repeat(depth) + middle + close.repeat(depth) + end;
}

/** Kilobytes: about what a worker has in a browser, and under half of what Node has. */
const SMALL_STACK = 450;

/** The codes of each source's errors, from a new process that only interprets, as it does code that is cold. */
export function codesOnSmallStack(sources: readonly string[]): string[][] {
  const contents = `
    import { parseContent } from "./compiler/syntax/parse.ts";
    const codes = (source) => parseContent("main.mux", source).diagnostics.map(({ code }) => code);
    console.log(JSON.stringify(sources.map(codes)));`;
  const { outputFiles } = buildSync({ stdin: { contents, resolveDir: projectRoot }, bundle: true, write: false });
  const input = `const sources = ${JSON.stringify(sources)};\n${outputFiles[0].text}`;
  const flags = [`--stack-size=${SMALL_STACK}`, "--max-opt=0"];
  return JSON.parse(execFileSync(process.execPath, flags, { input, encoding: "utf8", stdio: "pipe" }));
}
