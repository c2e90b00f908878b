import { kindOfObject } from "../../core/values.ts";
import type { Guest } from "../guest.ts";
import { Mismatch, mismatch } from "../mismatch.ts";
import type { Codec, Wire } from "../wire.ts";

/** Longer `bytes` stay off the wire, which has only where they lie and what owns them. */
const MOST_INLINE_BYTES = 1024;
const VIEWS_OF_BYTES = ["Uint8Array", "Uint8ClampedArray", "Int8Array", "DataView"];

/** A detached buffer reads as empty, which would lose the data in silence. Node 20 has no `detached` to ask. */
function refuseIfDetached(buffer: ArrayBufferLike): void {
  try {
    if (buffer.byteLength === 0) new Uint8Array(buffer);
  } catch {
    throw new Mismatch("has a detached buffer, whose bytes were transferred elsewhere");
  }
}

function checkBytes(value: unknown): Uint8Array {
  const kind = kindOfObject(value);
  if (kind === "ArrayBuffer") refuseIfDetached(value as ArrayBuffer);
  if (ArrayBuffer.isView(value) && VIEWS_OF_BYTES.includes(kind)) {
    if (kind === "DataView" || value.byteLength === 0) refuseIfDetached(value.buffer);
    return kind === "Uint8Array"
      ? (value as Uint8Array)
      : new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  }
  if (kind === "ArrayBuffer" || kind === "SharedArrayBuffer") return new Uint8Array(value as ArrayBuffer);
  throw mismatch("a Uint8Array, another view of bytes or an ArrayBuffer", value);
}

export function bytesCodec(guest: Guest): Codec {
  const drop = (owner: number): unknown => guest.call(guest.exported("mux_drop_bytes"), owner);
  return {
    write(wire: Wire, value: unknown): void {
      const data = checkBytes(value);
      const size = data.length;
      const isInline = size <= MOST_INLINE_BYTES;
      wire.writeWord(size);
      const at = wire.claim(isInline ? size : 8);
      if (isInline) {
        if (size > 0) wire.bytes.set(data, at);
        return;
      }
      guest.call(guest.exported("mux_new_bytes"), Math.min(size, 2 ** 32 - 1), at);
      // The memory may have grown.
      wire.claim(0);
      const owner = wire.view.getUint32(at + 4, true);
      wire.undoings.push(() => guest.stop || drop(owner));
      new Uint8Array(guest.memory.buffer, wire.view.getUint32(at, true), size).set(data);
    },

    read(wire: Wire): Uint8Array {
      const size = wire.readWord();
      if (size <= MOST_INLINE_BYTES) return wire.bytes.slice(wire.take(size), wire.at);
      const data = new Uint8Array(new Uint8Array(guest.memory.buffer, wire.readWord(), size));
      drop(wire.readWord());
      return data;
    },
  };
}
