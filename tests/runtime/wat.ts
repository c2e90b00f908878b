import { wabt } from "../support/mux.ts";

/** A module written by hand, for what no Mux program would do. Its memory starts as one page. */
export function moduleOf(text: string, formatVersion: number | null = 1) {
  const { buffer } = wabt.parseWat("test.wat", `(module ${text} (memory (export "memory") 1))`).toBinary({});
  const mark = formatVersion === null ? [] : [0, 5, 3, ...Buffer.from("mux"), formatVersion];
  return new Uint8Array([...buffer, ...mark]);
}

export const EXIT = '(import "wasi_snapshot_preview1" "proc_exit" (func $exit (param i32)))';
