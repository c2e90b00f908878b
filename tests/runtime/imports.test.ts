import { run } from "mux-wasm/runtime";
import { describe, expect, test } from "vitest";
import { EXIT, moduleOf } from "./wat.ts";

const BAD_HANDLE = 8;
const FAULT = 21;
const END = 65536;

/** Calls one import, and gives its error number. At address 0 is an I/O vector that reaches past the end. */
async function errnoOfCall(name: string, args: (number | bigint)[]) {
  const [from, field] = name.split(".");
  const types = args.map((arg) => (typeof arg === "bigint" ? "i64" : "i32"));
  const call = `(call $f ${args.map((arg, index) => `(${types[index]}.const ${arg})`).join(" ")})`;
  const isWasi = from === "wasi";
  const wasm = moduleOf(`${EXIT}
    (import "${isWasi ? "wasi_snapshot_preview1" : "mux_host_v1"}" "${field}"
      (func $f (param ${types.join(" ")}) (result ${isWasi ? "i32" : "i64"})))
    (data (i32.const 0) "\\f0\\ff\\00\\00\\20\\00\\00\\00")
    (func (export "_start") (call $exit ${isWasi ? call : `(i32.wrap_i64 (i64.sub (i64.const 0) ${call}))`}))`);
  const { status, stdout, stderr } = await run(wasm, { args: ["one"], grants: { env: { A: "b" } } });
  expect(stdout + stderr).toBe("");
  return status;
}

describe("a range outside the memory is refused", () => {
  test.each<[string, (number | bigint)[]]>([
    ["wasi.fd_write", [1, 0, 1, 16]],
    ["wasi.fd_write", [1, END - 4, 1, 16]],
    ["wasi.fd_write", [1, 8, 0x20000000, 16]],
    ["wasi.fd_write", [1, 8, 1, -1]],
    ["wasi.fd_read", [0, 0, 1, 16]],
    ["wasi.fd_fdstat_get", [1, END - 23]],
    ["wasi.fd_prestat_get", [3, END]],
    ["wasi.fd_prestat_dir_name", [3, 8, -1]],
    ["wasi.fd_readdir", [3, 8, END, 0n, 16]],
    ["wasi.path_open", [3, 0, END, 1, 0, 0n, 0n, 0, 16]],
    ["wasi.path_filestat_get", [3, 0, 8, 1, END - 63]],
    ["wasi.path_create_directory", [3, -8, 16]],
    ["wasi.path_unlink_file", [3, 8, -1]],
    ["wasi.args_get", [8, END - 2]],
    ["wasi.environ_sizes_get", [8, END]],
    ["wasi.random_get", [1, END]],
    ["wasi.clock_time_get", [0, 0n, END - 7]],
    ["wasi.poll_oneoff", [8, END - 31, 1, 16]],
    ["host.tcp_connect", [END, 1]],
    ["host.tcp_listen", [8, -1]],
    ["host.udp_bind", [-1, 2]],
    ["host.udp_send", [1, END, 1, 8, 1]],
    ["host.udp_receive", [1, 8, 8, END - 127]],
    ["host.http_start", [8, 1, END, 1]],
    ["host.http_open", [8, 1, END, 1]],
    ["host.tls_start", [1, 8, 1, END, 1]],
    ["host.resolve", [END, 1]],
    ["host.control", [1, 8, -1]],
    ["host.read", [1, 8, END]],
    ["host.write", [1, -1, 1]],
    ["host.address", [1, 0, END - 127]],
    ["host.poll", [8, 0x20000000, 0n]],
  ])("%s %s", async (name, args) => expect(await errnoOfCall(name, args)).toBe(FAULT));
});

test("a handle that was never given out is refused", async () => {
  expect(await errnoOfCall("wasi.fd_close", [77])).toBe(BAD_HANDLE);
  expect(await errnoOfCall("wasi.fd_write", [3, 8, 1, 16])).toBe(BAD_HANDLE);
  expect(await errnoOfCall("host.read", [77, 8, 8])).toBe(BAD_HANDLE);
});

test("addresses above 2 GiB are unsigned", async () => {
  const wasm = moduleOf(`
    (import "wasi_snapshot_preview1" "fd_write" (func $write (param i32 i32 i32 i32) (result i32)))
    (func (export "_start")
      (drop (memory.grow (i32.const 32768)))
      (i32.store16 (i32.const 0x80000010) (i32.const 0x6968))
      (i64.store (i32.const 0x80000000) (i64.const 0x0000000280000010))
      (drop (call $write (i32.const 1) (i32.const 0x80000000) (i32.const 1) (i32.const 0x80000008))))`);
  expect(await run(wasm)).toEqual({ status: 0, stdout: "hi", stderr: "" });
});
