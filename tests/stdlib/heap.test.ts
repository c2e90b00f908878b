import { describe, expect, test } from "vitest";
import { build } from "../support/mux.ts";
import { runScripted } from "../support/scripted-host.ts";

const MEBIBYTE = 2 ** 20;

describe("the heap-checking build", async () => {
  const wasm = await build("import std.dsa.misuse\nmisuse.commit(read_line())", { checkHeap: true });

  test.each([
    "memory leak",
    "double free",
    "use after free",
    "free with the wrong size",
    "write past the end of a block",
  ])("catches: %s", async (fault) => {
    expect(await runScripted(wasm, { stdin: fault })).toMatchObject({ status: 1, stderr: `panic: ${fault}\n` });
  });

  test("passes a program that does no wrong", async () => {
    expect(await runScripted(wasm)).toMatchObject({ status: 0, stderr: "" });
  });
});

describe("memory use", async () => {
  const wasm = await build(`
import std.random
func descend(int depth) returns int {
    if depth == 0 { return 0 }
    auto text = depth.to_string().repeat(500_000)
    auto head = text[0:1000]
    return text.length() + descend(depth - 1) + head.index_of("9")
}
auto rounds = read_line().to_int().value()
match read_line() {
    "steady" {
        random.seed(1)
        auto texts = [""].repeat(1000)
        for _ in range(0, rounds) {
            texts[random.next_range(0, 1000)] = "x".repeat(random.next_range(0, 8000))
        }
    }
    "phases" {
        for round in range(1, rounds + 1) {
            auto texts = range(0, 100_000 / round).map(func(int n) returns string { return "x".repeat(round * 160) })
        }
    }
    "frames" { print(descend(rounds).to_string()) }
    "slices" {
        list<string> texts = []
        list<list<int>> lists = []
        for round in range(0, rounds) {
            auto text = "é".repeat(500_000)
            auto items = range(round, round + 125_000)
            auto middle = text[1000:2000]
            texts.push_back(if round % 2 == 0 { middle } else { middle[1:] })
            lists.push_back(items[100:200])
            while text.length() > 1000 { text = text[500:-500] }
            items.truncate(100)
            texts.push_back(text)
            lists.push_back(items)
        }
    }
    _ {
        list<int> items = []
        for n in range(0, rounds) { items.push_back(n) }
    }
}`);
  const peak = async (use: string, rounds: number) => {
    const { status, memorySize } = await runScripted(wasm, { stdin: `${rounds}\n${use}` });
    expect(status).toBe(0);
    return memorySize / MEBIBYTE;
  };

  test("stays near the 4 MiB that a steady loop keeps alive", async () => {
    expect(await peak("steady", 500_000)).toBeLessThan(6);
  });

  test("does not add up over phases that use blocks of different sizes", async () => {
    expect(await peak("phases", 8)).toBeLessThan(1.2 * (await peak("phases", 1)));
  });

  test("is not held up by short slices of 200 MiB that is otherwise dropped", async () => {
    expect(await peak("slices", 100)).toBeLessThan(8);
  });

  test("is not held up by a short slice in each frame of a recursion", async () => {
    expect(await peak("frames", 100)).toBeLessThan(8);
  });

  test("has no second copy of a list of 16 MiB that grows", async () => {
    expect(await peak("growth", 2 * MEBIBYTE)).toBeLessThan(16 * 1.6);
  });
});

test("a size that cannot be met is out of memory, even where computing it would wrap", async () => {
  const requests = [
    "[0].repeat(1.shift_left(60))",
    "[0, 0, 0, 0].repeat(1.shift_left(62))",
    "[0.0].repeat(1.shift_left(29))",
    "[true].repeat(4_290_000_000)",
    '"abcd".repeat(1.shift_left(62))',
    '"a".pad_left(9223372036854775807)',
    '["x".repeat(1_000_000)].repeat(5000).join("")',
    "range(-9223372036854775808, 9223372036854775807)",
  ];
  const arms = requests.map((request, index) => `"${index}" { print(${request}.to_string()) }`);
  const wasm = await build(`match read_line() { ${arms.join("\n")} _ {} }`);
  for (const [index, request] of requests.entries()) {
    const { stderr } = await runScripted(wasm, { stdin: `${index}` });
    expect(stderr, request).toBe("panic: out of memory\n");
  }
});
