// Gets a library's compiled module, or says why it cannot be had.
import { BASE64_DIGITS, customText } from "../core/binary.ts";
import { copyOfBytes } from "../core/values.ts";
import { importBuiltin, isNode } from "./builtins.ts";

export interface ModuleOptions {
  readonly module?: WebAssembly.Module;
  readonly bytes?: BufferSource;
  readonly url?: string | URL;
}

export interface ModuleOrigin {
  /** Stands for the functions and their types. The module has it too, in its section "mux.library". */
  readonly fingerprint: string;
  locate(): URL | string;
}

const BASE64_URL = /^data:[^,]*;base64,/;

export async function moduleFor(origin: ModuleOrigin, options: ModuleOptions): Promise<WebAssembly.Module> {
  const [given, other] = (["module", "bytes", "url"] as const).filter((key) => options[key]);
  if (other) throw new TypeError(`load: give '${given}' or '${other}', not both`);
  const { bytes, url } = options;
  const place = options.module || bytes ? given : String(url ?? origin.locate());
  const name = `'${place.slice(0, place.startsWith("data:") ? 40 : 200)}'`;
  let module: WebAssembly.Module;
  try {
    module = options.module ?? (await (bytes ? compileBytes(copyOfBytes(bytes)) : compileFrom(place)));
  } catch (cause) {
    const { message } = Object(cause);
    const isPolicy = /Content.Security.Policy|\bCSP\b|disallowed by embedder/i.test(message);
    const hint = isPolicy ? "; allow 'wasm-unsafe-eval' in script-src, or give a compiled 'module'" : "";
    throw new Error(`load: cannot load ${name}: ${message}${hint}`, { cause });
  }
  if (customText(module, "mux.library") === origin.fingerprint) return module;
  throw new Error(`load: ${name} is not the module that these bindings were made for; build both again with --lib`);
}

async function compileFrom(place: string): Promise<WebAssembly.Module> {
  // A policy may forbid fetching such a URL, and a worklet cannot fetch at all.
  if (BASE64_URL.test(place) && !place.includes("%")) return compileBytes(fromBase64(place.replace(BASE64_URL, "")));
  const isFile = place.startsWith("file:");
  if (isNode() && (isFile || !(/^[a-z]{2,}:/i.test(place) || globalThis.location))) {
    const { readFile } = await importBuiltin<typeof import("node:fs/promises")>("node:fs/promises");
    // Node's own class, since a test runner may have put another in the global's place.
    const { URL: NodeUrl } = await importBuiltin<typeof import("node:url")>("node:url");
    return compileBytes(await readFile(isFile ? new NodeUrl(place) : place));
  }
  if (!globalThis.fetch) throw new Error("there is no fetch here; give 'module' or 'bytes'");
  // Nothing is relative to the address of an inline worker.
  const isInline = globalThis.location?.protocol === "blob:" && place.startsWith("/");
  const response = await fetch(isInline ? new URL(place, location.origin) : place);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  if (response.headers.get("content-type") === "application/wasm") {
    try {
      // Streaming is quicker, and gives a debugger the URL that a source map is found by.
      return await WebAssembly.compileStreaming(response.clone());
    } catch {
      // The bytes will show what is wrong.
    }
  }
  return compileBytes(new Uint8Array(await response.arrayBuffer()));
}

function compileBytes(bytes: Uint8Array<ArrayBuffer>): Promise<WebAssembly.Module> {
  const start = String.fromCharCode(...bytes.subarray(0, 256));
  if (start.startsWith("\0asm")) return WebAssembly.compile(bytes);
  throw new Error(whatIs(start));
}

/** Names what came in place of a module, by its first bytes. */
function whatIs(start: string): string {
  const cure = "a server must name that in Content-Encoding, or send the plain file";
  if (start === "") return "it is empty";
  if (/^(\xef\xbb\xbf)?\s*</.test(start)) {
    return "it is an HTML page, not WebAssembly; a server may answer so for a file that it does not have";
  }
  if (start.startsWith("\x1f\x8b")) return `it is compressed with gzip; ${cure}`;
  if (start.startsWith("\x28\xb5\x2f\xfd")) return `it is compressed with zstd; ${cure}`;
  // Brotli has no mark to know it by.
  return `it is not WebAssembly. If it is compressed, as with Brotli, ${cure}`;
}

/** A worklet has no `atob`. */
function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  const values = new Uint8Array(128);
  for (let value = 0; value < 64; value++) values[BASE64_DIGITS.charCodeAt(value)] = value;
  const digits = text.replace(/[=\s]/g, "");
  const digit = (index: number): number => values[digits.charCodeAt(index)];
  return new Uint8Array(Math.floor((digits.length * 3) / 4)).map((_, index) => {
    const first = Math.floor((index * 4) / 3);
    return ((digit(first) << 6) | digit(first + 1)) >> (4 - 2 * (index % 3));
  });
}
