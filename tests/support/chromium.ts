import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import type { AddressInfo } from "node:net";
import path from "node:path";
import { chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"];

/** These keep the browser from reaching for anything but the tests' own servers. */
const QUIET_FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

const CONTENT_TYPES: Record<string, string> = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".mjs": "text/javascript",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

/** MUX_CHROMIUM if it is set, or else the first Chromium on the PATH. */
export function findChromium() {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => path.join(folder, name)));
  return process.env.MUX_CHROMIUM || onPath.find((file) => fs.existsSync(file));
}

export function launchChromium() {
  return chromium.launch({ executablePath: findChromium(), args: QUIET_FLAGS });
}

/** Serves a folder on loopback, with no headers but the content type, and `routes` by their paths. */
export async function serveFolder(folder: string, routes: Record<string, http.RequestListener> = {}) {
  const server = http.createServer((request, response) => {
    const { pathname } = new URL(request.url ?? "/", "http://localhost");
    if (Object.hasOwn(routes, pathname)) return routes[pathname](request, response);
    const file = path.join(folder, pathname, pathname.endsWith("/") ? "index.html" : "");
    fs.readFile(file, (error, bytes) => {
      response.writeHead(error ? 404 : 200, { "content-type": CONTENT_TYPES[path.extname(file)] ?? "text/plain" });
      response.end(bytes);
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
