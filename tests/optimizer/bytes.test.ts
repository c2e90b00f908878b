import { expect, test } from "vitest";
import { generate } from "../../compiler/driver/backend.ts";
import { checked } from "./support.ts";

const build = (source: string) => generate(checked(source), { optimize: "speed", overflow: "panic" });

test("loops over a bytes are compiled as those over a list are", async () => {
  // The two types are written in the same columns, so that panics have the same places.
  const loops = (type: string, value: string) => `
    import std.bench.keep
    func scramble(
      ${type}
      data, int rounds) returns int {
      auto total = 0
      for _ in range(0, rounds) {
        for i in range(1, data.size()) {
          data[i] = data[i].wrapping_add(data[i - 1])
        }
        for item in data {
          total += item.to_int()
        }
      }
      return total
    }
    print(scramble(keep<${type}>(${value}),
      keep(5)).to_string())`;
  const [ofBytes, ofList] = [await build(loops("bytes", 'b"abc"')), await build(loops("list<byte>", "[97, 98, 99]"))];
  expect(ofBytes).toEqual(ofList);
});
