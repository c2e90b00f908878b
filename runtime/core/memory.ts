import { Errno, SystemError } from "./errno.ts";

const utf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
const encoder = new TextEncoder();
const MAX_TEXT_BYTES = 1 << 24;

export function encodeText(text: string): Uint8Array {
  return encoder.encode(text);
}

export function bytesOf(content: string | Uint8Array): Uint8Array {
  return typeof content === "string" ? encodeText(content) : content;
}

/**
 * The only way from an import into a program's memory. It checks every range, and reads pointers and lengths as
 * unsigned, since JavaScript sees an i32 above 2 GiB as negative. A view is valid until the import returns.
 */
export class GuestMemory {
  private memory: WebAssembly.Memory | undefined;

  attach(memory: WebAssembly.Memory): void {
    this.memory = memory;
  }

  bytes(pointer: number, length: number): Uint8Array<ArrayBuffer> {
    return new Uint8Array(this.holding(pointer, length >>> 0), pointer >>> 0, length >>> 0);
  }

  /** `count` records of `size` bytes each. */
  records(pointer: number, count: number, size: number): DataView {
    const length = (count >>> 0) * size;
    return new DataView(this.holding(pointer, length), pointer >>> 0, length);
  }

  /** The place for a result. Taking it before the work is done means that a bad pointer has no effect. */
  record(pointer: number, size: number): DataView {
    return this.records(pointer, 1, size);
  }

  text(pointer: number, length: number): string {
    const bytes = this.bytes(pointer, length);
    if (bytes.length > MAX_TEXT_BYTES) throw new SystemError(Errno.nameTooLong);
    try {
      return utf8.decode(bytes);
    } catch (error) {
      throw Object(error).name === "TypeError" ? new SystemError(Errno.illegalBytes) : error;
    }
  }

  private holding(pointer: number, length: number): ArrayBuffer {
    const buffer = this.memory?.buffer;
    if (!buffer || (pointer >>> 0) + length > buffer.byteLength) throw new SystemError(Errno.fault);
    return buffer;
  }
}
