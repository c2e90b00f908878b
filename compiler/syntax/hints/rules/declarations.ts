import { syntaxCodes as codes } from "../../codes.ts";
import { selfParameter } from "../omissions.ts";
import { typeFor } from "../rewrite.ts";
import type { HintRule } from "./rule.ts";

const IMPORT = "write 'import std.math', 'import std.math.(sin, cos)', or 'import shapes' for your own shapes.mux";

export const declarations: readonly HintRule[] = [
  {
    before: /^(?:import\b|use \w+$)/,
    expected: /module|end of the statement/,
    code: codes.foreignImport,
    message: "this is not how Mux imports a module",
    help: IMPORT,
  },
  {
    within: ["signature"],
    before: /\(\s*&?(?:self|this)$/,
    ...selfParameter,
  },
  {
    within: ["signature", "statement"],
    before: /^func\s*\(\w+(?: \w+\))?$/,
    after: /^(?:\*?\w+\)\s*)?\w+\(/,
    code: codes.foreignFunction,
    message: "a method is declared inside its class",
    help: "move it between the braces of the class, as 'func name(…) returns …', and call the receiver 'self'",
  },
  {
    before: /\)$/,
    after: /^(?:->|:(?!\s*$))(.*)/,
    expected: /returns|end of the member/,
    code: codes.foreignFunction,
    message: "a function's result follows the word 'returns'",
    help: (type) => `write 'returns ${typeFor(type)}'`,
  },
  {
    before: /\)$/,
    after: /^(?:return\s+)?([\w[(&].*)/,
    expected: /returns|end of the member/,
    code: codes.missingReturns,
    message: "a function's result follows the word 'returns'",
    help: (type) =>
      type.startsWith("(") ? "for two values, write 'returns tuple<A, B>'" : `write 'returns ${typeFor(type)}'`,
  },
  {
    within: ["signature"],
    after: /^where\b/,
    code: codes.misplacedItem,
    message: "'where' stands before 'returns'",
    help: "write 'func half(int n) where { n > 0 } returns int'; a type's bound is '<T is Comparable>'",
  },
  {
    before: /<(?:\w+,\s*)*(\w+)$/,
    after: /^(?::|extends\b)\s*(\w+)/,
    expected: /'>'/,
    code: codes.foreignType,
    message: "a bound follows the word 'is'",
    help: (name, bound) => `write '<${name} is ${bound}>', with '&' between several bounds`,
  },
  {
    within: ["signature"],
    before: /^func \w+$/,
    after: /^\[/,
    code: codes.foreignType,
    message: "type parameters stand between '<' and '>'",
    help: "write 'func first<T>(list<T> items) returns T'",
  },
  {
    within: ["class"],
    after: /^(?:extends\b|implements\b|\(|:\s*\w)/,
    code: codes.foreignType,
    message: "a class lists its interfaces after 'is', and cannot inherit",
    help: "write 'class Circle is Shape { … }', where Shape is an interface",
  },
  {
    within: ["variant"],
    after: /^=/,
    code: codes.foreignType,
    message: "a variant has no number",
    help: "write a function that gives each variant's value with 'match'",
  },
  {
    within: ["variant"],
    after: /^\{/,
    code: codes.foreignType,
    message: "a variant's payload stands between parentheses",
    help: "write 'Circle(float radius)'",
  },
  {
    within: ["variant"],
    after: /^func\b/,
    code: codes.misplacedItem,
    message: "an enum cannot have methods",
    help: "write a function outside it that takes the enum as a parameter",
  },
  {
    within: ["member", "statement"],
    before: /^(?!auto\b|const\b)(?:[\w.]+(?:<.*>)? )?\w+$/,
    after: /^\(/,
    code: codes.foreignFunction,
    message: "a function or method starts with 'func'",
    help: "write 'func name(int a) returns int { … }'; for a constructor, write a 'common func' that calls '.new()'",
  },
  {
    within: ["member"],
    after: /^,/,
    code: codes.foreignType,
    message: "there are no commas between fields",
    help: "give each field its own type, and put it on its own line",
  },
  {
    within: ["member"],
    after: /^auto\b/,
    code: codes.foreignType,
    message: "a field needs its type",
    help: "write the type instead of 'auto', as in 'int count = 0'",
  },
  {
    within: ["signature"],
    after: /^(?:[,)=]|auto\b)/,
    expected: /parameter/,
    before: /[(,]\s*\w*$/,
    code: codes.foreignFunction,
    message: "a parameter needs both a type and a name",
    help: "write the type first, as in 'func add(int a, int b) returns int'",
  },
  {
    after: /^common\b/,
    expected: /statement/,
    code: codes.misplacedItem,
    message: "only a method can be 'common'",
    help: "leave it out, or move the function into a class",
  },
  { after: /^@/, code: codes.foreignFunction, message: "Mux has no decorators or attributes", help: "remove it" },
];
