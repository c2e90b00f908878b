import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { shareOut } from "../../compiler/cli/profile/shares.ts";
import { muxc } from "../support/muxc.ts";
import { scratchFolder } from "../support/scratch.ts";

test("--profile names Mux functions, inlined ones too, and copies, even when the program is stopped", async () => {
  const cwd = scratchFolder({
    "spin.mux": `func step(int n) returns int { return (n * 31 + 7) % 1000003 }
class Top {
    int drift = 1
    common func spin(int n) returns void { while n >= 0 { n = step(n) + Top.new().drift } }
}
func main() returns void {
    print("started")
    auto counts = [read_line().length().shift_left(32)]
    auto first = counts
    counts[0] = 1
    Top.spin(counts[0] + first[0])
}`,
  });
  const { status, stdout, stderr } = await muxc(["run", "--profile", "--timeout", "1s", "spin.mux"], { cwd });
  expect([status, stdout]).toEqual([124, "started\n"]);
  expect(stderr).toMatch(/% .* Top\.spin {2}spin\.mux:4, with step inlined\n/);
  expect(stderr).toMatch(/% .* main {2}spin\.mux:6\n/);
  expect(stderr).toContain("\ncopied  8 B  once  spin.mux:10  still held by first (line 9)\n");
  const { nodes, samples } = JSON.parse(fs.readFileSync(path.join(cwd, "spin.cpuprofile"), "utf8"));
  const spin = nodes.find(({ id, callFrame }) => callFrame.functionName === "Top.spin" && samples.includes(id));
  expect(spin.callFrame).toMatchObject({ url: expect.stringMatching(/^file:.*spin\.mux$/), lineNumber: 3 });
});

test("time in the stdlib and the host goes to the caller, and recursion counts once", () => {
  const functions = [
    { name: "main", place: { file: "a.mux", line: 1, column: 1 }, inlined: [] },
    { name: "walk", place: { file: "a.mux", line: 5, column: 1 }, inlined: [] },
    { name: "put", inlined: [] },
    { name: "allocate", inlined: [] },
  ];
  const stack = ["(root)", "f0", "f1", "f1", "f2", "f3", "fd_write"];
  const nodes = stack.map((functionName, id) => ({
    id,
    callFrame: {
      functionName,
      url: /^f\d/.test(functionName) ? "wasm://m" : "",
      scriptId: "",
      lineNumber: 0,
      columnNumber: 0,
    },
    children: id + 1 < stack.length ? [id + 1] : [],
  }));
  const profile = { nodes, startTime: 0, endTime: 0, samples: [0, 1, 3, 6, 0], timeDeltas: [0, 999, 10, 20, 40] };
  expect(shareOut(profile, functions)).toMatchObject({
    samples: 3,
    microseconds: 70,
    shares: [
      { name: "walk", self: 60, total: 60, stdlib: new Map([["put", 40]]) },
      { name: "main", self: 10, total: 70, stdlib: new Map() },
    ],
  });
});

test("the runs of a file's tests make one profile", async () => {
  const cwd = scratchFolder({
    "t.mux": `func left(int n) returns void { while n >= 0 { n = (n * 31 + 7) % 1000003 } }
func right(int n) returns void { while n >= 0 { n = (n * 37 + 5) % 1000003 } }
test "one" { left(read_line().length()) }
test "two" { right(read_line().length()) }`,
  });
  const { stderr } = await muxc(["test", "-O0", "--profile", "--timeout", "300ms", "t.mux"], { cwd });
  expect(stderr).toMatch(/% .* left {2}t\.mux:1\n/);
  expect(stderr).toMatch(/% .* right {2}t\.mux:2\n/);
  const { nodes, samples } = JSON.parse(fs.readFileSync(path.join(cwd, "t.cpuprofile"), "utf8"));
  const ids = nodes.map(({ id }) => id);
  expect(nodes.flatMap(({ children = [] }) => children).sort()).toEqual(ids.slice(1).sort());
  expect(ids).toEqual(expect.arrayContaining([...new Set(samples)]));
});
