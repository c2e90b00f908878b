import { once } from "node:events";
import { expect, test } from "vitest";
import { build } from "../support/mux.ts";
import { muxc, outcomeOf, startMuxc } from "../support/muxc.ts";
import { scratchFolder } from "../support/scratch.ts";

const SOURCE = `
import std.(env, io, net)

func depth(int n) returns int { return if n == 0 { 0 } else { (depth(n - 1) * 3 + 1) % 1000 } }

func ready() returns void { io.eprint("ready")  print("buffered") }

print("started")
match env.args()[0] {
    "echo" { print(env.args()[1:].to_string() + read_line())  env.exit(7) }
    "deep" { print(depth(1_000_000).to_string()) }
    "spin" { ready()  while true {} }
    "read" { ready()  read_line() }
    "accept" { ready()  TcpListener.bind("127.0.0.1:0").value().accept() }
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

test.each(["spin", "read", "accept"])("--timeout stops a program, and keeps its output: %s", async (mode) => {
  expect(await outcomeOf(startMuxc(["run", "--timeout", "500ms", "a.wasm", mode], { cwd }))).toEqual({
    status: 124,
    stdout: "started\nbuffered\n",
    stderr: "ready\nerror: the program timed out after 0.5 s and was stopped\n",
  });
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
