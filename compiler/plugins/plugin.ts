// The one plugin behind every bundler's entry.
import path from "node:path";
import {
  createUnplugin,
  type UnpluginBuildContext,
  type UnpluginContext,
  type UnpluginInstance,
  type UnpluginOptions,
} from "unplugin";
import type { Report } from "../node/report.ts";
import { loadForEsbuild } from "./esbuild-loader.ts";
import { type Build, type Importer, selfContainedScript, sourceOf, warningsOf } from "./importer.ts";

export type Context = UnpluginBuildContext & UnpluginContext;

/** What a bundler does in its own way. */
export interface Host {
  root(context: Context): string;
  watch(context: Context, build: Build, file: string): void;
  isWatching(context: Context): boolean;
  /** Reports a build's errors, and may throw. */
  fail(context: Context, report: Report): void;
  script(context: Context, build: Build, file: string): string;
}

/** What we use of webpack's and Rspack's. */
interface LoaderContext {
  readonly rootContext: string;
  readonly _compiler?: { readonly watchMode: boolean };
  addDependency(file: string): void;
  addMissingDependency(file: string): void;
  addContextDependency(folder: string): void;
}

export const rollupHost: Host = {
  root: (): string => ".",
  watch(context: Context, { files, missing, folders }: Build): void {
    for (const each of [...files, ...missing, ...folders]) context.addWatchFile(each);
  },
  isWatching: (context: Context): boolean => Object(context).meta?.watchMode === true,
  /** An overlay links to the first error, and shows them all. */
  fail(context: Context, { diagnostics, text }: Report): void {
    const { message, file, line, column } = diagnostics.find(({ severity }) => severity === "error") ?? diagnostics[0];
    const id = path.resolve(file);
    const error = { message, id, loc: { file: id, line, column }, frame: text, stack: "" };
    context.error(error);
  },
  script: (_context: Context, build: Build): string => selfContainedScript(build),
};

function loaderOf(context: Context): LoaderContext {
  const native = context.getNativeBuildContext?.() as { loaderContext: LoaderContext };
  return native.loaderContext;
}

export const webpackHost: Host = {
  ...rollupHost,
  root: (context: Context): string => loaderOf(context).rootContext,
  watch(context: Context, { files, missing, folders }: Build): void {
    const loader = loaderOf(context);
    for (const file of files) loader.addDependency(file);
    for (const file of missing) loader.addMissingDependency(file);
    for (const folder of folders) loader.addContextDependency(folder);
  },
  isWatching: (context: Context): boolean => loaderOf(context)._compiler?.watchMode === true,
  fail: (context: Context, { text }: Report): void => context.error({ message: text.trimEnd(), stack: "" }),
};

export function pluginFor(importer: Importer, host: Host = rollupHost): UnpluginInstance<undefined, false> {
  async function handler(this: Context, id: string): Promise<{ code: string; map?: { mappings: "" } } | undefined> {
    const file = sourceOf(id);
    if (file === undefined) return undefined;
    const build = await importer.build(file, host.root(this));
    host.watch(this, build, file);
    if (host.isWatching(this)) build.warmUp();
    for (const warning of warningsOf(build)) this.warn(warning);
    if (!build.library) host.fail(this, build.report);
    // No line of the script stands for one of the source. Only Rollup's kind knows this way of saying so.
    return { code: host.script(this, build, file), map: host === webpackHost ? undefined : { mappings: "" } };
  }

  return createUnplugin<undefined, false>(
    (_options, { framework }): UnpluginOptions =>
      framework === "esbuild"
        ? { name: "mux", esbuild: { setup: (builder) => loadForEsbuild(importer, builder) } }
        : { name: "mux", enforce: "pre", load: { filter: { id: /\.mux(\?|$)/ }, handler } },
  );
}
