// The entry of `mux-wasm/vite`: importing a .mux file gives what the .mjs of `muxc build --lib` does.
import { createHash } from "node:crypto";
import path from "node:path";
import type { EnvironmentModuleNode, Plugin, ResolvedConfig, Rollup } from "vite";
import { type Observation, pathsAsked } from "../driver/observations.ts";
import { choose } from "../driver/options.ts";
import { Compiler } from "../node/compiler.ts";
import { isFile, readEntry } from "../node/disk.ts";
import { FileError } from "../node/errors.ts";
import type { Job } from "../node/job.ts";
import { saveIfChanged } from "../node/outputs.ts";
import { readProject } from "../node/project.ts";
import type { Report } from "../node/report.ts";

const URL_VARIABLE = "muxModuleUrl";
const OPTION_NAMES = ["optimize", "overflow", "int", "lists", "debug", "declarations"];

export interface MuxOptions {
  /** "speed" by default. "none" builds fastest. */
  readonly optimize?: "speed" | "size" | "none";
  /** What integer overflow does. "panic" by default. */
  readonly overflow?: "panic" | "wrap";
  /** What ints come out as. "bigint" by default. */
  readonly int?: "bigint" | "number";
  /** What lists of floats and of ints come out as. "array" by default. */
  readonly lists?: "array" | "typed";
  /** As `-g`: function names, a source map, and call stacks in panics. */
  readonly debug?: boolean;
  /** Whether to write NAME.mux.d.ts beside each imported file. By default, if the project has a tsconfig.json. */
  readonly declarations?: boolean;
}

interface Build {
  /** The files that it read, and those that it looked for. */
  readonly files: ReadonlySet<string>;
  readonly folders: ReadonlySet<string>;
  readonly hasFailed: boolean;
}

export default function mux(options: MuxOptions = {}): Plugin {
  const settings = settingsFor(options);
  const compiler = new Compiler();
  const plugin = (): Plugin => muxPlugin(compiler, settings, options.declarations);
  // A production build bundles each worker with plugins of its own.
  return { ...plugin(), config: () => ({ worker: { plugins: () => [plugin()] } }) };
}

function settingsFor(options: MuxOptions): Omit<Job, "entry"> {
  const unknown = Object.keys(options).find((name) => !OPTION_NAMES.includes(name));
  if (unknown) throw new TypeError(`mux: '${unknown}' is not an option; use ${OPTION_NAMES.join(", ")}`);
  choose("declarations", options.declarations, [false, true]);
  return {
    goal: "wasm",
    options: {
      optimize: choose("optimize", options.optimize, ["speed", "size", "none"]),
      overflow: choose("overflow", options.overflow, ["panic", "wrap"]),
      debug: choose("debug", options.debug, [false, true]),
    },
    interop: {
      int: choose("int", options.int, ["bigint", "number"]),
      lists: choose("lists", options.lists, ["array", "typed"]),
      module: { expression: URL_VARIABLE },
    },
    color: false,
  };
}

function muxPlugin(compiler: Compiler, settings: Omit<Job, "entry">, wantsDeclarations: boolean | undefined): Plugin {
  const builds = new Map<string, Build>();
  return {
    name: "mux",
    enforce: "pre",

    async load(id: string): Promise<Rollup.LoadResult> {
      const [file, query = ""] = id.split("?");
      if (!file.endsWith(".mux") || /(^|&)(raw|url)\b/.test(query)) return undefined;
      const { config } = this.environment;
      const isOurs = !file.includes("/node_modules/");
      // A package's files were not written for this project's edition.
      const project = isOurs ? readProject(path.dirname(file)) : undefined;
      for (const warning of project?.warnings ?? []) this.warn(warning);
      // A relative path, since panics name it and so it ends up in the module.
      const entry = { ...readEntry(path.relative(".", file)), edition: project?.edition };
      const { report, output, bindings, observations } = await compiler.performCached({ ...settings, entry });
      const placesFor = (question: Observation["question"]): string[] =>
        pathsAsked(observations, question).map((each) => path.resolve(each));
      const files = new Set([...placesFor("read"), ...placesFor("identify")]);
      if (project?.path) files.add(project.path);
      for (const { question, answer } of observations) {
        if (question === "linkTarget" && typeof answer === "string") files.add(path.resolve(answer));
      }
      builds.set(file, { files, folders: new Set(placesFor("list")), hasFailed: !output });
      for (const each of files) if (each !== path.resolve(file) && isFile(each)) this.addWatchFile(each);

      if (!output || !bindings) return this.error(errorFor(report));
      if (report.text) this.warn(report.text.trimEnd());
      if (isOurs && (wantsDeclarations ?? isFile(path.join(config.root, "tsconfig.json")))) {
        try {
          saveIfChanged(`${file}.d.ts`, Buffer.from(bindings.declarations));
        } catch (error) {
          // The module works without its declarations.
          if (!(error instanceof FileError)) throw error;
          this.warn(error.message);
        }
      }
      const isAsset = config.command === "build" && config.consumer === "client";
      const locating = isAsset ? assetImport(config, file, output) : inlineUrl(output);
      return { code: `${locating}\n${bindings.script}`, map: { mappings: "" } };
    },

    hotUpdate({ file, modules }): EnvironmentModuleNode[] | undefined {
      const { moduleGraph, hot } = this.environment;
      const changed = path.resolve(file);
      const affected = [...builds].filter(
        ([, { files, folders }]) => files.has(changed) || (file.endsWith(".mux") && folders.has(path.dirname(changed))),
      );
      if (affected.length === 0) return undefined;
      const stale = affected.flatMap(([entry]) => [...(moduleGraph.getModulesByFile(entry) ?? [])]);
      if (!affected.some(([, { hasFailed }]) => hasFailed)) return [...new Set([...modules, ...stale])];
      // Vite passes no update on from a module that has never loaded.
      for (const module of stale) moduleGraph.invalidateModule(module);
      hot.send({ type: "full-reload" });
      return [];
    },
  };
}

/** The overlay links to the first error, and shows them all. */
function errorFor({ diagnostics, text }: Report): Rollup.RollupError {
  const { message, file, line, column } = diagnostics.find(({ severity }) => severity === "error") ?? diagnostics[0];
  const id = path.resolve(file);
  return { message, id, loc: { file: id, line, column }, frame: text, stack: "" };
}

/** Through a file, so that Vite treats the module as it does any asset: its name, its base, when to inline it. */
function assetImport({ cacheDir }: Pick<ResolvedConfig, "cacheDir">, source: string, wasm: Uint8Array): string {
  const folder = createHash("sha256").update(wasm).digest("hex").slice(0, 16);
  const file = path.join(cacheDir, "mux", folder, `${path.basename(source, ".mux")}.wasm`);
  saveIfChanged(file, wasm);
  return `import ${URL_VARIABLE} from ${JSON.stringify(`${file.replaceAll(path.sep, "/")}?url`)};`;
}

function inlineUrl(wasm: Uint8Array): string {
  return `const ${URL_VARIABLE} = "data:application/wasm;base64,${Buffer.from(wasm).toString("base64")}";`;
}
