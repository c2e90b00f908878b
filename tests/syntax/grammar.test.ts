import { describe, expect, test } from "vitest";
import { SourceFile } from "../../compiler/diagnostics/source.ts";
import { parse } from "../../compiler/syntax/parse.ts";
import { errorsOf, parseText, sketch } from "./support.ts";

function readsAs(cases: readonly (readonly [source: string, tree: string])[]) {
  test.each(cases)("%j", (source, tree) => {
    expect(errorsOf(source)).toEqual([]);
    expect(parseText(source).statements.map(sketch).join(" ")).toBe(tree);
  });
}

describe("precedence", () => {
  readsAs([
    ["a || b && c == d < e + f * g ** h", "(|| a (&& b (== c (< d (+ e (* f (** g h)))))))"],
    ["a - b - c", "(- (- a b) c)"],
    ["a ** b ** c * d", "(* (** a (** b c)) d)"],
    ["-x ** 2", "(** (- x) 2)"],
    ["a + 1 in xs == b", "(== (in (+ a 1) xs) b)"],
    ["n-1", "(- n 1)"],
    ["-5.abs()", "(- (call (member 5 abs)))"],
    ["**r", "(* (* r))"],
    ["use f(x).y + 1", "(+ (use (member (call f [x]) y)) 1)"],
  ]);
});

describe("literals", () => {
  readsAs([
    ["[1_000, 0xFF, 0b101, -9223372036854775808, 0xE+1]", "(list [1000 255 5 -9223372036854775808 (+ 14 1)])"],
    ["[.5, 1e5, 2.5E-3, -1.5]", "(list [(float 0.5) (float 100000) (float 0.0025) (float -1.5)])"],
    [String.raw`['😀', '\'', '\u{41}', '"']`, "(list [(char 128512) (char 39) (char 65) (char 34)])"],
    ['f("a\\tb\nc", """say "hi"""", "")', String.raw`(call f ["a\tb\nc" "say \"hi\"" ""])`],
    ["f({}, {:}, {1,}, {1: 2,}, (1, 2,))", "(call f [(set) (map) (set [1]) (map [(1 2)]) (tuple 1 2)])"],
  ]);
});

describe("'<'", () => {
  readsAs([
    ["first<int>(xs)", "(call (instantiate first [(named [int])]) [xs])"],
    ["m.Box<list<int>>.Empty", "(member (instantiate (member m Box) [(named [list] [(named [int])])]) Empty)"],
    ["f(a < b, c > d)", "(call f [(< a b) (> c d)])"],
    ["f(a < b, c >\nd)", "(call f [(< a b) (> c d)])"],
    ["x = Box<A, B>\ny", "(assign x (instantiate Box [(named [A]) (named [B])])) y"],
    ["f(Box<A>, 1)", "(call f [(instantiate Box [(named [A])]) 1])"],
    ["a < b && c > (d)", "(&& (< a b) (> c d))"],
    ["f(a < b) > (c)", "(> (call f [(< a b)]) c)"],
  ]);
});

describe("line ends", () => {
  readsAs([
    ["a\n(b)\n[c]\n-d\n*e\n&f", "a b (list [c]) (- d) (* e) (& f)"],
    ["x =\na +\nb\n.c", "(assign x (+ a (member b c)))"],
    ["f(a\n+ b\n[0])", "(call f [(+ a (index b 0))])"],
    ["f(func() returns void { a\n-b })", "(call f [(lambda (named [void]) [a (- b)])])"],
    ["a /* one\ntwo */ (b)", "a b"],
    ["a\nb", "a b"],
    ["{ s.close() return\nx }", "(block [(call (member s close)) (return) x])"],
    ["if a\n{ }\nelse if b { }\nelse\n{ c }", "(if [(a ()) (b ())] [c])"],
  ]);
});

describe("braces", () => {
  readsAs([
    ["for x in {1} { {2} }", "(for x (set [1]) [(block [2])])"],
    ["x = if a { {1} } else { {} }", "(assign x (if [(a [(set [1])])] [(set)]))"],
  ]);
});

describe("declarations", () => {
  readsAs([
    ["&a.B<int> r = &x", "(variable (reference (named [a B] [(named [int])])) r (& x))"],
    ["func(int) returns int f", "(variable (function [(named [int])] (named [int])) f)"],
    ["const data = 1", "(variable isConst data 1)"],
    [
      "class P is A, B<T>, { int x  int y }",
      "(class P [(named [A]) (named [B] [(named [T])])] [((named [int]) x) ((named [int]) y)])",
    ],
    [
      "enum E { none, A(int)\nB(int n) where { n > 0 } }",
      "(enum E [none (A [(named [int])]) (B [((named [int]) n)] [(> n 0)])])",
    ],
    ["interface I { func f()  int n }", "(interface I [((named [int]) n)] [(function f)])"],
    [
      "import a.b as _\nimport a.(b, c as d,)\nimport a.*",
      "(import [a b] (whole _)) (import [a] (items [b (c d)])) (import [a] (all))",
    ],
    ['test "t" { } bench "b" { }', "(test t ()) (bench b ())"],
    [
      "match x { [a, .._] if b { }, (-1, E.V(_)) { } }",
      "(match x [((list [(named [a])] ()) b ()) ((tuple (literal -1) (named [E V] [(wildcard)])) ())])",
    ],
  ]);
});

describe("words that are special only in their own positions", () => {
  readsAs([
    ["if where { test = bench }", "(if [(where [(assign test bench)])])"],
    ["use (x)", "(use x)"],
    ["auto use = f\nuse(x)\nuse x", "(variable use f) (call use [x]) (use x)"],
    ["class var { }\nvar x", "(class var) (variable (named [var]) x)"],
    ["auto loop = true\nwhile loop { type = new }", "(variable loop true) (while loop [(assign type new)])"],
    ["val[0] = local(1)", "(assign (index val 0) (call local [1]))"],
    ["for int not in xs { not(1) }", "(for (named [int]) not xs [(call not [1])])"],
  ]);
});

test("spans cover their constructs, and comments keep their places", () => {
  const { statements, comments, source } = parseText("#!/bin/muxc\nx = (a + b) * c // why\n/* how */");
  const text = ({ start, end }: { start: number; end: number }) => source.text.slice(start, end);
  const [statement] = statements;
  if (statement.kind !== "assign" || statement.value.kind !== "binary") throw new Error("misread");
  expect([statement, statement.value, statement.value.left].map(({ span }) => text(span))).toEqual([
    "x = (a + b) * c",
    "(a + b) * c",
    "(a + b)",
  ]);
  expect(comments.map(text)).toEqual(["#!/bin/muxc", "// why", "/* how */"]);
});

describe("the library", () => {
  const parseLibrary = (text: string) => parse(new SourceFile("stdlib/core/test.mux", text, true));

  test("has attributes, functions without bodies and extensions", () => {
    const { statements } = parseLibrary('extend<T is E> list<T> { @wasm("a", "b") func f() returns int }');
    expect(sketch(statements)).toBe(
      "[(extend [(T [(named [E])])] (named [list] [(named [T])]) [(function [(wasm [a b])] f (named [int]))])]",
    );
  });

  test("has its bodies parsed when they are read, and an error in one is the compiler's fault", () => {
    const { statements } = parseLibrary("func f() returns int { return 1 }\nfunc g() returns int { return 1; }");
    expect(sketch(statements[0])).toBe("(function f (named [int]) [(return 1)])");
    expect(() => sketch(statements[1])).toThrow("stdlib/core/test.mux:2:32");
  });
});
