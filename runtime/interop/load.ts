import type { Grants, RunOptions } from "../api.ts";
import { awaitHint, checkFields, GRANTS, HANDLER, OBJECT, type Rule } from "../core/options.ts";
import { isBufferOrView, isRecord, kindOfObject } from "../core/values.ts";
import { faultOfImports } from "./externs.ts";
import type { Connector, LibraryInstance } from "./instance.ts";
import { type Functions, startLibrary } from "./library.ts";
import { type ModuleOptions, type ModuleOrigin, moduleFor } from "./module-source.ts";

type LoadOptions = ModuleOptions & Pick<RunOptions, "stdout" | "stderr" | "grants" | "imports">;

/** What the compiler generates for one library. */
export interface Definition extends ModuleOrigin {
  readonly hosts: readonly ((grants: Grants) => Promise<Connector>)[];
  /** The names of the extern functions that it calls. */
  readonly externs?: readonly string[];
  bind(instance: LibraryInstance): Functions;
}

const LOAD_OPTIONS: Readonly<Record<keyof LoadOptions, Rule>> = {
  module: ["a WebAssembly.Module", (value: unknown): boolean => kindOfObject(value) === "WebAssembly.Module"],
  bytes: ["a Uint8Array or an ArrayBuffer", isBufferOrView],
  url: ["a URL or a string", (value: unknown): boolean => typeof value === "string" || kindOfObject(value) === "URL"],
  stdout: HANDLER,
  stderr: HANDLER,
  grants: OBJECT,
  imports: OBJECT,
};

export async function loadLibrary(definition: Definition, options: LoadOptions = {}): Promise<Functions> {
  if (kindOfObject(options) === "WebAssembly.Module") throw new TypeError("load: give a compiled module as { module }");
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
