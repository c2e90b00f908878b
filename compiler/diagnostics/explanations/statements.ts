// Mistakes in control flow, changes and patterns, and the warnings.
import { type Explanations, explained } from "./explanation.ts";

export const STATEMENTS: Explanations = {
  E0600: explained(
    "A function that returns a value must do so on every path. Its last expression is not returned by itself.",
    "func double(int n) returns int { n * 2 }",
    "func double(int n) returns int { return n * 2 }",
  ),
  E0601: explained(
    "'return' has a value exactly when its function has a result.",
    "func half(int n) returns void { return n / 2 }",
    "func half(int n) returns int { return n / 2 }",
  ),
  E0602: explained(
    "'break' and 'continue' stand only in a loop, and 'return' only in a function. None of them reaches out of " +
      "a lambda.",
    'if read_line() == "" { return }',
    `func main() returns void {
    if read_line() == "" { return }
}`,
  ),
  E0603: explained(
    "A variable that is declared without a value must be assigned on every path before it is read.",
    `func sign(int n) returns int {
    int result
    if n < 0 { result = -1 }
    return result
}`,
    `func sign(int n) returns int {
    int result
    if n < 0 { result = -1 } else { result = 1 }
    return result
}`,
  ),
  E0700: explained(
    "Only a place can be assigned: a variable, '*reference', or a field or an index of a place. A string never " +
      "changes; make a new one.",
    `auto word = "cat"
word[0] = 'b'`,
    `auto word = "cat"
word = "b" + word[1:]`,
  ),
  E0701: explained(
    "Nothing that is reached through a 'const' may change, whether by assignment, by '&' or by a method that " +
      "changes its object. Change a copy, or leave out 'const'.",
    `const primes = [2, 3]
primes.push_back(5)`,
    `auto primes = [2, 3]
primes.push_back(5)`,
  ),
  E0702: explained(
    "A write through a reference could not be checked, so '&' cannot name a field that a 'where' constrains. " +
      "Assign the field instead.",
    `class Tank { int level where { level >= 0 } }
auto tank = Tank.new()
auto level = &tank.level
*level = 5`,
    `class Tank { int level where { level >= 0 } }
auto tank = Tank.new()
tank.level = 5`,
  ),
  E0703: explained(
    "The literals here are sure to break a 'where' constraint, so the program would panic.",
    `func share(int people) where { people > 0 } returns int { return 12 / people }
auto each = share(0)`,
    `func share(int people) where { people > 0 } returns int { return 12 / people }
auto each = share(4)`,
  ),
  E0800: explained(
    "A 'match' needs an arm for every value. Arms with guards do not count towards that; '_' takes all that is " +
      "left.",
    `match [1].get(0) {
    some(n) { print(n.to_string()) }
}`,
    `match [1].get(0) {
    some(n) { print(n.to_string()) }
    none { print("empty") }
}`,
  ),
  E0801: explained(
    "The pattern could never fit a value of this type, or has the wrong number of parts.",
    `match [1, 2] {
    (a, b) { print((a + b).to_string()) }
    _ { }
}`,
    `match [1, 2] {
    [a, b] { print((a + b).to_string()) }
    _ { }
}`,
  ),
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
    "Parameters, loop variables and pattern bindings are copies, and this one is changed and never read again. " +
      "To change the original, take a reference to it.",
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
  W0900: explained(
    "With 'muxc build --lib', a function is left out of the library if JavaScript could not call it: it is " +
      "generic, or one of its types cannot cross. A name that starts with '_' is left out without a warning.",
    `func first<T>(list<T> items) returns T { return items[0] }
func first_score(list<int> scores) returns int { return first(scores) }`,
    `func _first<T>(list<T> items) returns T { return items[0] }
func first_score(list<int> scores) returns int { return _first(scores) }`,
  ),
  W0901: explained(
    "With 'muxc build --lib', the entry file's functions are the library, and this file has none that can be " +
      "exported.",
    'print("hello")',
    'func greet() returns void { print("hello") }',
  ),
};
