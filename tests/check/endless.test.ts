import { compile } from "mux-wasm";
import { expect, test } from "vitest";

test("a type that grows through its fields is refused where it grows", async () => {
  const { diagnostics } = await compile("class A<T> { optional<A<list<T>>> next }\nprint([A<int>.new()].to_string())");
  expect(diagnostics).toMatchObject([{ code: "E0506", line: 1, column: 23 }]);
});

test.each([
  ["a list's text", "return [item].to_string()"],
  ["an assertion's message", 'assert_none(some(item))  return ""'],
])("a 'to_string' that grows its type through %s in a generic function is refused", async (_, body) => {
  const source = `import std.assert.assert_none
    func show<U>(U item) returns string { ${body} }
    class A<T> { func to_string() returns string { return show(A<tuple<T, T>>.new()) } }
    print(A<int>.new().to_string())`;
  expect((await compile(source)).diagnostics).toMatchObject([{ code: "E0506", line: 2 }]);
});
