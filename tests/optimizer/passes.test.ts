// What each pass is for, as something that is in a function's IR without the pass and gone with it. That the passes
// change no result is the business of tests/programs.
import { expect, test } from "vitest";
import { buildIr } from "../../compiler/driver/backend.ts";
import type { Body, Instruction } from "../../compiler/ir/ir.ts";
import { bodiesOf, isFailure } from "../../compiler/ir/walk.ts";
import { checked } from "./support.ts";

/** The instructions of a function, or of its first innermost loop, which is the fast one, failure paths aside. */
function instructionsOf(body: Body, inLoopOnly: boolean): Instruction[] {
  const all = (list: Body): Instruction[] =>
    list.flatMap((each) => [each, ...bodiesOf(each).flatMap((inner) => (isFailure(inner) ? [] : all(inner)))]);
  if (!inLoopOnly) return all(body);
  const loop = all(body).find((each) => each.op === "loop" && !all(each.body).some(({ op }) => op === "loop"));
  return all(loop ? bodiesOf(loop)[0] : []);
}

const is = (op: string, name?: string) => (each: Instruction) => each.op === op && (!name || each.opcode === name);
const calls = (name: string) => (each: Instruction) => each.op === "call" && each.callee.name.endsWith(name);

/** `subject` is kept as a function of its own by being used as a value, with arguments that nothing can know. */
const CASES = [
  {
    pass: "inline",
    code: `func twice(int n) returns int { return n + n }
           func subject(list<int> xs, int n) returns int { return twice(n) }`,
    unwanted: calls("twice"),
  },
  {
    pass: "jump-threading",
    code: `func subject(list<int> xs, int n) returns int { if n > 1 && n < 9 { return xs[0] } return 0 }`,
    unwanted: is("block"),
  },
  {
    pass: "globals",
    code: `const int LIMIT = 4 * 25
           func subject(list<int> xs, int n) returns int { return n % LIMIT }`,
    unwanted: is("load"),
  },
  {
    pass: "tail-calls",
    code: `func subject(list<int> xs, int n) returns int { return if n < 2 { n } else { subject(xs, n / 2) } }`,
    unwanted: calls("subject"),
  },
  {
    pass: "borrow-joins",
    code: `func subject(list<int> xs, int n) returns int { return (if n > 0 { xs } else { [1, 2] })[n] }`,
    unwanted: is("retain"),
  },
  {
    pass: "gvn",
    code: `auto counts = {1: 1}
           func subject(list<int> xs, int n) returns int { counts[n] = counts.get_or(n, 0) + 1  return 0 }`,
    unwanted: calls("_find"),
    allowed: 1,
  },
  {
    pass: "licm",
    code: `func subject(list<int> xs, int n) returns int { for i in range(0, n) { xs[i] = print_int(i) } return xs[0] }
           func print_int(int n) returns int { print(n.to_string())  return n }`,
    unwanted: is("unique"),
    inLoop: true,
  },
  {
    pass: "check-elimination",
    code: `func subject(list<int> xs, int n) returns int { return if n >= 0 && n < xs.size() { xs[n] % 8 + n } else { 0 } }`,
    unwanted: (each: Instruction) => is("index")(each) || is("checked")(each),
  },
  {
    pass: "loop-versioning",
    code: `func subject(list<int> xs, int n) returns int { for i in range(0, n) { xs[i * n + 1] = i } return xs[0] }`,
    unwanted: (each: Instruction) => is("index")(each) || is("checked")(each),
    inLoop: true,
  },
  {
    pass: "loop-versioning",
    code: `func subject(list<int> xs, int n) returns int { auto s = 0 for x in xs { s = s.bit_xor(x + 1000 / n) } return s }`,
    unwanted: (each: Instruction) => each.op === "primitive" && each.opcode.includes("div"),
    inLoop: true,
  },
  {
    pass: "loop-versioning",
    code: `auto ys = [1.0]
           func subject(list<int> xs, int n) returns int { for x in xs { ys[n] += x.to_float() } return 0 }`,
    unwanted: (each: Instruction) => each.op === "load" && each.access.type === "f64",
    inLoop: true,
  },
  {
    pass: "loop-versioning",
    code: `func subject(list<int> xs, int n) returns int { for i in range(n, 0, -2) { xs[i] = xs[i - 1] } return xs[0] }`,
    unwanted: is("index"),
    inLoop: true,
  },
  {
    pass: "loop-versioning",
    code: `func subject(list<int> xs, int n) returns int {
             auto ys = [0].repeat(9)
             for i in range(0, 99) { if i < n { ys[i - 1] += 1 } xs[i] = xs[i + 1] }
             return xs[0] + ys[0]
           }`,
    unwanted: is("index"),
    inLoop: true,
  },
  {
    pass: "unroll",
    code: `func subject(list<int> xs, int n) returns int { auto s = 0 for d in range(-1, 2) { s += xs[n + d] } return s }`,
    unwanted: is("loop"),
  },
  {
    pass: "vectorize",
    code: `auto ys = [1.0]
           func subject(list<int> xs, int n) returns int { for i in range(0, n) { ys[i] *= 2.0 } return 0 }`,
    unwanted: is("primitive", "f64.mul"),
    inLoop: true,
  },
  {
    pass: "vectorize",
    code: `func subject(list<int> xs, int n) returns int { auto s = 0 for x in xs { s += (x - n).abs() } return s }`,
    unwanted: (each: Instruction) => each.op === "load" && each.access.type === "i64",
    inLoop: true,
  },
  {
    pass: "list-promotion",
    code: `func subject(list<int> xs, int n) returns int {
             while n > 1 { xs.push_back(n) n = n / 2 }
             return n
           }`,
    unwanted: (each: Instruction) => is("isUnique")(each) || is("load")(each),
    inLoop: true,
  },
];

test.each(CASES)("$pass", ({ pass, code, unwanted, allowed = 0, inLoop = false }) => {
  const source = `${code}\nprint([subject][read_line().length()]([], 0).to_string())`;
  const count = (disabledPasses: string[]) => {
    const { functions } = buildIr(checked(source), {
      optimize: "speed",
      overflow: "panic",
      verify: true,
      disabledPasses,
    });
    const subject =
      functions.find((fn) => fn.name === "subject") ?? functions.find((fn) => fn.name === "subject.value");
    if (!subject) throw new Error("the subject is gone");
    return instructionsOf(subject.body, inLoop).filter(unwanted).length;
  };
  expect(count([pass])).toBeGreaterThan(allowed);
  expect(count([])).toBe(allowed);
});
