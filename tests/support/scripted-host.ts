// A WASI host whose answers a test can script, and which shows what a module asked of it.
const CHARACTER_DEVICE = 2;

export interface Script {
  /** The error number for each read or write, counted from 0. */
  errorAt?: (call: number) => number;
  /** The most bytes that one read or write moves. */
  chunk?: number;
  stdin?: string | Uint8Array;
  terminal?: boolean;
}

class Exit {
  readonly status: number;
  constructor(status: number) {
    this.status = status;
  }
}

export async function runScripted(wasm: Uint8Array<ArrayBuffer>, script: Script = {}) {
  const { errorAt = () => 0, chunk = Number.POSITIVE_INFINITY } = script;
  const written: Record<number, Buffer[]> = { 1: [], 2: [] };
  const calls: string[] = [];
  let input = Buffer.from(script.stdin ?? "");
  let transfers = 0;
  const bytes = () => Buffer.from(memory.buffer);

  function transfer(name: string, vector: number, sizeOut: number, move: (range: Buffer) => number) {
    const error = errorAt(transfers++);
    if (error) return error;
    const start = bytes().readUInt32LE(vector);
    const size = move(bytes().subarray(start, start + Math.min(chunk, bytes().readUInt32LE(vector + 4))));
    bytes().writeUInt32LE(size, sizeOut);
    calls.push(`${name} ${size}`);
    return 0;
  }

  const wasi_snapshot_preview1 = {
    fd_write: (descriptor: number, vector: number, _count: number, sizeOut: number) =>
      transfer("write", vector, sizeOut, (range) => {
        written[descriptor].push(Buffer.from(range));
        return range.length;
      }),
    fd_read: (_descriptor: number, vector: number, _count: number, sizeOut: number) =>
      transfer("read", vector, sizeOut, (range) => {
        const size = input.copy(range);
        input = input.subarray(size);
        return size;
      }),
    fd_fdstat_get: (_descriptor: number, statusOut: number) => {
      bytes()[statusOut] = script.terminal ? CHARACTER_DEVICE : 0;
      return 0;
    },
    poll_oneoff: (subscription: number) => {
      calls.push(`poll ${bytes()[subscription + 8] === 1 ? "read" : "write"} ${bytes()[subscription + 16]}`);
      return 0;
    },
    random_get: () => 0,
    clock_time_get: () => 0,
    proc_exit: (status: number) => {
      throw new Exit(status);
    },
  };
  const { instance } = await WebAssembly.instantiate(wasm, { wasi_snapshot_preview1 });
  const memory = instance.exports.memory as WebAssembly.Memory;
  let status = 0;
  try {
    (instance.exports._start as () => void)();
  } catch (thrown) {
    if (!(thrown instanceof Exit)) throw thrown;
    status = thrown.status;
  }
  const [stdout, stderr] = [1, 2].map((descriptor) => Buffer.concat(written[descriptor]).toString());
  return { status, stdout, stderr, calls, memorySize: memory.buffer.byteLength };
}
