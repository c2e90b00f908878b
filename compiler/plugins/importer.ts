// Turns an imported .mux file into what the .mjs of `muxc build --lib` is, for any host.
import path from "node:path";
import { type Observation, pathsAsked } from "../driver/observations.ts";
import { choose } from "../driver/options.ts";
import { Compiler } from "../node/compiler.ts";
import { isFile, readEntry } from "../node/disk.ts";
import { FileError } from "../node/errors.ts";
import type { Job } from "../node/job.ts";
import { saveIfChanged } from "../node/outputs.ts";
import { readProject } from "../node/project.ts";
import type { Report } from "../node/report.ts";
import type { MuxOptions } from "./options.ts";

export const URL_VARIABLE = "muxModuleUrl";
const OPTION_NAMES = ["optimize", "overflow", "int", "lists", "debug", "declarations"];

/** The builds of one process share a warm thread. */
const compiler = new Compiler();

/** Its paths are absolute. */
export interface Build {
  /** Absent if there are errors. The script reads `URL_VARIABLE`. */
  readonly library?: { readonly script: string; readonly wasm: Uint8Array };
  readonly report: Report;
  /** Warnings that have no place in the source. */
  readonly notices: readonly string[];
  /** The files that it read. */
  readonly files: readonly string[];
  /** The files that it looked for in vain. */
  readonly missing: readonly string[];
  /** The folders that it listed. */
  readonly folders: readonly string[];
  /** Call it if the bundler is watching, to make the next build quick. */
  warmUp(): void;
}

export class Importer {
  readonly settings: Omit<Job, "entry">;

  constructor(private readonly options: MuxOptions = {}) {
    this.settings = settingsFor(options);
  }

  /** `root` is the folder of the JavaScript project. Rejects with a `FileError` if the file cannot be read. */
  async build(file: string, root: string): Promise<Build> {
    const isOurs = !file.split(/[\\/]/).includes("node_modules");
    // A package's files were not written for this project's edition.
    const project = isOurs ? readProject(path.dirname(file)) : undefined;
    const notices = [...(project?.warnings ?? [])];
    // A relative path, since panics name it and so it ends up in the module.
    const entry = { ...readEntry(path.relative(".", file)), edition: project?.edition };
    const job = { ...this.settings, entry };
    const { report, output, bindings, observations } = await compiler.performCached(job);
    if (bindings && isOurs && (this.options.declarations ?? isFile(path.join(root, "tsconfig.json")))) {
      try {
        saveIfChanged(`${file}.d.ts`, Buffer.from(bindings.declarations));
      } catch (error) {
        // The module works without its declarations.
        if (!(error instanceof FileError)) throw error;
        notices.push(error.message);
      }
    }
    const library = output && bindings && { script: bindings.script, wasm: output };
    const inputs = inputsOf(observations, project?.path ? [file, project.path] : [file]);
    return { library, report, notices, ...inputs, warmUp: (): void => compiler.warmUp(job) };
  }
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

/** `known` starts with the entry. */
function inputsOf(observations: readonly Observation[], known: string[]): Pick<Build, "files" | "missing" | "folders"> {
  const asked = (question: Observation["question"]): string[] => pathsAsked(observations, question);
  const absolute = (paths: string[]): string[] => [...new Set(paths.map((each) => path.resolve(each)))];
  const linked = observations.flatMap(({ question, answer }) =>
    question === "linkTarget" && typeof answer === "string" ? [answer] : [],
  );
  const places = absolute([...known, ...asked("read"), ...asked("identify"), ...linked]);
  return {
    files: places.filter((each) => isFile(each)),
    missing: places.filter((each) => !isFile(each)),
    // The entry's own is listed only to suggest a name, and may hold the whole project and its output.
    folders: absolute(asked("list")).filter((folder) => folder !== path.dirname(places[0])),
  };
}

/** The file that a bundler's id names, if it is to be compiled. */
export function sourceOf(id: string): string | undefined {
  const [file, query = ""] = id.split("?");
  return file.endsWith(".mux") && !/(^|&)(raw|url)\b/.test(query) ? file : undefined;
}

export function warningsOf({ library, report, notices }: Build): string[] {
  return [...notices, ...(library && report.text ? [report.text.trimEnd()] : [])];
}

/** A script that holds its module, and so works for every target and in every format. After errors, it throws them. */
export function selfContainedScript({ library, report }: Pick<Build, "library" | "report">): string {
  if (!library) {
    // The exports spare the importer a second error, about their absence.
    const error = `const error = new SyntaxError(${JSON.stringify(`Mux did not compile\n${report.text.trimEnd()}`)});`;
    return `export let load, MuxPanic;\n${error}\nerror.stack = String(error);\nthrow error;\n`;
  }
  const url = `data:application/wasm;base64,${Buffer.from(library.wasm).toString("base64")}`;
  return `const ${URL_VARIABLE} = "${url}";\n${library.script}`;
}
