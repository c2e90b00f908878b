import { Errno, negatingErrors, SystemError } from "../errno.ts";
import { encodeText, type GuestMemory } from "../memory.ts";
import type { Interest, Network, Processes } from "../system.ts";

/** An address is written as one byte of length and then its text. */
const ADDRESS_BYTES = 128;
const INTEREST_BYTES = 8;
const WRITABLE = 1;
const MAX_INTERESTS = 1 << 20;
/** These only refuse, unless the platform puts its own in their place. */
const SQL_CALLS = "open prepare bind step step_briefly stop parameters split reply changes in_transaction close".split(
  " ",
);

/** `mux_host_v1`: what WASI lacks, but for local time. docs/internals/host.md specifies each call. */
export function hostImports(memory: GuestMemory, network: Network): WebAssembly.ModuleImports {
  const processes = (): Processes => {
    if (!network.processes) throw new SystemError(Errno.notSupported);
    return network.processes;
  };
  const calls: Readonly<Record<string, (...args: never[]) => number>> = {
    tcp_connect: (address: number, length: number): number => network.connect(memory.text(address, length)),
    tcp_listen: (address: number, length: number): number => network.listen(memory.text(address, length)),
    tcp_accept: (listener: number): number => network.accept(listener),
    udp_bind: (address: number, length: number): number => network.bindDatagrams(memory.text(address, length)),

    udp_send: (socket: number, data: number, size: number, address: number, length: number): number =>
      network.sendDatagram(socket, memory.bytes(data, size), memory.text(address, length)),

    udp_receive(socket: number, buffer: number, size: number, senderResult: number): number {
      const into = memory.bytes(buffer, size);
      const addressInto = memory.bytes(senderResult, ADDRESS_BYTES);
      const { bytes, sender } = network.receiveDatagram(socket);
      into.set(bytes.subarray(0, into.length));
      writeAddress(addressInto, sender);
      return Math.min(bytes.length, into.length);
    },

    http_start: (head: number, headSize: number, body: number, bodySize: number): number =>
      network.startRequest(memory.text(head, headSize), memory.bytes(body, bodySize)),

    http_open: (head: number, headSize: number, body: number, bodySize: number): number =>
      network.startTransfer(memory.text(head, headSize), memory.bytes(body, bodySize)),

    tls_start: (stream: number, settings: number, length: number, unread: number, size: number): number =>
      network.startTls(stream, memory.text(settings, length), memory.bytes(unread, size)),

    resolve: (address: number, length: number): number => network.resolve(memory.text(address, length)),
    control: (socket: number, order: number, length: number): number =>
      network.control(socket, memory.text(order, length)),

    process_start: (description: number, size: number): number => processes().start(memory.bytes(description, size)),
    process_pipe: (child: number, stream: number): number => processes().pipe(child, stream),
    process_id: (ofParent: number): number => processes().id(ofParent !== 0),

    process_kill(child: number, wholeGroup: number): number {
      processes().kill(child, wholeGroup !== 0);
      return 0;
    },

    process_executable: (buffer: number, size: number): number =>
      new TextEncoder().encodeInto(processes().executable(), memory.bytes(buffer, size)).written,

    outcome(handle: number): number {
      network.outcome(handle);
      return 0;
    },

    read: (handle: number, buffer: number, size: number): number => network.read(handle, memory.bytes(buffer, size)),
    write: (stream: number, data: number, size: number): number => network.write(stream, memory.bytes(data, size)),

    address(handle: number, ofPeer: number, result: number): number {
      writeAddress(memory.bytes(result, ADDRESS_BYTES), network.address(handle, ofPeer ? "peer" : "local"));
      return 0;
    },

    close(handle: number): number {
      network.close(handle);
      return 0;
    },

    poll(pointer: number, count: number, timeout: bigint): number {
      const records = memory.records(pointer, count, INTEREST_BYTES);
      if (count >>> 0 > MAX_INTERESTS) throw new SystemError(Errno.invalid);
      const interests: Interest[] = [];
      for (let offset = 0; offset < records.byteLength; offset += INTEREST_BYTES) {
        const direction = records.getUint8(offset + 4) === WRITABLE ? "write" : "read";
        interests.push({ handle: records.getInt32(offset, true), direction });
      }
      const ready = network.wait(interests, timeout < 0n ? Number.POSITIVE_INFINITY : Number(timeout) / 1e6);
      for (const [index, isReady] of ready.entries()) records.setUint8(index * INTEREST_BYTES + 5, Number(isReady));
      return ready.filter(Boolean).length;
    },
  };
  return {
    ...Object.fromEntries(Object.entries(calls).map(([name, call]) => [name, negatingErrors(call)])),
    ...Object.fromEntries(SQL_CALLS.map((name) => [`sql_${name}`, (): bigint => BigInt(-Errno.noSqlite)])),
  };
}

function writeAddress(into: Uint8Array, address: string): void {
  const text = encodeText(address).subarray(0, into.length - 1);
  into[0] = text.length;
  into.set(text, 1);
}
