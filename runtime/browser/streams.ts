/** Reads the bytes once through. */
export function streamOf(bytes: Uint8Array): { read(into: Uint8Array): number } {
  let rest = bytes;
  return {
    read(into: Uint8Array): number {
      const piece = rest.subarray(0, into.length);
      into.set(piece);
      rest = rest.subarray(piece.length);
      return piece.length;
    },
  };
}
