import fs from "node:fs";
import path from "node:path";
import { WASI } from "node:wasi";
import { expect, test } from "vitest";
import { textFormatOf } from "../../compiler/wasm/text-format.ts";
import { build, runMux } from "../support/mux.ts";
import { muxc } from "../support/muxc.ts";
import { projectRoot, scratchFolder } from "../support/scratch.ts";

test("a deadlock says what each thread waits for", async () => {
  const source = `import std.sync
auto gate = Mutex.new()
auto shelf = RwLock.new()
auto bell = CondVar.new()
sync.spawn(func() returns void { gate.lock() })
shelf.read_lock()
for _ in range(0, 500) { sync.spawn(func() returns void { gate.lock() }) }
sync.spawn(func() returns void {
    auto own = Mutex.new()
    own.lock()
    sync.sleep(5)
    print("a sleeper puts it off")
    bell.wait(own)
})
sync.spawn(func() returns void { shelf.write_lock() }).value().join()`;
  expect(await runMux(source, {}, { optimize: "size" })).toMatchObject({
    status: 1,
    stdout: "a sleeper puts it off\n",
    stderr: `panic: deadlock
--> main.mux:15:1
the main thread waits for thread 503 to end, at main.mux:15:1
threads 2 to 501 wait for a Mutex held by thread 1, which has ended, at main.mux:7:59
thread 502 waits for a signal on a CondVar, at main.mux:13:5
thread 503 waits for the write lock of an RwLock held for reading by the main thread, at main.mux:15:34
`,
  });
});

test("10,000 paused threads fit in 20 MiB, under node:wasi alone", async () => {
  const output = path.join(scratchFolder(), "output");
  const wasm = await build(fs.readFileSync(path.join(projectRoot, "bench/threads/crowd.mux")));
  const wasi = new WASI({ version: "preview1", args: ["crowd", "10000"], stdout: fs.openSync(output, "w") });
  const { instance } = await WebAssembly.instantiate(wasm, wasi.getImportObject() as WebAssembly.Imports);
  expect(wasi.start(instance)).toBe(0);
  expect(fs.readFileSync(output, "utf8")).toMatch(/^10000 threads finished/);
  expect((instance.exports.memory as WebAssembly.Memory).buffer.byteLength).toBeLessThan(20 << 20);
  expect(Object.keys(instance.exports).sort()).toEqual(["_start", "memory", "mux_flush"]);
});

test("test blocks can spawn, and one that deadlocks fails alone", async () => {
  const source = `import std.sync
auto count = 0
test "joins" {
    sync.spawn(func() returns void { sync.sleep(1)  count++ }).value().join()
    assert(count == 1)
}
test "waits for ever" {
    auto gate = Mutex.new()
    gate.lock()
    sync.spawn(func() returns void { gate.lock() }).value().join()
}`;
  const { status, stdout } = await muxc(["test", "a.mux"], { cwd: scratchFolder({ "a.mux": source }) });
  expect(stdout).toContain("thread 1 waits for a Mutex held by the main thread");
  expect(stdout).toMatch(/1 passed/);
  expect(status).toBe(1);
});

/** The names of a module's functions. Those that can pause end in "~". */
async function functionsOf(source: string) {
  const wasm = await build(source, { names: true, verify: true, disabledPasses: ["inline"] });
  const functions = (await textFormatOf(wasm)).split("\n  (func $").slice(1);
  return functions.map((text) => text.split(" ")[0] + (text.includes("global.get $frame_cursor") ? "~" : "")).join(" ");
}

const WAITERS = `import std.(net, sync)
func napper() returns void { sync.sleep(1) }
func listener() returns void { TcpListener.bind("127.0.0.1:0").value().accept() }
func printer() returns void { print("busy") }
listener()
`;

test("a program that never spawns has no scheduler", async () => {
  const names = await functionsOf(`${WAITERS}napper()`);
  expect(names).toContain("napper");
  expect(names).not.toMatch(/_next_ready|_wake_ready|napper~/);
});

test("only what a spawned thread can pause in is made pausable", async () => {
  const names = await functionsOf(`${WAITERS}sync.spawn(func() returns void { printer() napper() }).value().join()`);
  expect(names).toMatch(/_next_ready/);
  expect(names).toContain("napper~");
  expect(names).toMatch(/printer[^~]/);
  expect(names).toMatch(/listener[^~]/);
});

test("the heap-checking build still finds a leak once every thread has ended", async () => {
  const source = `import std.dsa.misuse
import std.sync
sync.spawn(func() returns void {
    misuse.commit("memory leak")
    sync.sleep(1)
}).value().join()`;
  expect((await runMux(source, {}, { checkHeap: true, optimize: "none" })).stderr).toBe("panic: memory leak\n");
});
