import { expect, test } from "vitest";
import { build } from "../support/mux.ts";
import { runScripted } from "../support/scripted-host.ts";

const TRY_AGAIN = 6;
const NO_SPACE = 51;
const BROKEN_PIPE = 64;

const dialogue = await build(`
print("one")
print("two")
auto answer = read_line()
print(answer)
assert(answer != "stop")`);

const failFirst = (error: number) => (call: number) => (call === 0 ? error : 0);

test("output is held back until the program reads or ends", async () => {
  const { calls } = await runScripted(dialogue, { stdin: "x\n" });
  expect(calls).toEqual(["write 8", "read 2", "write 2"]);
});

test("a terminal gets each line at once", async () => {
  const { calls } = await runScripted(dialogue, { stdin: "x\n", terminal: true });
  expect(calls).toEqual(["write 4", "write 4", "read 2", "write 2"]);
});

test("streams that move a byte at a time and are often not ready lose nothing", async () => {
  const errorAt = (call: number) => (call % 2 === 0 ? TRY_AGAIN : 0);
  const { stdout, calls } = await runScripted(dialogue, { stdin: "é😀\n", chunk: 1, errorAt });
  expect(stdout).toBe("one\ntwo\né😀\n");
  expect(new Set(calls)).toEqual(new Set(["poll write 1", "write 1", "poll read 0", "read 1"]));
});

test("lines of every size around that of the buffer arrive whole", async () => {
  const sizes = [16382, 0, 0, 16383, 16384, 1, 16385, 50000];
  const { stdout } = await runScripted(await build(`for size in [${sizes}] { print("x".repeat(size)) }`));
  expect(stdout.split("\n")).toEqual([...sizes.map((size) => "x".repeat(size)), ""]);
});

test("a closed pipe ends the program quietly", async () => {
  const outcome = await runScripted(dialogue, { errorAt: failFirst(BROKEN_PIPE) });
  expect(outcome).toMatchObject({ status: 0, stderr: "", calls: [] });
});

test("any other failure to write is reported", async () => {
  const outcome = await runScripted(dialogue, { errorAt: failFirst(NO_SPACE) });
  expect(outcome).toMatchObject({ status: 1, stderr: "panic: cannot write to standard output\n" });
});

test("a panic is reported even when the pipe has closed", async () => {
  const outcome = await runScripted(dialogue, { stdin: "stop\n", errorAt: (call) => (call === 2 ? BROKEN_PIPE : 0) });
  const stderr = "panic: assertion failed: assert condition was false\n--> main.mux:6:1\n";
  expect(outcome).toMatchObject({ status: 1, stderr });
});
