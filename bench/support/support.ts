// What the workloads share: the least input and output that makes a WASI command, and a generator that every
// language can compute exactly.
import { fd_read, fd_write } from "./wasi_snapshot_preview1";

const LINE_BYTES = 32;
const line = memory.data(LINE_BYTES);
const vector = memory.data(8, 4);
const transferred = memory.data(4, 4);

export function readSize(): i32 {
  store<usize>(vector, line);
  store<i32>(vector + 4, LINE_BYTES - 1);
  fd_read(0, vector, 1, transferred);
  let size = 0;
  for (let at = line; load<u8>(at) >= 48; at++) size = size * 10 + (load<u8>(at) - 48);
  return size;
}

export function printInt(value: i64): void {
  let start = line + LINE_BYTES - 1;
  store<u8>(start, 10);
  let rest = abs(value);
  do {
    store<u8>(--start, 48 + (rest % 10));
    rest /= 10;
  } while (rest > 0);
  if (value < 0) store<u8>(--start, 45);
  store<usize>(vector, start);
  store<usize>(vector + 4, line + LINE_BYTES - start);
  fd_write(1, vector, 1, transferred);
}

export class Random {
  state: u32 = 42;

  below(bound: i32): i32 {
    this.state = this.state * 1664525 + 1013904223;
    return i32(this.state >>> 8) % bound;
  }
}
