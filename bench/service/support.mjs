// Building, starting and calling a service on loopback.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import net from "node:net";
import { fileURLToPath } from "node:url";

const REQUEST_TIMEOUT_MS = 5000;

export const inProject = (name) => fileURLToPath(new URL(`../../${name}`, import.meta.url));

export const muxc = inProject("dist/muxc.cjs");

/** Gives the module's path. */
export function build(source, name, flags = []) {
  const wasm = inProject(`bench/.cache/${name}.wasm`);
  execFileSync(process.execPath, [muxc, "build", inProject(source), "-o", wasm, ...flags]);
  return wasm;
}

export function residentMegabytes({ child }) {
  return Number(execFileSync("ps", ["-o", "rss=", "-p", String(child.pid)])) / 1024;
}

/** Runs a server whose first output has its port, until this process ends. */
export async function start(name, words) {
  const child = spawn(process.execPath, words, { stdio: ["ignore", "pipe", "inherit"] });
  process.on("exit", () => child.kill());
  const [greeting] = await Promise.race([once(child.stdout, "data"), once(child, "exit")]);
  const [, port] = /127\.0\.0\.1:(\d+)/.exec(greeting) ?? [];
  if (!port) throw new Error(`${name} did not start`);
  return { name, child, port: Number(port) };
}

/** The whole response, or "" if there is none. */
export function exchange(port, request) {
  return new Promise((resolve) => {
    let response = "";
    const socket = net.connect({ host: "127.0.0.1", port, timeout: REQUEST_TIMEOUT_MS });
    socket.on("timeout", () => socket.destroy()).on("error", () => {});
    socket.on("data", (bytes) => {
      response += bytes;
    });
    socket.on("close", () => resolve(response)).write(request);
  });
}

/** Gives a function like `exchange`, which uses one connection for as long as the server leaves it open. */
export function keptAlive(port) {
  let socket;
  let response = "";
  let settle;
  function connect() {
    const opened = net.connect({ host: "127.0.0.1", port, noDelay: true }).setEncoding("latin1");
    opened.on("error", () => {}).on("close", () => settle(""));
    return opened.on("data", (text) => {
      response += text;
      const bodyStart = response.indexOf("\r\n\r\n") + 4;
      const length = Number(/content-length: (\d+)/i.exec(response)?.[1]);
      if (bodyStart >= 4 && response.length >= bodyStart + length) settle(response);
    });
  }
  return (request) =>
    new Promise((resolve) => {
      [response, settle] = ["", resolve];
      if (!socket?.writable) socket = connect();
      socket.write(request);
    });
}
