// The form in which values cross to and from a program. docs/internals/host.md specifies it.
import { Errno, SystemError } from "../../core/errno.ts";

const Tag = { null: 0, integer: 1, real: 2, text: 3, blob: 4 } as const;
/** A tag, and 8 bytes that are the number or the size of what follows. */
const HEAD_BYTES = 9;

/** An integer is a bigint and a real a number. Text stays in UTF-8. */
export type SqlValue = null | bigint | number | { readonly text: Uint8Array } | { readonly blob: Uint8Array };

/** Unlike a TextDecoder, this keeps a byte order mark. */
export function decodeText(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString();
}

function contentOf(value: SqlValue): Uint8Array | undefined {
  if (typeof value !== "object" || value === null) return undefined;
  return "text" in value ? value.text : value.blob;
}

export function encodedSize(values: readonly SqlValue[]): number {
  return values.reduce((sum: number, value) => sum + HEAD_BYTES + (contentOf(value)?.length ?? 0), 0);
}

export function encodeValues(values: readonly SqlValue[]): Uint8Array {
  const bytes = new Uint8Array(encodedSize(values));
  const view = new DataView(bytes.buffer);
  let at = 0;
  for (const value of values) {
    const content = contentOf(value);
    if (typeof value === "bigint") {
      bytes[at] = Tag.integer;
      view.setBigInt64(at + 1, value, true);
    } else if (typeof value === "number") {
      bytes[at] = Tag.real;
      view.setFloat64(at + 1, value, true);
    } else if (value && content) {
      bytes[at] = "text" in value ? Tag.text : Tag.blob;
      view.setUint32(at + 1, content.length, true);
      bytes.set(content, at + HEAD_BYTES);
    }
    at += HEAD_BYTES + (content?.length ?? 0);
  }
  return bytes;
}

export function decodeValues(bytes: Uint8Array): SqlValue[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const values: SqlValue[] = [];
  let at = 0;
  const take = (size: number): number => {
    if (at + size > bytes.length) throw new SystemError(Errno.invalid);
    at += size;
    return at - size;
  };
  while (at < bytes.length) {
    const head = take(HEAD_BYTES);
    const tag = bytes[head];
    const content = (): Uint8Array => bytes.subarray(take(Number(view.getBigUint64(head + 1, true))), at);
    if (tag === Tag.null) values.push(null);
    else if (tag === Tag.integer) values.push(view.getBigInt64(head + 1, true));
    else if (tag === Tag.real) values.push(view.getFloat64(head + 1, true));
    else if (tag === Tag.text) values.push({ text: content() });
    else if (tag === Tag.blob) values.push({ blob: content() });
    else throw new SystemError(Errno.invalid);
  }
  return values;
}
