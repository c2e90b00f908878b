// The entry of `mux-wasm/rollup`.
import type { Plugin } from "rollup";
import { Importer } from "./importer.ts";
import type { MuxOptions } from "./options.ts";
import { pluginFor } from "./plugin.ts";

export type { MuxOptions };

export default function mux(options: MuxOptions = {}): Plugin {
  return pluginFor(new Importer(options)).rollup();
}
