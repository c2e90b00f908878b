import { syntaxCodes as codes } from "../../codes.ts";
import type { HintRule } from "./rule.ts";

const ARM = "an arm is a pattern and then a block: 'some(x) { … }'";

export const loops: readonly HintRule[] = [
  {
    after: /^\.\.([=.]?)\s*([^{]+?)\s*(?:\{|$)/,
    before: /\bin\s+([\w.]+)$/,
    code: codes.foreignOperator,
    message: "Mux has no '..' ranges",
    help: (from, inclusive, to) =>
      `write 'range(${from}, ${to}${inclusive ? " + 1" : ""})', which stops before its end`,
  },
  {
    within: ["for"],
    after: /;/,
    before: /^(?!.*\bin\b)/,
    code: codes.foreignControlFlow,
    message: "Mux has no three-part 'for' loop",
    help: "count with 'for i in range(0, n) { … }', or write a 'while' loop",
  },
  {
    within: ["for"],
    before: /^for\s*(?:\w+)?$/,
    after: /^(?:,|\(\s*\w+\s*,)/,
    code: codes.foreignControlFlow,
    message: "a 'for' loop has one variable",
    help: "write 'for i in range(0, items.size())' for indexes, or 'for pair in table' and use 'pair.left' and 'pair.right'",
  },
  {
    within: ["for"],
    after: /^(?:\{|[<>!=]=?\s)/,
    expected: /name|'in'/,
    code: codes.foreignControlFlow,
    message: "a 'for' loop only walks through items",
    help: "loop on a condition with 'while condition { … }', or for ever with 'while true { … }'",
  },
  {
    within: ["for"],
    expected: /name|'in'/,
    after: /^(?:[(:]|const\b)|\b(?:of|in|range)\b|^\w+(?<!\bin)\s*[{.(]/,
    code: codes.foreignControlFlow,
    message: "this is not how a 'for' loop starts",
    help: "write 'for item in items { … }' or 'for i in range(0, n) { … }', without parentheses",
  },
];

export const arms: readonly HintRule[] = [
  {
    within: ["arm"],
    before: /^(?:case|default)\b/,
    code: codes.foreignPattern,
    message: "Mux has no 'case' or 'default'",
    help: `${ARM}; the pattern '_' matches anything`,
  },
  {
    within: ["arm"],
    after: /^else\b/,
    code: codes.foreignPattern,
    message: "a 'match' has no 'else'",
    help: "write '_ { … }'",
  },
  {
    within: ["arm"],
    after: /^(?:=>|->|:(?!:))/,
    code: codes.foreignPattern,
    message: "nothing stands between a pattern and its block",
    help: ARM,
  },
  {
    within: ["arm"],
    after: /^(?:\|\|?|,|or\b)/,
    expected: /^'\{'/,
    code: codes.foreignPattern,
    message: "an arm has only one pattern",
    help: "write an arm for each, or a guard: 'n if n == 1 || n == 2 { … }'",
  },
  {
    within: ["arm"],
    after: /^\.\.[.=]?\s*[\d'-]/,
    code: codes.foreignPattern,
    message: "Mux has no range patterns",
    help: "write a guard: 'n if n >= 1 && n <= 5 { … }'",
  },
  {
    within: ["arm"],
    after: /^(?:\.\.\.|\*)\w/,
    code: codes.foreignPattern,
    message: "the rest of a list is matched with '..'",
    help: "write '[first, ..rest]'",
  },
];
