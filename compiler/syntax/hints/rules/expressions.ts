import { syntaxCodes as codes } from "../../codes.ts";
import type { HintRule } from "./rule.ts";

const LAMBDA = "a lambda is written 'func(int x) returns int { return x + 1 }'";

const CHOICE = "write 'if condition { a } else { b }', which is an expression";

const BIT_METHODS: Readonly<Record<string, string>> = {
  "&": "write 'a.bit_and(b)' for ints, or '&&' for bools",
  "|": "write 'a.bit_or(b)' for ints, or '||' for bools",
  "^": "write 'a.bit_xor(b)', or 'a ** b' for a power",
  "~": "write 'a.bit_not()'",
  "<<": "write 'a.shift_left(b)'",
};

export const operators: readonly HintRule[] = [
  {
    after: /^([=!]=)=/,
    code: codes.foreignOperator,
    message: "Mux has no '===' or '!=='",
    help: (operator) => `write '${operator}', which never converts its operands`,
  },
  {
    after: /^(?:=>|\|[\w\s,:&]*\||\|\|)|^[^{]*\)\s*=>/,
    expected: /expression|'\)'|end of/,
    before: /^(?!$)/,
    code: codes.foreignFunction,
    message: "Mux has no short form for a function",
    help: LAMBDA,
  },
  {
    after: /^::\s*[\w<{*]/,
    before: /(?<![[\d])$/,
    code: codes.foreignOperator,
    message: "Mux has no '::'",
    help: "write '.', as in 'Shape.Circle' or 'math.sqrt'",
  },
  {
    after: /^:/,
    before: /\[[^\]]*$/,
    expected: /index|'\]'/,
    code: codes.foreignExpression,
    message: "a slice has no step",
    help: "write 'items[from:to]', or 'items.reversed()'",
  },
  {
    after: /^->/,
    code: codes.foreignOperator,
    message: "Mux has no '->'",
    help: "write '.', which also goes through a reference",
  },
  { after: /^\?\?/, code: codes.foreignOperator, message: "Mux has no '??'", help: "write 'found.value_or(fallback)'" },
  { after: /^\?(?!\.).*:/, code: codes.foreignOperator, message: "Mux has no '? :'", help: CHOICE },
  {
    after: /^\?/,
    code: codes.foreignOperator,
    message: "Mux has no '?'",
    help: "put 'use' before the expression to pass on its 'err' or 'none', or take it apart with 'match'",
  },
  {
    within: ["condition"],
    after: /^else\b/,
    code: codes.foreignExpression,
    message: "Mux has no 'a if condition else b'",
    help: CHOICE,
  },
  {
    after: /^\.\.\.\w/,
    code: codes.foreignOperator,
    message: "Mux has no '...'",
    help: "join lists with '+', and pass a list where there may be any number of values",
  },
  {
    after: /^\.\./,
    code: codes.foreignOperator,
    message: "Mux has no '..' ranges",
    help: "write 'range(from, to)', which stops before 'to', or slice with 'items[from:to]'",
  },
  {
    after: /^(\*\*|&&|\|\|)=/,
    code: codes.foreignOperator,
    message: "this operator has no form with '='",
    help: (operator) => `write 'x = x ${operator} y'`,
  },
  {
    after: /^(<<|[&|^~](?![&|]))/,
    code: codes.foreignOperator,
    message: "Mux has no bit operators",
    help: (operator) => BIT_METHODS[operator],
  },
  {
    before: />$/,
    after: /^>/,
    expected: /expression/,
    code: codes.foreignOperator,
    message: "Mux has no bit operators",
    help: "write 'a.shift_right(b)'",
  },
  {
    after: /^(\+\+|--)\s*([A-Za-z_][\w.]*)/,
    before: /(?:^|[^\w)\]])$/,
    code: codes.statementAsValue,
    message: "'++' and '--' follow their variable",
    help: (operator, name) => `write '${name}${operator}', as a statement of its own`,
  },
  {
    after: /^(?:\+\+|--)/,
    code: codes.statementAsValue,
    message: "'++' and '--' are statements, and give no value",
    help: "change the variable in a statement of its own, before or after this one",
  },
  {
    after: /^\+/,
    before: /./,
    expected: /expression/,
    code: codes.foreignOperator,
    message: "'+' needs a value on its left",
    help: "add one, or remove the '+'",
  },
  {
    within: ["condition"],
    after: /^=/,
    code: codes.statementAsValue,
    message: "'=' assigns, and gives no value",
    help: "compare with '=='",
  },
  {
    before: /[\w)\]][(][^()]*\b\w+$/,
    after: /^[=:]/,
    expected: /',' or '\)'/,
    code: codes.foreignExpression,
    message: "Mux has no named arguments",
    help: "pass the values in the order of the parameters",
  },
  {
    after: /^[-+*/%]?=/,
    before: /[\w)\]]$/,
    expected: /'[)\]}]'|end of the statement/,
    code: codes.statementAsValue,
    message: "an assignment is a statement, and gives no value",
    help: "assign in a statement of its own, or compare with '=='",
  },
  {
    after: /^as\b/,
    code: codes.foreignOperator,
    message: "Mux has no casts",
    help: "convert with '.to_int()', '.to_float()' or '.to_string()'",
  },
  {
    after: /^is\b/,
    within: ["statement", "condition"],
    code: codes.foreignOperator,
    message: "'is' only states interfaces and bounds",
    help: "compare with '==', test an optional with '.is_none()' or '.is_some()', or use 'match'",
  },
];

export const expressions: readonly HintRule[] = [
  {
    before: /\bvec$/,
    after: /^!/,
    code: codes.foreignExpression,
    message: "Mux has no macros",
    help: "a list is written '[1, 2, 3]'",
  },
  {
    before: /\w$/,
    after: /^![([]/,
    code: codes.foreignExpression,
    message: "Mux has no macros",
    help: `call a function, and join text with '+': print("total: " + count.to_string())`,
  },
  {
    after: /^!(?![\w(=])/,
    before: /[\w)\]]$/,
    code: codes.foreignOperator,
    message: "'!' does not follow a value",
    help: "take the payload of an optional with '.value()' or 'match'",
  },
  {
    before: /\b([A-Z]\w*)(?:<.*>)?$/,
    after: /^\{/,
    expected: /end of|','|'\)'/,
    code: codes.foreignExpression,
    message: "Mux has no literals for objects",
    help: (name) =>
      `write 'auto object = ${name}.new()' and then set its fields, or give the class a 'common func' that does`,
  },
  {
    after: /^for\b/,
    expected: /'[)\]}]'/,
    before: /./,
    code: codes.foreignExpression,
    message: "Mux has no comprehensions",
    help: "use 'items.map(…)' and 'items.filter(…)', or call 'push_back' in a 'for' loop",
  },
  {
    after: /^;\s*(\w+)\]/,
    code: codes.foreignExpression,
    message: "Mux has no '[item; count]'",
    help: (count) => `write '[item].repeat(${count})'`,
  },
  {
    before: /^(print|assert|panic|echo|puts)$/,
    code: codes.foreignExpression,
    after: /^["\w]/,
    message: "a call needs parentheses",
    help: (name) => `write '${name}(…)'`,
  },
  {
    expected: /two parts/,
    before: /,$/,
    code: codes.foreignExpression,
    message: "a tuple has exactly two parts",
    help: "for more, declare a class, or nest tuples: '(a, (b, c))'",
  },
  {
    before: /(?:^|[^\w)\]>])\($/,
    after: /^\)/,
    code: codes.foreignExpression,
    message: "'()' is not a value",
    help: "a result without a payload is 'ok()', and a function without a result 'returns void'",
  },
];
