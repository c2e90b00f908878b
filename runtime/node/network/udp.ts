import dgram from "node:dgram";
import { isIPv6 } from "node:net";
import { Errno, SystemError } from "../../core/errno.ts";
import { formatAddress, resolveAddress } from "./address.ts";
import { SocketOptions } from "./options.ts";
import { failure, PIECE_OVERHEAD, type Report, type Resource } from "./protocol.ts";

/** Past this, datagrams that the program has not read are dropped, as the system drops them from a full buffer. */
const QUEUE_BYTES = 4 * 1024 * 1024;

export class Datagrams implements Resource {
  private socket: dgram.Socket | undefined;
  private family: 4 | 6 = 4;
  private unreadBytes = 0;
  private isClosed = false;
  private options: SocketOptions | undefined;

  constructor(
    private readonly handle: number,
    address: string,
    private readonly report: Report,
  ) {
    this.bind(address).catch((error) => report(failure(handle, error)));
  }

  /** Reports the outcome under the handle `operation`. */
  async send(operation: number, bytes: Uint8Array, address: string): Promise<void> {
    try {
      const { host, port } = await resolveAddress(address, this.family);
      await new Promise((resolve, reject) => {
        if (!this.socket) throw new Error("the socket is closed");
        this.socket.send(bytes, port, host, (error) => (error ? reject(error) : resolve(undefined)));
      });
      this.report({ kind: "opened", handle: operation });
    } catch (error) {
      this.report(failure(operation, error));
    }
  }

  consume(amount: number): void {
    this.unreadBytes -= amount;
  }

  control(name: string, values: readonly string[]): string {
    const { socket } = this;
    if (!socket) throw new SystemError(Errno.badHandle);
    if (name === "join" || name === "leave") {
      socket[name === "join" ? "addMembership" : "dropMembership"](values[0], values[1]);
      return "";
    }
    this.options ??= new SocketOptions({
      broadcast: { value: 0, set: (value) => socket.setBroadcast(value !== 0) },
      ttl: { value: 64, set: (value) => socket.setTTL(value) },
      multicast_loop: { value: 1, set: (value) => socket.setMulticastLoopback(value !== 0) },
      multicast_ttl: { value: 1, set: (value) => socket.setMulticastTTL(value) },
      recv_buffer_size: { value: socket.getRecvBufferSize(), set: (value) => socket.setRecvBufferSize(value) },
      send_buffer_size: { value: socket.getSendBufferSize(), set: (value) => socket.setSendBufferSize(value) },
    });
    return this.options.obey(name, values);
  }

  async close(): Promise<void> {
    this.destroy();
  }

  destroy(): void {
    this.isClosed = true;
    this.socket?.close();
    this.socket = undefined;
  }

  private async bind(address: string): Promise<void> {
    const { handle, report } = this;
    const { host, port } = await resolveAddress(address);
    if (this.isClosed) return;
    this.family = isIPv6(host) ? 6 : 4;
    const socket = dgram.createSocket(`udp${this.family}`);
    this.socket = socket;
    socket.on("error", (error) => report(failure(handle, error)));
    socket.on("message", (bytes, from) => {
      if (this.unreadBytes >= QUEUE_BYTES) return;
      this.unreadBytes += bytes.length + PIECE_OVERHEAD;
      report({ kind: "data", handle, bytes, sender: formatAddress(from.address, from.port) });
    });
    socket.bind({ address: host, port, exclusive: true }, () => {
      const bound = socket.address();
      report({ kind: "opened", handle, local: formatAddress(bound.address, bound.port) });
    });
  }
}
