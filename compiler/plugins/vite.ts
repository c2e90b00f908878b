// The entry of `mux-wasm/vite`: the common plugin, with Vite's assets, hot updates, workers and pre-bundling.
import { createHash } from "node:crypto";
import path from "node:path";
import type { DepOptimizationOptions, EnvironmentModuleNode, Plugin, Rollup, UserConfig } from "vite";
import { BUILD_ID } from "../node/build-info.ts";
import { saveIfChanged } from "../node/outputs.ts";
import { type Build, Importer, selfContainedScript, URL_VARIABLE } from "./importer.ts";
import type { MuxOptions } from "./options.ts";
import { type Context, type Host, pluginFor, rollupHost } from "./plugin.ts";
import { Sentinels } from "./sentinels.ts";

export type { MuxOptions };

/** An inline worker has no address to find an asset from, and a worklet, which is imported by its URL, cannot fetch. */
const ISOLATED_WORKER = /\?(?=(.*&)?(shared)?worker\b)(.*&)?(inline|url)\b/;

export default function mux(options: MuxOptions = {}): Plugin {
  const importer = new Importer(options);
  const isolatedEntries = new Set<string>();
  return {
    ...vitePlugin(importer, new Set()),

    config(): UserConfig {
      return {
        // A production build bundles each worker with plugins of its own.
        worker: { plugins: () => [vitePlugin(importer, isolatedEntries)] },
        // Vite 6 gives this hook no context.
        optimizeDeps: preBundling(importer, "rolldownVersion" in (this?.meta ?? {})),
      };
    },

    async resolveId(source: string, from: string | undefined): Promise<undefined> {
      const entry = ISOLATED_WORKER.test(source) && (await this.resolve(source, from));
      if (entry) isolatedEntries.add(entry.id.split("?")[0]);
    },
  };
}

/** A bundle that has one of `isolatedEntries` holds its modules in its script. */
function vitePlugin(importer: Importer, isolatedEntries: ReadonlySet<string>): Plugin {
  const builds = new Map<string, Build>();
  const sentinels = new Sentinels();
  const viteOf = (context: Context): Rollup.PluginContext => context as unknown as Rollup.PluginContext;
  const host: Host = {
    ...rollupHost,
    root: (context: Context): string => viteOf(context).environment.config.root,

    watch(context: Context, build: Build, file: string): void {
      builds.set(file, build);
      const { meta, environment } = viteOf(context);
      // The dev server takes a watched file for an import, which must exist; `hotUpdate` sees to the rest.
      if (environment.config.command === "build") rollupHost.watch(context, build, file);
      else for (const each of build.files) if (each !== path.resolve(file)) context.addWatchFile(each);
      if (environment.config.command === "build" && meta.watchMode && "rolldownVersion" in meta) {
        const sentinel = path.join(environment.config.cacheDir, "mux", `${digest(file)}.missing`);
        sentinels.post(sentinel, build);
        context.addWatchFile(sentinel);
      }
    },

    script(context: Context, build: Build, file: string): string {
      const { command, consumer, cacheDir } = viteOf(context).environment.config;
      const isIsolated = (): boolean => [...viteOf(context).getModuleIds()].some((id) => isolatedEntries.has(id));
      if (!build.library || command !== "build" || consumer !== "client" || isIsolated()) {
        return selfContainedScript(build);
      }
      return `${assetImport(cacheDir, file, build.library.wasm)}\n${build.library.script}`;
    },
  };

  return {
    ...pluginFor(importer, host).vite(),

    closeWatcher: (): void => sentinels.close(),

    hotUpdate({ file, modules }): EnvironmentModuleNode[] | undefined {
      const { moduleGraph, hot } = this.environment;
      const changed = path.resolve(file);
      const affected = [...builds].filter(
        ([, { files, missing, folders }]) =>
          [...files, ...missing].includes(changed) ||
          (file.endsWith(".mux") && folders.includes(path.dirname(changed))),
      );
      if (affected.length === 0) return undefined;
      const stale = affected.flatMap(([entry]) => [...(moduleGraph.getModulesByFile(entry) ?? [])]);
      if (affected.every(([, { library }]) => library)) return [...new Set([...modules, ...stale])];
      // Vite passes no update on from a module that has never loaded.
      for (const module of stale) moduleGraph.invalidateModule(module);
      hot.send({ type: "full-reload" });
      return [];
    },
  };
}

/** The dev server bundles packages without Vite's plugins, and a package may import a .mux file. */
function preBundling(importer: Importer, usesRolldown: boolean): DepOptimizationOptions {
  // Vite keeps those bundles for as long as the plugins' names stay the same.
  const name = `mux-${digest(JSON.stringify([BUILD_ID, importer.settings]))}`;
  const { rolldown, esbuild } = pluginFor(importer);
  const [key, plugin] = usesRolldown ? ["rolldownOptions", rolldown()] : ["esbuildOptions", esbuild()];
  return { [key]: { plugins: [{ ...plugin, name }] } };
}

/** Through a file, so that Vite treats the module as it does any asset: its name, its base, when to inline it. */
function assetImport(cacheDir: string, source: string, wasm: Uint8Array): string {
  const file = path.join(cacheDir, "mux", digest(wasm), `${path.basename(source, ".mux")}.wasm`);
  saveIfChanged(file, wasm);
  return `import ${URL_VARIABLE} from ${JSON.stringify(`${file.replaceAll(path.sep, "/")}?url`)};`;
}

function digest(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex").slice(0, 16);
}
