// A message as bytes, which the I/O thread can pass along without looking at them: the sizes of its two parts, its
// fields as JSON, and its values. Node's own serialisation would cost more than most statements do.

const HEAD_BYTES = 8;
export const NO_VALUES = new Uint8Array(0);

export interface Packet<Fields> {
  readonly fields: Fields;
  /** In the form of values.ts. */
  readonly values: Uint8Array;
}

export function encodeFrame(fields: object, values: Uint8Array = NO_VALUES): Uint8Array {
  const json = JSON.stringify(fields);
  const size = Buffer.byteLength(json);
  // A buffer from the pool would take the whole pool with it to another thread.
  const bytes = Buffer.allocUnsafeSlow(HEAD_BYTES + size + values.length);
  bytes.writeUInt32LE(size, 0);
  bytes.writeUInt32LE(values.length, 4);
  bytes.write(json, HEAD_BYTES);
  bytes.set(values, HEAD_BYTES + size);
  return bytes;
}

/** The sides take turns, so a chunk never reaches into the next frame. Each chunk is used before the next is read. */
export function readFrame<Fields>(nextChunk: () => Uint8Array): Packet<Fields> {
  let first = nextChunk();
  while (first.length < HEAD_BYTES) first = Buffer.concat([Buffer.from(first), nextChunk()]);
  const head = new DataView(first.buffer, first.byteOffset);
  const valuesStart = HEAD_BYTES + head.getUint32(0, true);
  const bytes = Buffer.allocUnsafe(valuesStart + head.getUint32(4, true));
  bytes.set(first);
  for (let filled = first.length; filled < bytes.length; ) {
    const chunk = nextChunk();
    bytes.set(chunk, filled);
    filled += chunk.length;
  }
  return { fields: JSON.parse(bytes.toString("utf8", HEAD_BYTES, valuesStart)), values: bytes.subarray(valuesStart) };
}
