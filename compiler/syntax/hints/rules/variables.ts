import { syntaxCodes as codes } from "../../codes.ts";
import { declarationFor, typeFor } from "../rewrite.ts";
import type { HintRule } from "./rule.ts";

const TYPE_FIRST = "in Mux the type comes before the name";

export const variables: readonly HintRule[] = [
  {
    before: /(\w+)$/,
    after: /^:=/,
    code: codes.foreignVariable,
    message: "Mux has no ':='",
    help: (name) => `declare a variable with 'auto ${name} = …'`,
  },
  {
    after: /^:$/,
    expected: /'\{'|returns/,
    code: codes.foreignControlFlow,
    message: "a block stands between braces, not after ':'",
    help: "write '{' here, and '}' after the block's last line",
  },
  {
    before: /\b(?:int|float|bool|char|string|[A-Z]\w*)$/,
    after: /^\?(?![.?])/,
    code: codes.foreignType,
    message: "Mux has no '?' types",
    help: "write 'optional<int>'",
  },
  {
    before: /(\w+)\[?$/,
    after: /^\[?\](?!\w)/,
    expected: /index|name|'\{'|'>'|end of/,
    code: codes.foreignType,
    message: "empty '[]' is neither an index nor a type",
    help: (name) =>
      `a list's type is 'list<${/^(?:int|float|bool|char|string|[A-Z]\w*)$/.test(name) ? name : "int"}>', and an item is 'items[0]'`,
  },
  {
    before: /\[\w*\]$|\b(?:list|map|set|dict|tuple|List|Dict)(?:\[.*\])?$/,
    after: /^[\w[]/,
    expected: /name|'\{'|end of/,
    code: codes.foreignType,
    message: "type arguments stand between '<' and '>'",
    help: `write 'list<int> items = [1, 2]' or 'map<string, int> ages = {"Ada": 36}'`,
  },
  {
    after: /^\[\](\w+)/,
    expected: /type|name|parameter/,
    code: codes.foreignType,
    message: "a list's type is not written with '[]'",
    help: (item) => `write 'list<${typeFor(item)}>', before the name`,
  },
  {
    before: /(?:^(const )|^|^auto |[(,]\s*)(\w+)$/,
    after: /^:(?!:)\s*([A-Za-z&[].*)/,
    expected: /name|'='|end of the statement/,
    code: codes.foreignVariable,
    message: TYPE_FIRST,
    help: (keyword, name, type) => `write ${declarationFor(`${name}: ${type.replace(/[,)][^>\]]*$/, "")}`, keyword)}`,
  },
  {
    within: ["variant"],
    before: /(\w+)$/,
    after: /^:(.*)/,
    code: codes.foreignVariable,
    message: TYPE_FIRST,
    help: (name, type) => `write '${typeFor(type)} ${name}'`,
  },
  {
    within: ["statement"],
    before: /^(?:auto|const)$/,
    after: /^[([{]/,
    code: codes.foreignVariable,
    message: "a declaration has one name",
    help: "name the whole value, and then read its parts: 'pair.left', 'items[0]'",
  },
  {
    within: ["statement"],
    before: /^return\b/,
    after: /^,/,
    expected: /end of/,
    code: codes.foreignExpression,
    message: "a function returns one value",
    help: "return a tuple, '(a, b)', or a result: 'ok(value)' or 'err(reason)'",
  },
  {
    within: ["statement"],
    after: /^,/,
    expected: /end of|'='/,
    code: codes.foreignVariable,
    message: "a statement declares or assigns one variable",
    help: "write a statement for each; a tuple's parts are '.left' and '.right'",
  },
];
