import { expect, test } from "vitest";
import { askEverywhere } from "./everywhere.ts";

test.each([
  "",
  'import std.(math,\nclass A<T is { T x\n func f(int a = , returns { self.x. } }\nmatch A.new( { "😀 some(',
  "enum E { A(int n), }\nfor x in [E.A(1)] { match x { A(n) if { auto f = func(E e) returns int { n + ) } }",
])("every question at every offset of %j", (text) => {
  expect(askEverywhere(text)).toBeGreaterThan(0);
});
