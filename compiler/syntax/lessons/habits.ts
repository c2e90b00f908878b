// Habits from other languages, known by the text on either side of the token that did not fit. The first match wins.
import type { Code } from "../../diagnostics/diagnostic.ts";
import { syntaxCodes as codes } from "../codes.ts";
import type { Place } from "./explain.ts";
import { declarationFor, typeFor } from "./rewrite.ts";

export interface Habit {
  readonly place?: readonly Place[];
  /** Matches the statement, or its last line, up to the token. */
  readonly before?: RegExp;
  /** Matches the rest of the line, from the token on. */
  readonly after?: RegExp;
  /** Matches what the grammar expected. */
  readonly expected?: RegExp;
  readonly code: Code;
  readonly message: string;
  /** A function gets the groups of `before` and then those of `after`. */
  readonly help: string | ((...groups: string[]) => string);
}

const TYPE_FIRST = "in Mux the type comes before the name";
const LAMBDA = "a lambda is written 'func(int x) returns int { return x + 1 }'";
const IMPORT = "write 'import std.math', 'import std.math.(sin, cos)', or 'import shapes' for your own shapes.mux";
const ARM = "an arm is a pattern and then a block: 'some(x) { … }'";
const CHOICE = "write 'if condition { a } else { b }', which is an expression";

const loops: readonly Habit[] = [
  {
    after: /^\.\.(?:=|\.|<)?\s*[\w(]/,
    before: /\bin\s+([\w.]+)$/,
    code: codes.foreignOperator,
    message: "Mux has no '..' ranges",
    help: (from) => `write 'range(${from}, end)', which stops before its end`,
  },
  {
    place: ["for"],
    after: /;/,
    before: /^(?!.*\bin\b)/,
    code: codes.foreignControlFlow,
    message: "Mux has no three-part 'for' loop",
    help: "count with 'for i in range(0, n) { … }', or write a 'while' loop",
  },
  {
    place: ["for"],
    before: /^for\s*(?:\w+)?$/,
    after: /^(?:,|\(\s*\w+\s*,)/,
    code: codes.foreignControlFlow,
    message: "a 'for' loop has one variable",
    help: "write 'for i in range(0, items.size())' for indexes, or 'for pair in table' and use 'pair.left' and 'pair.right'",
  },
  {
    place: ["for"],
    after: /^(?:\{|[<>!=]=?\s)/,
    expected: /name|'in'/,
    code: codes.foreignControlFlow,
    message: "a 'for' loop only walks through items",
    help: "loop on a condition with 'while condition { … }', or for ever with 'while true { … }'",
  },
  {
    place: ["for"],
    expected: /name|'in'/,
    after: /^(?:[(:]|const\b)|\b(?:of|in|range)\b|^\w+(?<!\bin)\s*[{.(]/,
    code: codes.foreignControlFlow,
    message: "this is not how a 'for' loop starts",
    help: "write 'for item in items { … }' or 'for i in range(0, n) { … }', without parentheses",
  },
];

const arms: readonly Habit[] = [
  {
    place: ["arm"],
    before: /^(?:case|default)\b/,
    code: codes.foreignPattern,
    message: "Mux has no 'case' or 'default'",
    help: `${ARM}; the pattern '_' matches anything`,
  },
  {
    place: ["arm"],
    after: /^else\b/,
    code: codes.foreignPattern,
    message: "a 'match' has no 'else'",
    help: "write '_ { … }'",
  },
  {
    place: ["arm"],
    after: /^(?:=>|->|:(?!:))/,
    code: codes.foreignPattern,
    message: "nothing stands between a pattern and its block",
    help: ARM,
  },
  {
    place: ["arm"],
    after: /^(?:\|\|?|,|or\b)/,
    expected: /^'\{'/,
    code: codes.foreignPattern,
    message: "an arm has only one pattern",
    help: "write an arm for each, or a guard: 'n if n == 1 || n == 2 { … }'",
  },
  {
    place: ["arm"],
    after: /^\.\.[.=]?\s*[\d'-]/,
    code: codes.foreignPattern,
    message: "Mux has no range patterns",
    help: "write a guard: 'n if n >= 1 && n <= 5 { … }'",
  },
  {
    place: ["arm"],
    after: /^(?:\.\.\.|\*)\w/,
    code: codes.foreignPattern,
    message: "the rest of a list is matched with '..'",
    help: "write '[first, ..rest]'",
  },
];

const declarations: readonly Habit[] = [
  {
    before: /^(?:import\b|use \w+$)/,
    expected: /module|end of the statement/,
    code: codes.foreignImport,
    message: "this is not how Mux imports a module",
    help: IMPORT,
  },
  {
    place: ["signature"],
    before: /\(\s*(?:&\s*)?(?:mut\s+)?(?:self|this)$/,
    code: codes.foreignFunction,
    message: "'self' is not written as a parameter",
    help: "leave it out: every method has a 'self', unless it is 'common'",
  },
  {
    place: ["signature", "statement"],
    before: /^func\s*\(\w+ (?:\*?\w+\)\s*\w*)?$/,
    after: /^(?:\*?\w+\)\s*)?\w*\(/,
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
    place: ["signature"],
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
    place: ["signature"],
    before: /^func \w+$/,
    after: /^\[/,
    code: codes.foreignType,
    message: "type parameters stand between '<' and '>'",
    help: "write 'func first<T>(list<T> items) returns T'",
  },
  {
    place: ["class"],
    after: /^(?:extends\b|implements\b|\(|:\s*\w)/,
    code: codes.foreignType,
    message: "a class lists its interfaces after 'is', and cannot inherit",
    help: "write 'class Circle is Shape { … }', where Shape is an interface",
  },
  {
    place: ["variant"],
    after: /^=/,
    code: codes.foreignType,
    message: "a variant has no number",
    help: "write a function that gives each variant's value with 'match'",
  },
  {
    place: ["variant"],
    after: /^\{/,
    code: codes.foreignType,
    message: "a variant's payload stands between parentheses",
    help: "write 'Circle(float radius)'",
  },
  {
    place: ["variant"],
    after: /^func\b/,
    code: codes.misplacedItem,
    message: "an enum cannot have methods",
    help: "write a function outside it that takes the enum as a parameter",
  },
  {
    place: ["member", "statement"],
    before: /^(?:[\w.]+(?:<.*>)? )?\w+$/,
    after: /^\(/,
    code: codes.foreignFunction,
    message: "a function or method starts with 'func'",
    help: "write 'func name(int a) returns int { … }'; for a constructor, write a 'common func' that calls '.new()'",
  },
  {
    place: ["member"],
    after: /^,/,
    code: codes.foreignType,
    message: "there are no commas between fields",
    help: "give each field its own type, and put it on its own line",
  },
  {
    place: ["member"],
    after: /^auto\b/,
    code: codes.foreignType,
    message: "a field needs its type",
    help: "write the type instead of 'auto', as in 'int count = 0'",
  },
  {
    place: ["signature"],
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

const variables: readonly Habit[] = [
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
    before: /(?:^|^const |^auto |[(,]\s*)(\w+)$/,
    after: /^:(?!:)\s*([A-Za-z&[].*)/,
    expected: /name|'='|end of the statement/,
    code: codes.foreignVariable,
    message: TYPE_FIRST,
    help: (name, type) => `write ${declarationFor(`${name}: ${type.replace(/[,)][^>\]]*$/, "")}`)}`,
  },
  {
    place: ["variant"],
    before: /(\w+)$/,
    after: /^:(.*)/,
    code: codes.foreignVariable,
    message: TYPE_FIRST,
    help: (name, type) => `write '${typeFor(type)} ${name}'`,
  },
  {
    place: ["statement"],
    before: /^(?:auto|const)$/,
    after: /^[([{]/,
    code: codes.foreignVariable,
    message: "a declaration has one name",
    help: "name the whole value, and then read its parts: 'pair.left', 'items[0]'",
  },
  {
    place: ["statement"],
    before: /^return\b/,
    after: /^,/,
    expected: /end of/,
    code: codes.foreignExpression,
    message: "a function returns one value",
    help: "return a tuple, '(a, b)', or a result: 'ok(value)' or 'err(reason)'",
  },
  {
    place: ["statement"],
    after: /^,/,
    expected: /end of|'='/,
    code: codes.foreignVariable,
    message: "a statement declares or assigns one variable",
    help: "write a statement for each; a tuple's parts are '.left' and '.right'",
  },
];

const operators: readonly Habit[] = [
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
    before: /(?:^|[\s(])(?:function|fn)\s*\([^()]*\)?$/,
    code: codes.foreignFunction,
    message: "a lambda starts with 'func'",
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
    place: ["condition"],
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
    help: "remove it",
  },
  {
    place: ["condition"],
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
    place: ["statement", "condition"],
    code: codes.foreignOperator,
    message: "'is' only states interfaces and bounds",
    help: "compare with '==', test an optional with '.is_none()' or '.is_some()', or use 'match'",
  },
];

const BIT_METHODS: Readonly<Record<string, string>> = {
  "&": "write 'a.bit_and(b)' for ints, or '&&' for bools",
  "|": "write 'a.bit_or(b)' for ints, or '||' for bools",
  "^": "write 'a.bit_xor(b)', or 'a ** b' for a power",
  "~": "write 'a.bit_not()'",
  "<<": "write 'a.shift_left(b)'",
};

const expressions: readonly Habit[] = [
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

export const habits: readonly Habit[] = [
  ...loops,
  ...arms,
  ...declarations,
  ...variables,
  ...operators,
  ...expressions,
];
