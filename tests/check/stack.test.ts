// Programs at each stated limit, checked by cold code on half of Node's stack, which is what a page's worker has.
import { beforeAll, expect, test } from "vitest";
import { checkLimits } from "../../compiler/check/limits.ts";
import { limits } from "../../compiler/diagnostics/limits.ts";
import { series } from "../support/series.ts";
import { checkOnSmallStack } from "./support.ts";

const DEPTH = limits.nesting - 2;
const LINKS = 1_200;
const nest = (open: string, middle: string, close: string, depth = DEPTH) =>
  open.repeat(depth) + middle + close.repeat(depth);
const chain = (link: (index: number) => string, count = LINKS) => series(count, link, "\n");
const deepList = (depth: number) => `auto a0 = 1\n${chain((i) => `auto a${i + 1} = [a${i}]`, depth)}\n`;
const wide = (count: number, pattern: string) => `enum E { V(${series(count, () => "bool", ", ")}) }
  func f(E e) returns void { match e { V(${series(count, () => pattern, ", ")}) { } _ { } } }`;
const typeDepth = checkLimits.typeSize - 2;

const ACCEPTED = {
  blocks: `auto a = true\n${nest("if a { while a { ", "print(read_line())", " } }", DEPTH / 2 - 1)}`,
  matches: `auto x = ${nest("match 1 { n if n > 0 { 1 } _ { ", "1", " } }")}`,
  conditions: `auto x = ${nest("if ", "true", " { true } else { false }")}`,
  lambdas: `auto x = ${nest("1 + func() returns int { auto y = ", "1", "  return y }()")}`,
  classes: nest("class C { func f() returns void { ", "", " } }"),
  literals: `auto x = ${nest('{"a": ', "1", "}")}\nauto y = ${nest("(1, ", "1", ")")}`,
  "types and patterns": `func f(${nest("optional<", "int", ">")} x) returns void { match x { ${nest("some(", "1", ")")} { } _ { } } }`,
  "variants of a type parameter": `enum E { A, B }
    func f<T>(${nest("optional<", "T", ">")} x) returns void { match x { ${nest("some(", "A", ")")} { } _ { } } }
    f(${nest("some(", "B", ")")})`,
  "every precedence at each level": `auto t = true\nauto x = ${nest("t || t && t == 1 < 1 + 1 * (", "t", ").to_int()", 135)}`,
  operators: `auto t = true  auto n = 1  auto s = [1]\n${[
    ["t", "&&"],
    ["t", "=="],
    ["n", "-"],
    ["s", "+"],
  ]
    .map(([name, operator]) => `_ = ${name}${` ${operator} ${name}`.repeat(limits.operatorChain)}`)
    .join("\n")}`,
  "chains in chains": `auto text = ${nest('"a".replace("a", ', '"b"', `)${".trim()".repeat(248)}`, 2)}`,
  "members and calls": `class N { func(int) returns N f  list<N> all }\nauto n = N.new()\n_ = n${".all[0]".repeat(250)}\n_ = n${".f(1)".repeat(250)}`,
  "else ifs": `auto n = 1\nauto x = ${series(1_000, (i) => `if n == ${i} { ${i} } else`)} { 0 }`,
  "tests in a row": wide(checkLimits.matchDepth - 2, "true"),
  "a deep type": `import std.data.json\n${deepList(typeDepth)}func same<T>(T a, T b) returns bool { return a == b }
    class Box<T> { T item }
    Json json = a${typeDepth}
    print(same(a${typeDepth}, a${typeDepth}).to_string() + a${typeDepth}.to_string())`,
  functions: `${chain((i) => `func f${i}<T>(T a) returns bool { return f${i + 1}(a) }`)}\nfunc f${LINKS}<T>(T a) returns bool { return a == a }\nf0(1)`,
  constants: `${chain((i) => `class C${i} { const X = C${i + 1}.X + 1 }`)}\nclass C${LINKS} { const X = 0 }`,
  "constants of objects": `${chain((i) => `class C${i} { const X = C${i + 1}.new().X }`)}\nclass C${LINKS} { const X = 0 }`,
  fields: `${chain((i) => `class C${i} { C${i + 1} next }`)}\nclass C${LINKS} { }\nprint([C0.new()].to_string())`,
  variants: `${chain((i) => `enum E${i} { V${i}(E${i + 1}) }`)}\nenum E${LINKS} { End }\nfunc f(E0 e) returns bool { return e == e }`,
};

const REFUSED: Record<string, [source: string, diagnostic: string]> = {
  "chains in chains": [`auto text = ${nest('"a".replace("a", ', '"b"', `)${".trim()".repeat(248)}`, 3)}`, "1 E0912"],
  "tests in a row": [wide(checkLimits.matchDepth + 1, "true"), "2 E0910"],
  "a deep type": [deepList(checkLimits.typeSize), `${checkLimits.typeSize + 1} E0911`],
  "a mismatch of deep types": [`${deepList(typeDepth)}a${typeDepth} = a${typeDepth - 1}`, `${typeDepth + 2} E0400`],
  "a type that deepens later": [
    `${series(LINKS + 1, (i) => `auto a${i} = none`)} ${series(LINKS, (i) => `a${i} = some(a${i + 1})`)} _ = a0`,
    "1 E0911",
  ],
  "a cycle of constants": [chain((i) => `class C${i} { const X = C${(i + 1) % LINKS}.X }`), "1 E0404"],
  "an unknown name far down": [`${nest("{ ", "auto a = 1", " }")}\n${nest("{ ", "a++", " }")}`, "2 E0300"],
};

let answers: Record<string, string[]>;
beforeAll(() => {
  const refused = Object.entries(REFUSED).map(([title, [source]]) => [`refused ${title}`, source]);
  answers = checkOnSmallStack({ ...ACCEPTED, ...Object.fromEntries(refused) });
});

test.each(Object.keys(ACCEPTED))("at the limit: %s", (title) => expect(answers[title]).toEqual([]));
test.each(Object.keys(REFUSED))("refused: %s", (title) =>
  expect(answers[`refused ${title}`]).toEqual([REFUSED[title][1]]),
);
