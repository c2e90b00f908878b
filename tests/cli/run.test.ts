import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { build } from "../support/mux.ts";
import { muxc, muxcPath, outcomeOf, startMuxc } from "../support/muxc.ts";
import { scratchFolder } from "../support/scratch.ts";

const SOURCE = `
import std.(datetime, env, io, net)

func depth(int n) returns int { return if n == 0 { 0 } else { (depth(n - 1) * 3 + 1) % 1000 } }

func ready() returns void { io.eprint("ready")  print("buffered") }

print("started")
match env.args()[0] {
    "echo" { print(env.args()[1:].to_string() + read_line())  env.exit(7) }
    "deep" { print(depth(1_000_000).to_string()) }
    "spin" { ready()  while true {} }
    "read" { ready()  read_line() }
    "accept" { ready()  TcpListener.bind("127.0.0.1:0").value().accept() }
    "sleep" { ready()  datetime.sleep(1000).value() }
    "from-pipe" { ready()  print(io.read_file(env.args()[1]).value()) }
    "to-pipe" { ready()  io.write_file(env.args()[1], "y".repeat(1_000_000)).value() }
    "flood" { while true { print("y") } }
    "hoard" { list<string> all = []  while true { all.push_back("x".repeat(1000)) } }
    _ { print([io.exists("data").is_ok(), TcpListener.bind("127.0.0.1:0").is_ok(), env.get("NO_COLOR").is_some()].to_string()) }
}`;
const cwd = scratchFolder({ "a.wasm": await build(SOURCE), "data/x": "" });

test("arguments, input and the exit status pass through", async () => {
  const outcome = await muxc(["run", "a.wasm", "--", "echo", "-O0", "é b"], { cwd, input: "typed\n" });
  expect(outcome).toEqual({ status: 7, stdout: "started\n[-O0, é b]typed\n", stderr: "" });
});

test("recursion goes a million calls deep", async () => {
  let expected = 0;
  for (let n = 0; n < 1e6; n++) expected = (expected * 3 + 1) % 1000;
  expect((await muxc(["run", "a.wasm", "deep"], { cwd })).stdout).toBe(`started\n${expected}\n`);
});

test.each(["spin", "read", "accept"])("Ctrl-C stops a program: %s", async (mode) => {
  const child = startMuxc(["run", "a.wasm", mode], { cwd });
  await once(child.stderr, "data");
  child.kill("SIGINT");
  expect(await outcomeOf(child)).toMatchObject({ status: "SIGINT", stderr: "" });
});

function namedPipe() {
  const pipe = path.join(scratchFolder(), "pipe");
  execFileSync("mkfifo", [pipe]);
  return pipe;
}

test("--timeout stops a program in any call, and keeps its output", async () => {
  // With both ends held open here, it is the read or the write that waits, and not the opening.
  const held = [namedPipe(), namedPipe()];
  const descriptors = held.map((pipe) => fs.openSync(pipe, "r+"));
  const waits = [
    ...["spin", "read", "accept", "sleep"].map((mode) => [mode]),
    ...["from-pipe", "to-pipe"].flatMap((mode, index) => [
      [mode, namedPipe()],
      [mode, held[index]],
    ]),
  ];
  const stopped = {
    status: 124,
    stdout: "started\nbuffered\n",
    stderr: "ready\nerror: the program timed out after 1 s and was stopped\n",
  };
  const outcomes = waits.map((args) => outcomeOf(startMuxc(["run", "--timeout", "1s", "a.wasm", ...args], { cwd })));
  expect(await Promise.all(outcomes)).toEqual(waits.map(() => stopped));
  for (const fd of descriptors) fs.closeSync(fd);
});

test("--timeout ends the command though nobody reads its output or its errors", async () => {
  const fd = fs.openSync(namedPipe(), "r+");
  const words = [muxcPath, "run", "--timeout", "300ms", "a.wasm", "flood"];
  const child = spawn(process.execPath, words, { cwd, stdio: ["ignore", fd, fd] });
  onTestFinished(() => void child.kill("SIGKILL"));
  fs.closeSync(fd);
  expect(await once(child, "exit")).toEqual([124, null]);
});

test.each(["", "é".repeat(100_000)])("under --timeout, a named pipe is read to its end: %#", async (text) => {
  const pipe = namedPipe();
  const outcome = muxc(["run", "--timeout", "1m", "a.wasm", "from-pipe", pipe], { cwd });
  await fs.promises.writeFile(pipe, text);
  expect(await outcome).toMatchObject({ status: 0, stdout: `started\nbuffered\n${text}\n` });
});

test("under --timeout, a write to a named pipe waits for its reader", async () => {
  const pipe = namedPipe();
  const child = startMuxc(["run", "--timeout", "1m", "a.wasm", "to-pipe", pipe], { cwd });
  const outcome = outcomeOf(child);
  await once(child.stderr, "data");
  expect((await fs.promises.readFile(pipe)).length).toBe(1_000_000);
  expect(await outcome).toMatchObject({ status: 0 });
});

test.each([[[]], [["--timeout", "1m"]]])("a closed pipe ends a program quietly %j", async (flags) => {
  const child = startMuxc(["run", ...flags, "a.wasm", "flood"], { cwd });
  child.stdout.once("data", () => child.stdout.destroy());
  expect(await outcomeOf(child)).toMatchObject({ status: 0, stderr: "" });
});

test("so does one that is closed while it is full, which resets it", async () => {
  const child = startMuxc(["run", "a.wasm", "flood"], { cwd });
  child.stdout.once("data", () => {
    child.stdout.pause();
    setTimeout(() => child.stdout.destroy(), 300);
  });
  expect(await outcomeOf(child)).toMatchObject({ status: 0, stderr: "" });
});

test("--max-memory makes a runaway program panic", async () => {
  const outcome = await muxc(["run", "--max-memory", "16M", "a.wasm", "hoard"], { cwd });
  expect(outcome).toEqual({ status: 1, stdout: "started\n", stderr: "panic: out of memory\n" });
});

test.each([
  [[], "[true, true, true]"],
  [["--sandbox"], "[false, false, false]"],
  [["--sandbox", "--allow-dir", "data"], "[true, false, false]"],
  [["--sandbox", "--allow-net"], "[false, true, false]"],
  [["--allow-env"], "[false, false, true]"],
])("grants: %j", async (flags, reached) => {
  expect((await muxc(["run", ...flags, "a.wasm", "reach"], { cwd })).stdout).toBe(`started\n${reached}\n`);
});
