// Mistakes in the types of expressions.
import { type Explanations, explained } from "./explanation.ts";

export const EXPRESSIONS: Explanations = {
  E0400: explained(
    "The value is not of the type that is expected here. Nothing converts by itself, not even an int to a float " +
      "or to a string.",
    "print(42)",
    "print(42.to_string())",
  ),
  E0401: explained(
    "The operator does not apply to values of this type.",
    "auto both = true + false",
    "auto both = true && false",
  ),
  E0402: explained(
    "The call has more or fewer arguments than the function has parameters.",
    "for n in range(3) { print(n.to_string()) }",
    "for n in range(0, 3) { print(n.to_string()) }",
  ),
  E0403: explained(
    "Only functions, closures and variants with a payload can be called. An object is made by '.new()', and a " +
      "value is converted by a method such as '.to_int()'.",
    "auto whole = int(2.5)",
    "auto whole = 2.5.to_int()",
  ),
  E0404: explained(
    "Nothing here says what the type is. State it in the declaration, or give type arguments.",
    "auto names = []",
    "list<string> names = []",
  ),
  E0405: explained(
    "A value is needed here, and this gives none: it returns 'void', or always leaves.",
    `auto scores = [3, 1]
auto ordered = scores.sort()`,
    `auto scores = [3, 1]
auto ordered = scores.sorted()`,
  ),
  E0406: explained(
    "Only lists, maps, strings and Json can be indexed, and only lists and strings sliced.",
    'auto first = (1, "one")[0]',
    'auto first = (1, "one").left',
  ),
  E0407: explained(
    "'for' walks a list, a string, a set or a map.",
    "for n in 3 { print(n.to_string()) }",
    "for n in range(0, 3) { print(n.to_string()) }",
  ),
  E0408: explained(
    "'use' takes an optional or a result, and returns its 'none' or 'err' from the enclosing function, whose " +
      "result must be able to hold that.",
    "func parse(string text) returns int { return use text.to_int() }",
    "func parse(string text) returns result<int, string> { return ok(use text.to_int()) }",
  ),
  E0409: explained(
    "Dividing an int by the literal 0 would always panic.",
    "auto share = 10 / 0",
    "auto share = 10 / 2",
  ),
  E0410: explained(
    "An 'if' or a 'match' that gives a value must give one on every path: each branch holds one expression or " +
      "leaves, and an 'if' has an 'else'.",
    "auto sign = if 1 < 0 { -1 }",
    "auto sign = if 1 < 0 { -1 } else { 1 }",
  ),
  E0411: explained(
    "This type has no '.new()'. Write a literal or a variant, or call the function that makes one.",
    `enum Light { Red, Green }
auto light = Light.new()`,
    `enum Light { Red, Green }
auto light = Light.Red`,
  ),
  E0412: explained(
    "The value cannot become Json, which holds ints, floats, bools, strings, and lists and string-keyed maps of " +
      "those. A map literal whose values differ in type is a map of Json.",
    'auto person = {"name": "Ada", "initial": \'A\'}',
    'auto person = {"name": "Ada", "initial": \'A\'.to_string()}',
  ),
  E0413: explained(
    "A class can be read from JSON or CSV only if each of its fields has a type that the format can hold.",
    `import std.data.json
class Job { func() returns void work }
auto job = Job.from_json("{}")`,
    `import std.data.json
class Job { string name }
auto job = Job.from_json("{}")`,
  ),
  E0414: explained(
    "There are no references to references. Pass the reference that you have.",
    `auto count = 0
auto first = &count
auto second = &first`,
    `auto count = 0
auto first = &count
auto second = first`,
  ),
  E0415: explained(
    "An ordinary method is called on an object, and a 'common' method on its class.",
    `class Dog { func speak() returns void { print("woof") } }
Dog.speak()`,
    `class Dog { func speak() returns void { print("woof") } }
Dog.new().speak()`,
  ),
};
