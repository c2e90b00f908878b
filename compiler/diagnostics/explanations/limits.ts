// Programs that go past what the compiler accepts. docs/reference/language.md lists the limits.
import { type Explanations, explained } from "./explanation.ts";

export const LIMITS: Explanations = {
  E0900: {
    about:
      "The compiler has failed, and the fault is its own. Please report the message, the program and the output " +
      "of 'muxc --version'. Building with -O0 may get round it meanwhile.",
  },
  E0901: explained(
    "The file has more bytes or tokens than the compiler reads. Split it into modules, or keep the data in a " +
      "file that the program reads.",
    "auto primes = [2, 3, 5, …]  // a million of them",
    `import std.io
auto primes = io.read_file("primes.txt").value().split(",")`,
  ),
  E0902: explained(
    "Blocks, brackets, types, patterns or imports lie too deeply inside one another. Give the inner parts " + "names.",
    "auto total = ((((… 1 …))))  // 300 deep",
    `auto inner = 1
auto total = (inner + 1) * 2`,
  ),
  E0903: explained(
    "One expression has too many operators, or calls and indexes, in a row. Split it into statements, or use a " +
      "loop.",
    "auto total = 1 + 1 + …  // 20,000 terms",
    `auto total = 0
for _ in range(0, 20_000) { total += 1 }`,
  ),
  E0904: explained(
    "The file has so many syntax errors that the rest of it was not read. It may be in another language. Fix " +
      "the first errors, and check again.",
    `let a = 1
let b = 2
…  // 200 such lines`,
    `auto a = 1
auto b = 2`,
  ),
  E0905: explained(
    "One function, or a file's top level, has more variables or more code than a WebAssembly function can hold. " +
      "Split it, or keep its data in lists.",
    `func main() returns void {
    auto a = 1
    auto b = 2
    …  // 4,000 variables
}`,
    `func main() returns void {
    auto all = range(1, 4001)
}`,
  ),
  E0910: explained(
    "Testing this match's patterns would take too large a tree of decisions, as when many arms each look at " +
      "different parts of a wide value. Split it, or use guards.",
    `match flags {
    [true, _, _, …] { }
    [_, true, _, …] { }
    …
}`,
    `match [true, false] {
    flags if flags[0] { }
    flags if flags[1] { }
    _ { }
}`,
  ),
  E0911: explained(
    "The type of this value has too many parts, usually because it doubles again and again. Declare a class or " +
      "an enum for some of them.",
    `auto a = (1, 1)
auto b = (a, a)
auto c = (b, b)
…`,
    `enum Tree { Leaf(int), Pair(Tree, Tree) }
auto a = Pair(Leaf(1), Leaf(1))
auto b = Pair(a, a)`,
  ),
  E0912: explained(
    "Calls lie too deeply inside one another, counting each link of a chain. Put some of the results in " +
      "variables.",
    'auto text = "a".replace("a", "b".trim().trim()…).trim().trim()…',
    `auto inner = "b".trim()
auto text = "a".replace("a", inner).trim()`,
  ),
};
