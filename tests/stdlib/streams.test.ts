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

const echo = await build(
  `import std.io
  print(read_line())
  print(read_line())
  print(io.read_stdin().to_string())`,
  { checkHeap: true, optimize: "none" },
);

test.each([1, 3, 20_000])("marked input, UTF-16 too, is the same text when read %i bytes at a time", async (chunk) => {
  const rest = `\uFEFF${"😀語".repeat(chunk)}`;
  const marked = `\uFEFF42\r\né😀\u0A0A\r\n${rest}`;
  const little = Buffer.from(marked, "utf16le");
  for (const stdin of [Buffer.from(marked), little, Buffer.from(little).swap16()]) {
    const outcome = await runScripted(echo, { stdin, chunk });
    expect(outcome).toMatchObject({ stdout: `42\né😀\u0A0A\nOk(${rest})\n`, stderr: "" });
  }
});

test("input in another encoding gets one warning from read_line, and an err from read_stdin", async () => {
  expect(await runScripted(echo, { stdin: Buffer.from("é\nJosé\nAnna\nRenée", "latin1") })).toMatchObject({
    status: 0,
    stdout:
      "\uFFFD\nJos\uFFFD\nErr(Failed to read standard input: stream did not contain valid UTF-8 (at line 4; save it as UTF-8))\n",
    stderr: "warning: line 1 of standard input is not valid UTF-8, so some characters are lost; save it as UTF-8\n",
  });
});
