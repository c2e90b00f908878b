// Code that runs, but probably not as it was meant to.
import { type Explanations, explained } from "./explanation.ts";

export const WARNINGS: Explanations = {
  W0300: explained(
    "A 'match' takes the first arm that fits, and the arms above this one leave it nothing.",
    `match 1 {
    _ { print("other") }
    0 { print("zero") }
}`,
    `match 1 {
    0 { print("zero") }
    _ { print("other") }
}`,
  ),
  W0301: explained(
    "Parameters, loop variables, pattern bindings and variables hold copies, and this one is changed and never " +
      "read again. To change the original, take a reference to it.",
    "func add(list<int> items) returns void { items.push_back(1) }",
    "func add(&list<int> items) returns void { items.push_back(1) }",
  ),
  W0302: explained(
    "A name in a pattern that is neither a variant nor a constant binds whatever comes. This one looks like a " +
      "misspelt variant.",
    `enum Light { Red, Green }
match Light.Red {
    Red { print("stop") }
    Gren { print("go") }
}`,
    `enum Light { Red, Green }
match Light.Red {
    Red { print("stop") }
    Green { print("go") }
}`,
  ),
  W0303: explained(
    "Only 'func main() returns void' is run when the program starts. Arguments and the exit status are in " +
      "std.env.",
    "func main() returns int { return 0 }",
    "func main() returns void { }",
  ),
  W0304: explained(
    "A call that gives a result may have failed, and this statement drops the only sign of that. Match on it, pass " +
      "it on with 'use', stop the program with '.value()', or write '_ =' before it to say that failure does not matter.",
    `import std.io
io.write_file("notes.txt", "milk")`,
    `import std.io
match io.write_file("notes.txt", "milk") {
    ok(_) { }
    err(reason) { print(reason) }
}`,
  ),
  W0305: explained(
    "This statement computes a value and drops it. An expression ends with its line, so a line that starts with " +
      "'-', '*', '&', '(' or '[' does not continue the one above. Methods such as 'trim' and 'sorted' give a new " +
      "value, and leave their receiver as it is.",
    `auto total = 20
    - 3`,
    `auto total = 20 -
    3`,
  ),
  W0306: explained(
    `Strings are not interpolated: join their parts with '+'. To keep such text on purpose, write its '$' as '\\u{24}'.`,
    `auto count = 3
print("\${count} left")`,
    `auto count = 3
print(count.to_string() + " left")`,
  ),
  W0307: explained(
    "'.new()' checks a class's constraints against its defaults and zero values, and a call checks a function's " +
      "against the defaults that it uses. Here they are sure to fail.",
    `class Team { int size where { size > 0 } }
auto team = Team.new()`,
    `class Team { int size = 1 where { size > 0 } }
auto team = Team.new()`,
  ),
  W0308: explained(
    "The list, string or map is written out, nothing changes it, and it lacks this index or key, so the lookup " +
      "would panic. Indexes count from 0.",
    `auto podium = ["gold", "silver", "bronze"]
print(podium[3])`,
    `auto podium = ["gold", "silver", "bronze"]
print(podium[2])`,
  ),
  W0309: explained(
    "The program uses a name that Mux 0.14 added, so it is built with that edition of the library. It would also " +
      "pass as 0.10, where this function has the same types but behaves differently. Say which you mean with " +
      `'--edition 0.14', or with "edition": "0.14" in mux-project.json. A program that only one edition accepts needs neither.`,
    `import std.data.json
print(json.parse(b"[1.50]".to_utf8_lossy()).is_ok().to_string())`,
    `import std.data.json
bytes saved = "[1.50]".to_bytes()
print(json.parse(saved.to_utf8_lossy()).is_ok().to_string())`,
  ),
  W0900: explained(
    "With 'muxc build --lib', a function is left out of the library if JavaScript could not call it: it is " +
      "generic, or one of its types cannot cross. A name that starts with '_' is left out without a warning.",
    `func first<T>(list<T> items) returns T { return items[0] }
func first_score(list<int> scores) returns int { return first(scores) }`,
    `func _first<T>(list<T> items) returns T { return items[0] }
func first_score(list<int> scores) returns int { return _first(scores) }`,
  ),
  W0901: explained(
    "With 'muxc build --lib', the entry file's functions and classes are the library, and this file has none " +
      "that can be exported.",
    'print("hello")',
    'func greet() returns void { print("hello") }',
  ),
  W0902: explained(
    "This function has more code than a WebAssembly function can hold, so the compiler does not read it. A " +
      "program builds only if it never uses the function. Split it, or keep its data in lists.",
    `func total(int x) returns int {
    x += 1 + 2 + …  // 200,000 terms, over many lines
    return x
}`,
    `func total(int x) returns int {
    for term in range(1, 200_001) { x += term }
    return x
}`,
  ),
};
