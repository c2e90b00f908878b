import { expect, test } from "vitest";
import { errorsOf, parseText, sketch } from "./support.ts";

const lines = (source: string) => errorsOf(source).map((error) => Number.parseInt(error, 10));

test("each independent error is reported, in bodies under faulty headers too", () => {
  const source = `
class Point extends Base {
    x: int
    func size() -> int {
        let n = 1
        if n === 1 {
            n = n ? 1 : 2
        }
        for i in 0..n {
            print('many')
        }
        match n {
            1 => a(),
            _ { n++; }
        }
    }
}
auto fine = 1`;
  expect(lines(source)).toEqual([2, 3, 4, 5, 6, 7, 9, 10, 13, 14]);
  expect(sketch(parseText(source).statements.at(-1))).toBe("(variable fine 1)");
});

test("skipped text leaves a mark and its names", () => {
  const { statements, damaged } = parseText("let total = price\nfunc f(n: int) returns int { return n }");
  expect(damaged).toBe(true);
  expect(statements.map(sketch)).toEqual([
    "(error [let total price])",
    "(function f (error) damaged ([(error [f n int]) (return n)] damaged))",
  ]);
});

test("a faulty literal costs only itself", () => {
  const { statements, damaged } = parseText("auto x = [1., 'ab', 2]");
  expect(damaged).toBe(false);
  expect(sketch(statements)).toBe("[(variable x (list [(error) (error) 2]))]");
});

test("what follows a missing brace stays at its own level", () => {
  const source =
    "func f() returns void {\n    if a {\n        b()\n}\nfunc g() returns void {\n    c()\nfunc h() returns void { }";
  expect(lines(source)).toEqual([2, 5]);
  expect(parseText(source).statements.map(({ kind }) => kind)).toEqual(["function", "function", "function"]);
});

test("a missing brace is found under a header of several lines", () => {
  expect(lines("func f(int a,\n       int b) returns void {\n    if a {\n        b()\n    c()\n}")).toEqual([3]);
});

test("a missing quote does not turn the rest of the file inside out", () => {
  const source = 'print("two\nlines")\nprint("open)\nprint("a" + "b")\nprint("again)\nprint(1;)';
  expect(lines(source)).toEqual([3, 5, 6]);
});
