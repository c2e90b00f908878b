/** The module with a custom section, by default at its end, where that moves none of its code. */
export function withCustomSection(
  wasm: Uint8Array,
  name: string,
  content: Uint8Array,
  at = wasm.length,
): Uint8Array<ArrayBuffer> {
  const label = sized(new TextEncoder().encode(name));
  const head = [0, ...unsigned(label.length + content.length), ...label];
  const whole = new Uint8Array(wasm.length + head.length + content.length);
  whole.set(wasm.subarray(0, at));
  whole.set(head, at);
  whole.set(content, at + head.length);
  whole.set(wasm.subarray(at), at + head.length + content.length);
  return whole;
}

/** Bytes after their count, as the binary format writes a name. */
export function sized(bytes: Uint8Array): Uint8Array {
  const count = unsigned(bytes.length);
  const whole = new Uint8Array(count.length + bytes.length);
  whole.set(count);
  whole.set(bytes, count.length);
  return whole;
}

/** LEB128 */
export function unsigned(value: number): number[] {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...unsigned(value >>> 7)];
}
