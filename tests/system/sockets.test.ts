import dgram from "node:dgram";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import os from "node:os";
import { setTimeout as delay } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { borrow, lend } from "../../runtime/node/loan.ts";
import { build } from "../support/mux.ts";
import { listen, readAll, runOnline } from "./support.ts";

const program = await build(
  `import std.(env, net)
  auto address = env.args()[1]
  auto megabyte = range(0, 256).repeat(4096)

  func act() returns result<void, string> {
      if env.args()[0] == "ping" {
          auto socket = use UdpSocket.bind(if address.starts_with("[") { "[::1]:0" } else { "127.0.0.1:0" })
          print(socket.send_to(megabyte[:70_000], address).error())
          use socket.send_to([1, 2, 3], address)
          print((use socket.recv_from(9)).to_string())
          return ok()
      }
      auto stream = use TcpStream.connect(address)
      match env.args()[0] {
          "greet" {
              use stream.write([104, 105])
              print(use stream.peer_addr() + " " + (use stream.read(9)).to_string())
          }
          "leave" {
              for _ in range(0, 8) { use stream.write(megabyte) }
              env.exit(0)
          }
          "fill" {
              use stream.set_nonblocking(true)
              auto total = 0
              while true {
                  total += match stream.write(megabyte[:env.args()[2].to_int().value()]) {
                      ok(count) { count }
                      err(_) { break }
                  }
              }
              print(total.to_string())
              panic("the end")
          }
          "flood" {
              use stream.set_timeout(200)
              for _ in range(0, 500) { use stream.write(megabyte) }
          }
          _ {
              use (use TcpStream.connect(env.args()[2])).read(1)
              auto total = 0
              while true {
                  auto size = (use stream.read(1_000_000)).size()
                  total += size
                  if size == 0 { break }
              }
              print(total.to_string())
          }
      }
      return ok()
  }
  print(act().to_string())`,
  { checkHeap: true },
);

/** Only there does the system tell what a peer has not taken. */
const isLinux = process.platform === "linux";
const hasIPv6 = Object.values(os.networkInterfaces()).some((each) => each?.some(({ address }) => address === "::1"));
const PLACES = [
  { host: "127.0.0.1", spelled: "127.0.0.1", reported: "127.0.0.1" },
  { host: "127.0.0.1", spelled: "localhost", reported: "127.0.0.1" },
  { host: "::1", spelled: "[::1]", reported: "[::1]" },
];

test.for(PLACES)("TCP to node:net at $spelled", async ({ host, spelled, reported }, { skip }) => {
  skip(host === "::1" && !hasIPv6, "this machine has no IPv6 loopback");
  const port = await listen(
    net.createServer((socket) => socket.pipe(socket)),
    host,
  );
  expect((await runOnline(program, ["greet", `${spelled}:${port}`])).stdout).toBe(
    `${reported}:${port} [104, 105]\nOk(())\n`,
  );
});

test.for(PLACES)("UDP to node:dgram at $spelled", async ({ host, spelled, reported }, { skip }) => {
  skip(host === "::1" && !hasIPv6, "this machine has no IPv6 loopback");
  const peer = dgram.createSocket(host === "::1" ? "udp6" : "udp4");
  onTestFinished(() => void peer.close());
  peer.on("message", (bytes, from) => peer.send(bytes.reverse(), from.port, from.address));
  await once(peer.bind(0, host), "listening");
  const { port } = peer.address();
  expect((await runOnline(program, ["ping", `${spelled}:${port}`])).stdout).toBe(
    `udp send failed: Message too long (os error 90)\n([3, 2, 1], ${reported}:${port})\nOk(())\n`,
  );
});

test("without the grant, a call is an err that names it", async () => {
  const server = net.createServer(() => expect.unreachable());
  const { stdout } = await runOnline(program, ["greet", `127.0.0.1:${await listen(server)}`], { grants: {} });
  expect(stdout).toBe("Err(failed to connect: network access is not granted (use --allow-net, or grants.net))\n");
});

test("what a program wrote reaches a late reader, although it exits with the socket open", async () => {
  const server = net.createServer({ pauseOnConnect: true, allowHalfOpen: true });
  const result = runOnline(program, ["leave", `127.0.0.1:${await listen(server)}`]);
  const [socket] = await once(server, "connection");
  await delay(200);
  const received = await readAll(socket.resume());
  expect(
    received.equals(
      Buffer.alloc(
        8 << 20,
        Uint8Array.from({ length: 256 }, (_, byte) => byte),
      ),
    ),
  ).toBe(true);
  expect((await result).status).toBe(0);
});

test("a writer is held back by a peer that does not read, and can give up and exit", async () => {
  const port = await listen(net.createServer({ pauseOnConnect: true }));
  const { stdout, stderr } = await runOnline(program, ["flood", `127.0.0.1:${port}`]);
  expect(stdout).toBe("Err(tcp write failed: timed out)\n");
  if (isLinux) expect(stderr).toMatch(new RegExp(`^warning: 127.0.0.1:${port} has not taken the last \\d+ bytes`));
});

/** Has the program write until it would block, and panic. Gives the peer's end, which has read nothing yet. */
async function filledConnection(pieceSize: number) {
  const server = net.createServer({ pauseOnConnect: true, allowHalfOpen: true });
  const connection = once(server, "connection");
  const args = ["fill", `127.0.0.1:${await listen(server)}`, String(pieceSize)];
  let stdout = (_: string) => {};
  const printed = new Promise<string>((resolve) => (stdout = resolve));
  const result = runOnline(program, args, { stdout });
  const [[socket], total] = await Promise.all([connection, printed]);
  return { socket: socket as net.Socket, total: Number(total), result };
}

test.for([5000, 1 << 20])("a slow peer that keeps talking gets all writes of %i after a panic", async (pieceSize) => {
  const { socket, total, result } = await filledConnection(pieceSize);
  let received = 0;
  for await (const piece of socket) {
    received += piece.length;
    socket.write("never read");
    await delay(15);
  }
  expect(received).toBe(total);
  expect(await result).toMatchObject({ status: 1, stderr: expect.not.stringContaining("warning") });
});

test.runIf(isLinux)("bytes that are lost to a reset after the end are reported", async () => {
  const { socket, result } = await filledConnection(1 << 20);
  await delay(100);
  socket.resetAndDestroy();
  expect((await result).stderr).toMatch(/^warning: the connection to 127.0.0.1:\d+ broke, and up to \d+ bytes/m);
});

test("a sender is held back until the program reads, and nothing is lost", async () => {
  const size = 32 << 20;
  const [sender, gate] = [net.createServer(), net.createServer()];
  const addresses = [await listen(sender), await listen(gate)].map((port) => `127.0.0.1:${port}`);
  const connections = Promise.all([once(sender, "connection"), once(gate, "connection")]);
  const result = runOnline(program, ["count", ...addresses]);
  const [[source], [signal]] = await connections;
  source.end(Buffer.alloc(size));
  await delay(500);
  expect(source.writableFinished).toBe(false);
  signal.end("go");
  expect(await result).toEqual({ status: 0, stdout: `${size}\nOk(())\n`, stderr: "" });
});

test("writing to a peer that has gone is an err", async () => {
  const port = await listen(net.createServer((socket) => socket.once("data", () => socket.resetAndDestroy())));
  const { stdout } = await runOnline(program, ["flood", `127.0.0.1:${port}`]);
  expect(stdout).toMatch(/^Err\(tcp write failed: (Connection reset by peer|Broken pipe) \(os error \d+\)\)\n$/);
});

test.runIf(isLinux)("a socket on loan stays open during a write, and takes none once it has failed", async () => {
  const server = net.createServer();
  const connection = once(server, "connection");
  const socket = net.connect(await listen(server), "127.0.0.1");
  const [[peer]] = await Promise.all([connection, once(socket, "connect")]);
  const loan = lend(socket) ?? expect.unreachable();
  borrow(loan, (descriptor) => {
    socket.destroy();
    fs.writeSync(descriptor, "first");
  });
  expect(borrow(loan, () => "second")).toBeUndefined();
  expect(String(await readAll(peer))).toBe("first");
});
