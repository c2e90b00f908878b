import { describe, expect, test } from "vitest";
import { limits } from "../../compiler/diagnostics/limits.ts";
import { series } from "../support/series.ts";
import { codesOnSmallStack, EXPRESSION_FORMS, nested, nestedExpression, OTHER_FORMS } from "./nesting.ts";
import { errorsOf, parseText } from "./support.ts";

const codes = (source: string) => parseText(source).diagnostics.map(({ code }) => code);

test.each([
  ["a sum of 5,000 terms", `auto sum = ${series(5000, String, " + ")}`],
  ["1,000 else ifs", series(1000, (n) => `if x == ${n} { y = ${n} }`, " else ")],
  ["a literal of 100,000 items", `auto items = [${series(100_000, String, ", ")}]`],
  ["1,000 variants", `enum Big { ${series(1000, (n) => `V${n}(int)`, ", ")} }`],
  ["10,000 comparisons that each might open type arguments", `auto all = [${series(10_000, () => "a < b", ", ")}]`],
  ["a string of a million escapes", `auto text = "${"\\n".repeat(1_000_000)}"`],
])("%s parses", (_, source) => {
  expect(errorsOf(source)).toEqual([]);
});

describe("nesting, with cold code and the stack of a browser's worker", () => {
  const forms = Object.values(EXPRESSION_FORMS);
  const programs: Record<string, (depth: number) => string> = {
    ...Object.fromEntries(
      Object.entries(EXPRESSION_FORMS).map(([name, form]) => [name, nestedExpression.bind(null, [form])]),
    ),
    ...Object.fromEntries(Object.entries(OTHER_FORMS).map(([name, form]) => [name, nested.bind(null, form)])),
    "every expression in turn": (depth) => nestedExpression(forms, depth),
  };
  const each = (source: (program: (depth: number) => string) => string) => Object.values(programs).map(source);
  const named = (answers: unknown[]) => Object.keys(programs).map((name, index) => [name, answers[index]]);
  const all = (answer: unknown) => named(each(() => "").map(() => answer));

  test("parses up to the limit", () => {
    expect(named(codesOnSmallStack(each((program) => program(limits.nesting - 1))))).toEqual(all([]));
  });

  test("is refused once past it", () => {
    expect(named(codesOnSmallStack(each((program) => program(limits.nesting * 2))))).toEqual(all(["E0902"]));
  });

  test("leaves room for a hint at the bottom", () => {
    const sources = forms.map((form) => nestedExpression([form], limits.nesting - 1, "a ? b : c"));
    expect(codesOnSmallStack(sources)).toEqual(forms.map(() => ["E0124"]));
  });
});

test("chains past their limits are refused", () => {
  expect(codes(`x = 1${" + 1".repeat(limits.operatorChain)}`)).toEqual([]);
  expect(codes(`x = 1${" + 1".repeat(limits.operatorChain + 1)}`)).toEqual(["E0903"]);
  expect(codes(`x = a${".b".repeat(limits.postfixChain + 1)}`)).toEqual(["E0903"]);
});

test("a file past its limits is refused", () => {
  expect(codes(" ".repeat(limits.sourceBytes))).toEqual([]);
  expect(codes(" ".repeat(limits.sourceBytes + 1))).toEqual(["E0901"]);
  expect(codes("(".repeat(limits.tokens + 1))).toEqual(["E0901"]);
});

test("errors stop at their limit, and say so", () => {
  const found = codes("let x = 1\n".repeat(10_000));
  expect(found).toEqual([...Array(limits.syntaxErrors).fill("E0120"), "E0904"]);
});
