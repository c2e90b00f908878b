// Mistakes in control flow, changes and patterns.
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
};
