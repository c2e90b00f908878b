import { Writer } from "./writer.ts";

/** The module with a custom section at its end, where that moves none of its code. */
export function withCustomSection(wasm: Uint8Array, name: string, content: Uint8Array): Uint8Array<ArrayBuffer> {
  const out = new Writer();
  out.bytes(wasm);
  out.customSection(name, (section) => section.bytes(content));
  return out.written.slice();
}

/** Bytes after their count, as the binary format writes a name. */
export function sized(bytes: Uint8Array): Uint8Array {
  const out = new Writer();
  out.sized(bytes);
  return out.written;
}
