// Mistakes in the text of a file, and in finding the files that it imports.
import { type Explanations, explained } from "./explanation.ts";

export const SYNTAX: Explanations = {
  E0101: explained(
    "The file is not in an encoding that Mux reads: UTF-8, or UTF-16 with a byte-order mark. It was probably " +
      "saved in a legacy code page, or is not text at all. Save it again as UTF-8.",
    'print("caf…")  // with é as the one byte 0xE9',
    'print("café")',
  ),
  E0102: explained(
    "This character has no meaning outside strings and comments. Word processors and web pages often swap " +
      "quotes, dashes and spaces for look-alikes.",
    "print(“hello”)",
    'print("hello")',
  ),
  E0103: explained(
    "A string, a char or a /* comment */ is opened and never closed. Strings may span lines, so the missing " +
      "quote can be well above the place that is reported.",
    'print("hello)',
    'print("hello")',
  ),
  E0104: explained(
    "This is not a number as Mux writes them: 42, 1_000, 0xFF, 0b101, 1.5, .5 or 1e5. A number has no suffix, " +
      "and a point has digits after it.",
    "auto ratio = 1.",
    "auto ratio = 1.0",
  ),
  E0105: explained(
    "The number does not fit its type. An int lies between -9223372036854775808 and 9223372036854775807; a " +
      "float goes up to about 1.8e308.",
    "auto atoms = 100000000000000000000",
    "auto atoms = 1e20",
  ),
  E0106: explained(
    "Single quotes make a char, which is exactly one code point. Text goes in double quotes.",
    "print('hello')",
    'print("hello")',
  ),
  E0107: explained(
    "A backslash starts an escape, and the escapes are \\n, \\t, \\r, \\0, \\\\, \\', \\\" and \\u{HEX}. A 'bytes' " +
      "literal has \\xHH in place of the last, and needs it for every byte that is not ASCII.",
    'print("C:\\data")',
    'print("C:\\\\data")',
  ),
  E0108: explained(
    "Mux has one kind of string, in double quotes, and no interpolation. Join the parts with '+'.",
    `auto count = 3
print(f"{count} items")`,
    `auto count = 3
print(count.to_string() + " items")`,
  ),
  E0109: explained(
    "A comment starts with // and ends with its line, or stands between /* and */.",
    `# the answer
auto answer = 42`,
    `// the answer
auto answer = 42`,
  ),
  E0110: explained(
    "The grammar does not allow this token here. The message says what could stand in its place.",
    'if 1 < 2 print("yes")',
    'if 1 < 2 { print("yes") }',
  ),
  E0111: explained("A bracket or a brace is opened and never closed.", 'print("a".repeat(3)', 'print("a".repeat(3))'),
  E0112: explained("A closing bracket or brace has no opening one.", 'print("hello"))', 'print("hello")'),
  E0113: explained(
    "A statement ends with its line, or where the next one starts. There are no semicolons.",
    "auto count = 1;",
    "auto count = 1",
  ),
  E0114: explained(
    "A reserved word cannot be a name. They are: auto func returns return if else for while match const class " +
      "interface enum import is as in break continue true false common none.",
    'auto class = "economy"',
    'auto cabin = "economy"',
  ),
  E0115: explained(
    "Every function states its result after the word 'returns', even when that is 'void'.",
    'func greet() { print("hello") }',
    'func greet() returns void { print("hello") }',
  ),
  E0116: explained(
    "A constant needs its value where it is declared. So does an 'auto' variable, which takes its type from the " +
      "value.",
    "auto total",
    "auto total = 0",
  ),
  E0117: explained(
    "A line end closes an expression unless the line ends in an operator or a comma, a bracket is open, or the " +
      "next line starts with '.name'.",
    `auto total = 1
    + 2`,
    `auto total = 1 +
    2`,
  ),
  E0118: explained(
    "Assignment, '++' and '--' are statements, and give no value.",
    `auto count = 0
if count = 0 { print("none") }`,
    `auto count = 0
if count == 0 { print("none") }`,
  ),
  E0119: explained(
    "This is valid Mux, but not in this place.",
    "common func origin() returns int { return 0 }",
    "func origin() returns int { return 0 }",
  ),
  E0120: explained(
    "A variable is declared with its type, or with 'auto', before its name.",
    "let total = 0",
    "auto total = 0",
  ),
  E0121: explained(
    "A function is written 'func name(Type parameter, …) returns Type', with each type before its name.",
    "func double(int n) -> int { return n * 2 }",
    "func double(int n) returns int { return n * 2 }",
  ),
  E0122: explained(
    "This declares or names a type as another language does. Mux has 'class', 'enum' and 'interface', and every " +
      "declaration is public.",
    "struct Point { int x  int y }",
    "class Point { int x  int y }",
  ),
  E0123: explained(
    "This is another language's control flow. Mux has 'if', 'else if', 'while', 'for … in' and 'match', each " +
      "with its body in braces.",
    `auto n = 1
if n < 0 { print("below") } elif n > 0 { print("above") }`,
    `auto n = 1
if n < 0 { print("below") } else if n > 0 { print("above") }`,
  ),
  E0124: explained(
    "Mux does not have this operator. The help names the function or method that does its work.",
    "for n in 1..5 { print(n.to_string()) }",
    "for n in range(1, 5) { print(n.to_string()) }",
  ),
  E0125: explained(
    "This is another language's form of expression. The help gives the Mux way to write it.",
    `class Point { int x  int y }
auto origin = new Point()`,
    `class Point { int x  int y }
auto origin = Point.new()`,
  ),
  E0126: explained(
    "An import is 'import a.b', 'import a.b as c', 'import a.b.(x, y)' or 'import a.b.*'.",
    "from std.math import sqrt",
    "import std.math.sqrt",
  ),
  E0127: explained(
    "An arm of a 'match' is a pattern, an optional 'if' guard and a block, with nothing between them. Patterns " +
      "stand only in a 'match'.",
    `match 1 {
    0 => { print("zero") }
    _ { print("other") }
}`,
    `match 1 {
    0 { print("zero") }
    _ { print("other") }
}`,
  ),
  E0201: explained(
    "'import a.b' looks for a/b.mux beside the importing file, and then beside the entry file. The library's " +
      "modules are under 'std'.",
    "import math",
    "import std.math",
  ),
  E0202: explained(
    "Modules may not import one another in a circle, since each must start after those it imports. Move what " +
      "they share into a module of its own.",
    `import shapes
// shapes.mux
import colors
// colors.mux
import shapes`,
    `import shapes
// shapes.mux
import colors
// colors.mux
const int RED = 1`,
  ),
  E0203: explained(
    "The imported file exists but cannot be read. The message gives the system's reason, such as a lack of " +
      "permission.",
    `import shapes
// shapes.mux
…  // which you may not read`,
    `import shapes
// shapes.mux
const int SIDES = 4`,
  ),
};
