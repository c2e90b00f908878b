import { ModuleError, run } from "mux-wasm/runtime";
import { expect, test } from "vitest";
import { EXIT, moduleOf } from "./wat.ts";

const START = '(func (export "_start"))';
const SPIN = '(func (export "_start") (loop (br 0)))';

test.each([
  ["is empty", new Uint8Array(0)],
  ["not a WebAssembly module", Buffer.from('print("hello")')],
  ["muxc did not build it", moduleOf(START, null)],
  ["format 2, which is newer", moduleOf(START, 2)],
  ["imports 'mux_host_v2.teleport'", moduleOf(`(import "mux_host_v2" "teleport" (func)) ${START}`)],
  ["not a program", moduleOf("")],
  ["damaged", moduleOf('(func (export "_start") (i32.const 1))')],
])("bytes that cannot run are refused: %s", async (message, bytes) => {
  const outcome = run(bytes);
  await expect(outcome).rejects.toThrow(message);
  await expect(outcome).rejects.toBeInstanceOf(ModuleError);
});

test("a module that is cut short anywhere says so", async () => {
  const whole = moduleOf(START);
  for (let length = 1; length < whole.length; length++) {
    await expect(run(whole.subarray(0, length))).rejects.toThrow("cut short");
  }
});

test("a trap is reported as an internal error", async () => {
  const { status, stderr } = await run(moduleOf('(func (export "_start") unreachable)'));
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^panic: internal error.*unreachable/)]);
});

test("memory grows to maxMemory and no further", async () => {
  const wasm = moduleOf(`${EXIT} (func (export "_start")
    (loop (br_if 0 (i32.ne (memory.grow (i32.const 1)) (i32.const -1))))
    (call $exit (memory.size)))`);
  expect((await run(wasm, { maxMemory: 200 * 65536 + 5 })).status).toBe(200);
  await expect(run(wasm, { maxMemory: 1000 })).rejects.toThrow("needs 65536 bytes of memory to start");
});

test("a timeout or a signal stops a program that spins", async () => {
  expect((await run(moduleOf(SPIN), { timeoutMs: 20 })).status).toBe(124);
  await expect(run(moduleOf(SPIN), { signal: AbortSignal.timeout(100) })).rejects.toThrow("aborted");
});

test("invalid options are named", async () => {
  const attempt = (options: object) => run(moduleOf(START), options);
  await expect(attempt({ timeout: 5 })).rejects.toThrow("'timeout' is not an option");
  await expect(attempt({ args: "a b" })).rejects.toThrow("'args' must be an array of strings");
  await expect(attempt({ grants: { net: "no" } })).rejects.toThrow("'grants.net' must be a boolean");
  await expect(attempt({ grants: { dirs: ["no such folder"] } })).rejects.toThrow("cannot grant 'no such folder'");
});
