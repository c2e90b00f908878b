// The entry of `mux-wasm/rspack`.
import { Importer } from "./importer.ts";
import type { CompilerPlugin, MuxOptions } from "./options.ts";
import { pluginFor, webpackHost } from "./plugin.ts";

export type { MuxOptions };

export default function mux(options: MuxOptions = {}): CompilerPlugin {
  return pluginFor(new Importer(options), webpackHost).rspack();
}
