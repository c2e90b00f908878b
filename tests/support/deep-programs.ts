// Programs at the limits of docs/reference/language.md, each of which prints "7". `n` is not known until they run.
import { limits } from "../../compiler/diagnostics/limits.ts";
import { series } from "./series.ts";

const lines = (count: number, line: (index: number) => string) => series(count, line, "\n");
const nest = (depth: number, open: string, middle: string, close: string) =>
  open.repeat(depth) + middle + close.repeat(depth);

const DEPTH = limits.nesting - 2;
const CHAIN = limits.postfixChain - 2;

const program = (declarations: string, value: string) =>
  `auto n = read_line().length()\n${declarations}\nauto shown = ${value}\nprint(shown.to_string())\n`;
const inFunction = (body: string, declarations = "") =>
  program(`${declarations}\nfunc f(int n) returns int {\n${body}\n}`, "f(n)");

export const deepPrograms: Record<string, string> = {
  "nested matches": program("", nest(DEPTH, "match n { 1 { 0 } _ { ", "7", " } }")),
  "nested matches with payloads and guards": inFunction(
    `auto o = [n].get(n)\n${nest(DEPTH - 1, "match o { some(x) if x > 5 { } none { } _ { ", "return 7", " } }")}\nreturn 0`,
  ),
  "nested ifs with operators": program("", nest(DEPTH, "if n > 1 || n == 0 && 0 < 7 + ", "n", " { 7 } else { 0 }")),
  "nested loops": inFunction(
    `${nest(DEPTH / 2, "for i in range(n, 1) { while i < 1 { ", "return 7", " } }")}\nreturn 0`,
  ),
  "jumps out of nested blocks": inFunction(
    `auto total = [0]
    for i in range(n, 9) {
      ${nest(DEPTH - 2, "if i >= n { auto kept = [i]  ", "if i == 0 { continue } total[0] += kept[0] + 6  break", " }")}
      return 0
    }
    return total[0]`,
  ),
  "nested lambdas": program("", nest(DEPTH, "func() returns int { return ", "7 + n", " }()")),
  "nested classes": program(
    `${lines(DEPTH / 2, (i) => `class C${i} { func f() returns int {`)} return 7 } }
    ${lines(DEPTH / 2 - 1, (i) => `return C${DEPTH / 2 - 1 - i}.new().f() } }`)}`,
    "C0.new().f()",
  ),
  "nested calls": program("func id(int x) returns int { return x }", nest(DEPTH, "id(n + ", "7", ")")),
  "nested lists": program(`auto xs = ${nest(DEPTH, "[", "7 + n", "]")}`, `xs${"[n]".repeat(DEPTH)}`),
  "nested patterns": program(
    `enum T { Leaf(int), Node(T) }\nauto t = ${nest(DEPTH - 2, "Node(", "Leaf(7 + n)", ")")}`,
    `match t { ${nest(DEPTH - 2, "Node(", "Leaf(x)", ")")} { x } _ { 0 } }`,
  ),
  "chains of calls": program(
    "class C { int v  func next(int by) returns C { return self } }\nauto c = C.new()\nc.v = 7",
    `c.next(c${".next(0)".repeat(CHAIN / 2 - 1)}.v)${".next(n)".repeat(CHAIN / 2 - 1)}.v`,
  ),
  "chains inside chains": program("", `((7 + n)${".abs()".repeat(CHAIN / 2)})${".abs()".repeat(CHAIN / 2)}`),
  "a long path": inFunction(
    `auto a = Node.new()\nif n > 0 { a${".next[0]".repeat(CHAIN / 2)}.v += a${".next[0]".repeat(CHAIN / 2)}.v }\nreturn 7`,
    "class Node { int v  list<Node> next }",
  ),
  "chains of operators": inFunction(
    `auto xs = [0]
    xs[${series(3000, () => "n", " + ")}] = xs[${series(3000, () => "n", " + ")}] + 7
    if ${series(2000, (i) => `n != ${i + 1}`, " && ")} || ${series(2000, (i) => `n == ${i + 1}`, " || ")} { return xs[0] }
    return 0`,
  ),
  "a match with a long path": program(
    `auto xs = range(n, 900)`,
    `match xs { [${series(900, String, ", ")}] { 7 } _ { 0 } }`,
  ),
  "a match with many shared arms": inFunction(
    `return match (n, n + 500) {\n(1, 0) { 0 }\n${lines(900, (i) => `(a, ${i + 1}) { a + ${i} - 492 }`)}\n_ { 0 } }`,
  ),
  "a chain of functions": program(
    lines(2000, (i) => `func f${i}(int x) returns int { if x > ${i} { return 0 } return ${i ? `f${i - 1}(x)` : "7"} }`),
    "f1999(n)",
  ),
  "a chain of types": program(
    `class C0 { int v = 7 }\n${lines(1500, (i) => `class C${i + 1} { C${i} inner }`)}\nauto all = [C1500.new()]`,
    "C0.new().v * all.size()",
  ),
  "a chain of enums": program(
    `enum E0 { A0(int) }\n${lines(1500, (i) => `enum E${i + 1} { A${i + 1}(E${i}) }`)}\nclass C { E1500 e }\nauto all = [C.new()]`,
    "7 * all.size()",
  ),
};
