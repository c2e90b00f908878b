import { attempt, Errno, isReaderGone, SystemError } from "../errno.ts";
import { Exit } from "../exit.ts";
import { encodeText, type GuestMemory } from "../memory.ts";
import type { System } from "../system.ts";
import { Descriptors } from "./descriptors.ts";
import { type Calls, FILE_TYPES, fileCalls, Rights } from "./wasi-files.ts";

const STDOUT = 1;
const REAL_TIME = 0;
const CLOCK_EVENT = 0;
const ABSOLUTE_TIME = 1;
const SUBSCRIPTION_BYTES = 48;
const EVENT_BYTES = 32;
const MAX_RANDOM_BYTES_PER_CALL = 65536;

/** The part of `wasi_snapshot_preview1` that Mux's library uses. */
export function wasiImports(memory: GuestMemory, system: System): WebAssembly.ModuleImports {
  const descriptors = new Descriptors(system);
  return reportingErrors({
    ...basicCalls(memory, descriptors, system),
    ...fileCalls(memory, descriptors, system.files),
  });
}

/** All but the calls on paths and directories. */
export function basicCalls(
  memory: GuestMemory,
  descriptors: Descriptors,
  system: Pick<System, "args" | "env" | "sleep">,
): Calls {
  const variables = Object.entries(system.env).map(([name, value]) => `${name}=${value ?? ""}`);
  return {
    ...stringListCalls(memory, "args", ["main", ...system.args]),
    ...stringListCalls(memory, "environ", variables),
    ...streamCalls(memory, descriptors),
    ...clockCalls(memory, system),
    random_get(pointer: number, length: number): void {
      const bytes = memory.bytes(pointer, length);
      for (let start = 0; start < bytes.length; start += MAX_RANDOM_BYTES_PER_CALL) {
        crypto.getRandomValues(bytes.subarray(start, start + MAX_RANDOM_BYTES_PER_CALL));
      }
    },
    sched_yield(): void {},
    proc_exit(status: number): void {
      throw new Exit(status);
    },
  };
}

/** Makes each call give an error number, as WASI's do. */
export function reportingErrors(calls: Calls): WebAssembly.ModuleImports {
  return Object.fromEntries(
    Object.entries(calls).map(([name, call]) => [name, (...args: never[]): number => attempt(() => call(...args))]),
  );
}

function stringListCalls(memory: GuestMemory, prefix: string, strings: readonly string[]): Calls {
  const encode = (): Uint8Array[] => strings.map((text) => encodeText(`${text}\0`));
  const totalLength = (items: readonly Uint8Array[]): number => items.reduce((sum, { length }) => sum + length, 0);
  return {
    [`${prefix}_sizes_get`](count: number, size: number): void {
      memory.record(count, 4).setUint32(0, strings.length, true);
      memory.record(size, 4).setUint32(0, totalLength(encode()), true);
    },
    [`${prefix}_get`](pointers: number, buffer: number): void {
      const items = encode();
      const table = memory.records(pointers, items.length, 4);
      const into = memory.bytes(buffer, totalLength(items));
      let offset = 0;
      for (const [index, item] of items.entries()) {
        table.setUint32(index * 4, buffer + offset, true);
        into.set(item, offset);
        offset += item.length;
      }
    },
  };
}

function streamCalls(memory: GuestMemory, descriptors: Descriptors): Calls {
  function buffers(pointer: number, count: number): Uint8Array[] {
    const vectors = memory.records(pointer, count, 8);
    const found: Uint8Array[] = [];
    for (let offset = 0; offset < vectors.byteLength; offset += 8) {
      const bytes = memory.bytes(vectors.getUint32(offset, true), vectors.getUint32(offset + 4, true));
      if (bytes.length > 0) found.push(bytes);
    }
    return found;
  }

  return {
    fd_write(fd: number, vectors: number, count: number, result: number): void {
      const written = memory.record(result, 4);
      const stream = descriptors.stream(fd);
      if (!stream.write) throw new SystemError(Errno.badHandle);
      let total = 0;
      try {
        for (const bytes of buffers(vectors, count)) {
          stream.write(bytes);
          total += bytes.length;
        }
      } catch (error) {
        // As in `muxc run endless.mux | head`: the reader has all that it wants.
        throw fd === STDOUT && isReaderGone(error) ? new Exit(0) : error;
      }
      written.setUint32(0, total, true);
    },

    fd_read(fd: number, vectors: number, count: number, result: number): void {
      const read = memory.record(result, 4);
      const stream = descriptors.stream(fd);
      if (!stream.read) throw new SystemError(Errno.badHandle);
      // Going on to a second buffer could block although there is something to give.
      const [first] = buffers(vectors, count);
      read.setUint32(0, first ? stream.read(first) : 0, true);
    },

    fd_close(fd: number): void {
      descriptors.close(fd);
    },

    fd_fdstat_get(fd: number, result: number): void {
      const fdstat = memory.record(result, 24);
      const opened = descriptors.get(fd);
      memory.bytes(result, 24).fill(0);
      if ("path" in opened) {
        fdstat.setUint8(0, FILE_TYPES.directory);
        memory.bytes(result + 8, 16).fill(0xff);
      } else {
        fdstat.setUint8(0, opened.isTerminal ? FILE_TYPES.terminal : FILE_TYPES.other);
        fdstat.setBigUint64(8, (opened.read ? Rights.read : 0n) | (opened.write ? Rights.write : 0n), true);
      }
    },
  };
}

function nanoseconds(clock: number): bigint {
  return clock === REAL_TIME ? BigInt(Date.now()) * 1_000_000n : BigInt(Math.round(performance.now() * 1e6));
}

function clockCalls(memory: GuestMemory, system: Pick<System, "sleep">): Calls {
  return {
    clock_time_get(clock: number, _precision: bigint, result: number): void {
      memory.record(result, 8).setBigUint64(0, nanoseconds(clock), true);
    },

    /** Sleeps. Sockets have a `poll` of their own, so one clock is all that a program waits for here. */
    poll_oneoff(subscriptions: number, events: number, count: number, result: number): void {
      const subscription = memory.records(subscriptions, count, SUBSCRIPTION_BYTES);
      const event = memory.records(events, count, EVENT_BYTES);
      const eventCount = memory.record(result, 4);
      if (count !== 1 || subscription.getUint8(8) !== CLOCK_EVENT) throw new SystemError(Errno.notSupported);
      const userData = subscription.getBigUint64(0, true);
      const start =
        subscription.getUint16(40, true) & ABSOLUTE_TIME ? nanoseconds(subscription.getUint32(16, true)) : 0n;
      system.sleep(Math.max(0, Number(subscription.getBigUint64(24, true) - start) / 1e6));
      memory.bytes(events, EVENT_BYTES).fill(0);
      event.setBigUint64(0, userData, true);
      eventCount.setUint32(0, 1, true);
    },
  };
}
