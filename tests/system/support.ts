import { once } from "node:events";
import type { AddressInfo, Server } from "node:net";
import net from "node:net";
import { type RunOptions, run } from "mux-wasm/runtime";
import { onTestFinished } from "vitest";

export function runOnline(wasm: Uint8Array, args: string[], options: RunOptions = {}) {
  return run(wasm, { args, grants: { net: true }, timeoutMs: 60_000, ...options });
}

/** Runs a program for the length of the current test, and gives its output line by line. */
function startProgram(wasm: Uint8Array, args: string[], options: RunOptions) {
  const controller = new AbortController();
  onTestFinished(() => controller.abort());
  let output = "";
  let wake = () => {};
  const stdout = (text: string) => {
    output += text;
    wake();
  };
  const result = runOnline(wasm, args, { ...options, stdout, signal: controller.signal });
  const ended = result.then((outcome) => Promise.reject(new Error(`the program ended: ${JSON.stringify(outcome)}`)));
  ended.catch(() => {});

  async function nextLine() {
    while (!output.includes("\n")) {
      await Promise.race([new Promise<void>((resolve) => (wake = resolve)), ended]);
    }
    const line = output.slice(0, output.indexOf("\n"));
    output = output.slice(line.length + 1);
    return line;
  }
  return { result, nextLine };
}

/** Starts a Mux server whose first line ends with its port. */
export async function startServer(wasm: Uint8Array, args: string[], options: RunOptions = {}) {
  const program = startProgram(wasm, args, options);
  return { ...program, port: Number((await program.nextLine()).split(":").at(-1)) };
}

/** Listens on loopback for the length of the current test, and gives the port. */
export async function listen(server: Server, host = "127.0.0.1") {
  server.on("connection", (socket) => {
    socket.on("error", () => {});
    sockets.push(socket);
  });
  const sockets: net.Socket[] = [];
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  await once(server.listen(0, host), "listening");
  return (server.address() as AddressInfo).port;
}

export async function connect(port: number) {
  const socket = net.connect({ host: "127.0.0.1", port, allowHalfOpen: true }).on("error", () => {});
  onTestFinished(() => void socket.destroy());
  await once(socket, "connect");
  return socket;
}

export async function readAll(socket: net.Socket) {
  const pieces: Buffer[] = [];
  socket.on("data", (piece) => pieces.push(piece));
  await once(socket, "end");
  return Buffer.concat(pieces);
}

/** Sends the bytes, ends its half of the connection, and gives all that comes back. */
export async function exchange(port: number, bytes: string | Uint8Array) {
  const socket = await connect(port);
  socket.end(bytes);
  return readAll(socket);
}

/** A Content-Type, a body with a character for each byte, and its text, which every reader of HTTP must find. */
export const CODED_TEXTS = [
  ["text/plain; charset=ISO-8859-1", "caf\xe9", "café"],
  ['text/plain; a="b;charset=utf-8"; Charset="windows-1252"', "\x80 \x93a\x94", "€ “a”"],
  ["text/plain; charset=latin1", "\xc3\xa9", "Ã©"],
  ["application/json; charset=iso-8859-1", '"\xc3\xa9"', "é"],
  ["application/json", '\xef\xbb\xbf"\xc3\xa9"', "é"],
  ["text/plain; charset=latin1", "\xef\xbb\xbf\xc3\xa9", "é"],
  ["text/plain", "\xff\xfe\xe9\x00\x3d\xd8\x00\xde", "é😀"],
  ["text/plain; charset=utf-16", "\xfe\xff\x00a", "a"],
  ["text/plain; charset=utf-16", "\x00a\x00\xe9", "aé"],
  ["text/plain; charset=utf-16le", "a\x00b\x00", "ab"],
  ["text/plain; charset=unheard-of", "plain", "plain"],
];
