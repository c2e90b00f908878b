import type { Grants, RunOptions } from "../api.ts";
import { awaitHint, checkFields, GRANTS, HANDLER, OBJECT, type Rule } from "../core/options.ts";
import { copyOfBytes, isBufferOrView, isRecord, kindOfObject } from "../core/values.ts";
import { importBuiltin, isNode } from "./builtins.ts";
import { type Callable, type Connector, LibraryInstance } from "./instance.ts";

interface LoadOptions extends Pick<RunOptions, "stdout" | "stderr" | "grants"> {
  readonly bytes?: BufferSource;
  readonly url?: string | URL;
}

type Functions = Record<string, Callable>;

/** What the compiler generates for one library. */
export interface Definition {
  /** Stands for the functions and their types. The module has it too, in its section "mux.library". */
  readonly fingerprint: string;
  readonly hosts: readonly ((grants: Grants) => Promise<Connector>)[];
  locate(): URL;
  bind(instance: LibraryInstance): Functions;
}

const LOAD_OPTIONS: Readonly<Record<keyof LoadOptions, Rule>> = {
  bytes: ["a Uint8Array or an ArrayBuffer", isBufferOrView],
  url: ["a URL or a string", (value: unknown): boolean => typeof value === "string" || kindOfObject(value) === "URL"],
  stdout: HANDLER,
  stderr: HANDLER,
  grants: OBJECT,
};

export async function loadLibrary(definition: Definition, options: LoadOptions = {}): Promise<Functions> {
  if (!isRecord(options) || Symbol.iterator in options || "byteLength" in options) {
    throw new TypeError(`load: the options must be an object, such as { bytes } or { url }${awaitHint(options)}`);
  }
  const { stdout = linesTo("log"), stderr = linesTo("error"), grants = {} } = options;
  checkFields("load", options, LOAD_OPTIONS, "");
  checkFields("load", grants, GRANTS, "grants.");
  const module = await moduleFor(definition, options);
  const connectors = await Promise.all(definition.hosts.map((host) => host(grants)));
  const env = grants.env === true ? { ...globalThis.process?.env } : grants.env || {};

  const start = (): { instance: LibraryInstance; functions: Functions } => {
    const instance = new LibraryInstance({ module, env, connectors, stdout, stderr, afterStop });
    return { instance, functions: definition.bind(instance) };
  };
  let current = start();
  const library = { ...current.functions };

  function afterStop(name: string, args: unknown[], cause: unknown): unknown {
    if (!current.instance.isStateless) {
      const message = `${name}: an earlier call failed and may have left the library's variables half changed; load it again`;
      throw new Error(message, { cause });
    }
    if (current.instance.hasStopped) {
      const stale = current.functions;
      current = start();
      // A function that the caller has kept goes on working, by this detour.
      for (const key of Object.keys(stale))
        if (library[key] === stale[key]) Reflect.set(library, key, current.functions[key]);
    }
    return current.functions[name](...args);
  }

  return library;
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
