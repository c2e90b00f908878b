// Mistakes in naming things, and in declaring them.
import { type Explanations, explained } from "./explanation.ts";

export const NAMES: Explanations = {
  E0300: explained(
    "Nothing of this name is in scope. It may be misspelt, declared in a block that has ended, or in a module " +
      "that is not imported.",
    "print(sqrt(2.0).to_string())",
    `import std.math.sqrt
print(sqrt(2.0).to_string())`,
  ),
  E0301: explained(
    "No type of this name is in scope. The built-in ones are int, float, bool, char, string, list, map, set, " +
      "tuple, optional and result.",
    "Vec<int> scores = []",
    "list<int> scores = []",
  ),
  E0302: explained(
    "The value's type has no field, method or variant of this name.",
    `auto scores = [1, 2]
scores.append(3)`,
    `auto scores = [1, 2]
scores.push_back(3)`,
  ),
  E0303: explained(
    "The module exists, but has nothing of this name.",
    "import std.math.(sine)",
    "import std.math.(sin)",
  ),
  E0304: explained(
    "A name can be declared only once in a scope. Assign to the variable instead, or choose another name.",
    `auto count = 1
auto count = 2`,
    `auto count = 1
count = 2`,
  ),
  E0305: explained(
    "A variable is visible only below its declaration. Functions and types are visible throughout their file.",
    `print(greeting)
auto greeting = "hello"`,
    `auto greeting = "hello"
print(greeting)`,
  ),
  E0306: explained(
    "A named function inside another cannot use the outer one's variables or type parameters. A lambda can.",
    `func main() returns void {
    auto name = "Ada"
    func greet() returns void { print(name) }
    greet()
}`,
    `func main() returns void {
    auto name = "Ada"
    auto greet = func() returns void { print(name) }
    greet()
}`,
  ),
  E0307: explained(
    "A value is needed here, and this names something else: a method that is not called, a type, a module or " + "'_'.",
    "auto count = [1, 2].size",
    "auto count = [1, 2].size()",
  ),
  E0308: explained(
    "A type is needed here, and this names something else. An interface is a bound on types; 'dyn<I>' is the " +
      "type of any object that implements it.",
    `interface Shape { func area() returns float }
list<Shape> shapes = []`,
    `interface Shape { func area() returns float }
list<dyn<Shape>> shapes = []`,
  ),
  E0309: explained(
    "Several enums have a variant of this name, and nothing says which is meant. Name the enum, or declare the " +
      "type.",
    `enum Light { Red, Green }
enum Wine { Red, White }
auto choice = Red`,
    `enum Light { Red, Green }
enum Wine { Red, White }
auto choice = Wine.Red`,
  ),
  E0310: explained(
    "'optional' and 'result' may be declared only as they are built in. Give a different type a different name.",
    "enum optional<T> { Nothing, Just(T) }",
    "enum Maybe<T> { Nothing, Just(T) }",
  ),
  E0500: explained(
    "A generic type or function is given more or fewer type arguments than it has parameters.",
    "map<string> ages = {:}",
    "map<string, int> ages = {:}",
  ),
  E0501: explained(
    "The type does not meet a bound: one that is declared, or one that the code implies, as a map does of its " +
      "keys. A class meets a bound by declaring it with 'is' and supplying its methods.",
    `class Point { int x }
set<Point> seen = {}`,
    `class Point is Hashable {
    int x
    func hash() returns int { return self.x }
    func eq(Point other) returns bool { return self.x == other.x }
}
set<Point> seen = {}`,
  ),
  E0502: explained(
    "Only an interface can follow 'is', or stand in 'dyn<…>'. Classes do not inherit; one can hold another as a " +
      "field.",
    `class Animal { string name }
class Dog is Animal { string name }`,
    `interface Animal { string name }
class Dog is Animal { string name }`,
  ),
  E0503: explained(
    "A class must declare every field and method of its interfaces.",
    `interface Shape { func area() returns float }
class Dot is Shape { }`,
    `interface Shape { func area() returns float }
class Dot is Shape { func area() returns float { return 0.0 } }`,
  ),
  E0504: explained(
    "A member must have exactly the type that the interface gives it.",
    `interface Shape { func area() returns float }
class Dot is Shape { func area() returns int { return 0 } }`,
    `interface Shape { func area() returns float }
class Dot is Shape { func area() returns float { return 0.0 } }`,
  ),
  E0505: explained(
    "An interface cannot be 'dyn' if it has a generic method, or one that takes 'Self': two objects behind it " +
      "may be of different classes. Use it as a bound instead.",
    "func same(dyn<Equatable> a, dyn<Equatable> b) returns bool { return true }",
    "func same<T is Equatable>(T a, T b) returns bool { return a == b }",
  ),
  E0506: explained(
    "Generic code is compiled once for each set of type arguments, and this code asks for ever larger ones.",
    `func depth<T>(T value, int n) returns int {
    return if n == 0 { 0 } else { 1 + depth([value], n - 1) }
}`,
    `func depth<T>(T value, int n) returns int {
    return if n == 0 { 0 } else { 1 + depth(value, n - 1) }
}`,
  ),
  E0507: explained(
    "An object holds its fields as values, so one that held its own class would never end. Go through an " +
      "optional, a collection or an enum.",
    "class Node { Node next }",
    "class Node { optional<Node> next }",
  ),
  E0508: explained(
    "A class or an interface cannot have this member. No method is named 'new', a const field needs a value, " +
      "and an interface has no defaults, bodies or 'common' methods.",
    `class Point {
    common func new() returns int { return 0 }
}`,
    `class Point {
    common func origin() returns int { return 0 }
}`,
  ),
  E0509: explained(
    "Parameters with defaults come last, and a lambda's parameters have none.",
    "func pad(int width = 8, string text) returns string { return text.pad_left(width) }",
    "func pad(string text, int width = 8) returns string { return text.pad_left(width) }",
  ),
  E0520: explained(
    "JavaScript supplies the body of an 'extern' function, so the function cannot be generic, and its types must be " +
      "able to cross: no reference, no 'dyn', and no class of the standard library that has private parts.",
    "extern func bump(&int counter) returns void",
    "extern func bumped(int counter) returns int",
  ),
};
