import type { Grants, RunOptions } from "../api.ts";
import { awaitHint, checkFields, GRANTS, HANDLER, OBJECT, type Rule } from "../core/options.ts";
import { copyOfBytes, isBufferOrView, isRecord, kindOfObject } from "../core/values.ts";
import { importBuiltin, isNode } from "./builtins.ts";
import { faultOfImports } from "./externs.ts";
import type { Connector, LibraryInstance } from "./instance.ts";
import { type Functions, startLibrary } from "./library.ts";

interface LoadOptions extends Pick<RunOptions, "stdout" | "stderr" | "grants" | "imports"> {
  readonly bytes?: BufferSource;
  readonly url?: string | URL;
}

/** What the compiler generates for one library. */
export interface Definition {
  /** Stands for the functions and their types. The module has it too, in its section "mux.library". */
  readonly fingerprint: string;
  readonly hosts: readonly ((grants: Grants) => Promise<Connector>)[];
  /** The names of the extern functions that it calls. */
  readonly externs?: readonly string[];
  locate(): URL;
  bind(instance: LibraryInstance): Functions;
}

const LOAD_OPTIONS: Readonly<Record<keyof LoadOptions, Rule>> = {
  bytes: ["a Uint8Array or an ArrayBuffer", isBufferOrView],
  url: ["a URL or a string", (value: unknown): boolean => typeof value === "string" || kindOfObject(value) === "URL"],
  stdout: HANDLER,
  stderr: HANDLER,
  grants: OBJECT,
  imports: OBJECT,
};

export async function loadLibrary(definition: Definition, options: LoadOptions = {}): Promise<Functions> {
  if (!isRecord(options) || Symbol.iterator in options || "byteLength" in options) {
    throw new TypeError(`load: the options must be an object, such as { bytes } or { url }${awaitHint(options)}`);
  }
  const { stdout = linesTo("log"), stderr = linesTo("error"), grants = {}, imports = {} } = options;
  checkFields("load", options, LOAD_OPTIONS, "");
  checkFields("load", grants, GRANTS, "grants.");
  const fault = faultOfImports(imports, definition.externs ?? []);
  if (fault) throw new TypeError(`load: ${fault}`);
  const module = await moduleFor(definition, options);
  const connectors = await Promise.all(definition.hosts.map((host) => host(grants)));
  const env = grants.env === true ? { ...globalThis.process?.env } : grants.env || {};

  return startLibrary({ module, env, imports, connectors, stdout, stderr }, definition.bind);
}

function linesTo(method: "log" | "error"): (text: string) => void {
  let unfinished = "";
  return (text: string): void => {
    unfinished += text;
    if (!unfinished.endsWith("\n")) return;
    console[method](unfinished.slice(0, -1));
    unfinished = "";
  };
}

async function moduleFor(
  { fingerprint, locate }: Definition,
  { bytes, url }: LoadOptions,
): Promise<WebAssembly.Module> {
  if (bytes && url) throw new TypeError("load: give 'bytes' or 'url', not both");
  const place = bytes ? "bytes" : String(url ?? locate());
  const name = `'${place.slice(0, 200)}'`;
  let module: WebAssembly.Module;
  try {
    module = await (bytes ? WebAssembly.compile(copyOfBytes(bytes)) : compileFrom(place));
  } catch (cause) {
    throw new Error(`load: cannot load ${name}: ${Object(cause).message}`, { cause });
  }
  const [section] = WebAssembly.Module.customSections(module, "mux.library");
  if (section && new TextDecoder().decode(section) === fingerprint) return module;
  throw new Error(`load: ${name} is not the module that these bindings were made for; build both again with --lib`);
}

async function compileFrom(place: string): Promise<WebAssembly.Module> {
  const isFile = place.startsWith("file:");
  if (isNode() && (isFile || !(/^[a-z]{2,}:/i.test(place) || globalThis.location))) {
    const { readFile } = await importBuiltin<typeof import("node:fs/promises")>("node:fs/promises");
    // Node's own class, since a test runner may have put another in the global's place.
    const { URL: NodeUrl } = await importBuiltin<typeof import("node:url")>("node:url");
    return WebAssembly.compile(await readFile(isFile ? new NodeUrl(place) : place));
  }
  const response = await fetch(place);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  // Streaming is quicker, and gives a debugger the URL that a source map is found by.
  return response.headers.get("content-type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}
