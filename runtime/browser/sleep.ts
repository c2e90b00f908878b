let neverChanges: Int32Array | undefined;

/** Blocks this thread. A page's own thread may not wait, so there it spins. */
export function sleep(milliseconds: number): void {
  const end = performance.now() + milliseconds;
  try {
    // Only a page with isolation headers has `SharedArrayBuffer`, but any may have a shared memory that it keeps to itself.
    neverChanges ??= new Int32Array(new WebAssembly.Memory({ initial: 1, maximum: 1, shared: true }).buffer);
    Atomics.wait(neverChanges, 0, 0, milliseconds);
  } catch {}
  // This also makes up for a coarse clock, by which a wait may seem to have ended early.
  while (performance.now() < end);
}
