// Each bundler behind one interface. `tools` is the project's tools.js.
import path from "node:path";
import { promisify } from "node:util";

export interface Task {
  entry: string;
  /** The script to write. */
  output: string;
  target: "browser" | "node";
  format: "esm" | "cjs";
  usesPlugin: boolean;
}

export interface Driver {
  build(task: Task): Promise<unknown>;
  /** After each build, `onEnd` gets the errors as the bundler would print them. Gives a function that stops it. */
  watch(task: Task, onEnd: (errors: string) => void): Promise<() => unknown>;
}

const pluginsFor = ({ usesPlugin }: Task, mux) => (usesPlugin ? [mux({ int: "number" })] : []);

function follow(watcher, onEnd: (errors: string) => void) {
  watcher.on("event", ({ code, error }) => {
    if (code === "ERROR") onEnd(`${error.message}\n${error.frame}`);
    if (code === "BUNDLE_END") onEnd("");
  });
  return () => watcher.close();
}

function viteDriver(vite, mux): Driver {
  const build = (task: Task, watch?: object) =>
    vite.build({
      configFile: false,
      logLevel: "silent",
      base: "./",
      plugins: pluginsFor(task, mux),
      build: {
        watch,
        ssr: task.target === "node",
        outDir: path.dirname(task.output),
        assetsInlineLimit: 0,
        rollupOptions: {
          input: task.entry,
          output: { format: task.format, entryFileNames: path.basename(task.output) },
        },
      },
    });
  return { build, watch: async (task, onEnd) => follow(await build(task, {}), onEnd) };
}

function rollupDriver({ rollup, watch }, mux): Driver {
  const config = (task: Task) => ({
    input: task.entry,
    output: { file: task.output, format: task.format },
    plugins: pluginsFor(task, mux),
  });
  return {
    build: async (task) => (await rollup(config(task))).write(config(task).output),
    watch: async (task, onEnd) => follow(watch(config(task)), onEnd),
  };
}

function esbuildDriver(esbuild, mux): Driver {
  const config = (task: Task, ...more: object[]) => ({
    absWorkingDir: process.cwd(),
    entryPoints: [task.entry],
    outfile: task.output,
    bundle: true,
    platform: task.target,
    format: task.format,
    logLevel: "silent",
    plugins: [...pluginsFor(task, mux), ...more],
  });
  return {
    async build(task) {
      const { warnings } = await esbuild.build(config(task));
      if (warnings.length > 0) throw new Error(warnings[0].text);
    },
    async watch(task, onEnd) {
      const tell = async ({ errors }) => onEnd((await esbuild.formatMessages(errors, { kind: "error" })).join(""));
      const context = await esbuild.context(config(task, { name: "tell", setup: (builder) => builder.onEnd(tell) }));
      await context.watch();
      return () => context.dispose();
    },
  };
}

function webpackDriver(webpack, mux): Driver {
  const config = (task: Task) => ({
    mode: "production",
    entry: path.resolve(task.entry),
    target: task.target === "node" ? "node20" : "web",
    experiments: { outputModule: task.format === "esm" },
    output: { path: path.dirname(task.output), filename: path.basename(task.output), module: task.format === "esm" },
    plugins: pluginsFor(task, mux),
  });
  const faultsOf = (stats) => (stats.hasErrors() || stats.hasWarnings() ? stats.toString("errors-warnings") : "");
  return {
    async build(task) {
      const faults = faultsOf(await promisify(webpack)(config(task)));
      if (faults) throw new Error(faults);
    },
    async watch(task, onEnd) {
      const watching = webpack(config(task)).watch({}, (error, stats) => onEnd(error?.message ?? faultsOf(stats)));
      return () => new Promise((resolve) => watching.close(resolve));
    },
  };
}

export function driversFor(tools): Record<string, Driver> {
  return {
    vite7: viteDriver(tools.vite7, tools.viteMux),
    vite8: viteDriver(tools.vite8, tools.viteMux),
    rollup: rollupDriver(tools.rollup, tools.rollupMux),
    esbuild: esbuildDriver(tools.esbuild, tools.esbuildMux),
    webpack: webpackDriver(tools.webpack, tools.webpackMux),
    rspack: webpackDriver(tools.rspack, tools.rspackMux),
  };
}
