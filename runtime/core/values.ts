// Tests of a caller's values. `instanceof` would not know those of another realm: a frame, or a test runner's sandbox.

export function kindOfObject(value: unknown): string {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}

export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && kindOfObject(value) === "Uint8Array";
}

export function isBufferOrView(value: unknown): value is ArrayBufferLike | ArrayBufferView {
  return ArrayBuffer.isView(value) || /^(Shared)?ArrayBuffer$/.test(kindOfObject(value));
}

/** A copy, which the caller can neither change nor detach. */
export function copyOfBytes(source: ArrayBufferLike | ArrayBufferView): Uint8Array<ArrayBuffer> {
  return ArrayBuffer.isView(source)
    ? new Uint8Array(source.buffer, source.byteOffset, source.byteLength).slice()
    : new Uint8Array(source).slice();
}

/** What `await` would wait for. Taken as data, it would pass for an object with no fields. */
export function isThenable(value: unknown): boolean {
  return typeof (value as { then?: unknown } | null | undefined)?.then === "function";
}

/** Whether it is an object that holds its own data. */
export function isRecord(value: unknown): value is object {
  return typeof value === "object" && value !== null && !isThenable(value);
}
