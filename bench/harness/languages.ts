import { existsSync } from "node:fs";
import { muxcPath } from "./paths.ts";
import { BenchError } from "./process.ts";
import { buildAssemblyScript, buildMux, buildNativeC, buildWasiC } from "./toolchain.ts";
import { sourcePath } from "./workloads.ts";

export const TITLES = {
  mux: "Mux",
  other: "Mux (other build)",
  c: "C (wasm)",
  as: "AssemblyScript",
  js: "JavaScript",
  native: "C (native)",
} as const;

export type LanguageId = keyof typeof TITLES;

export interface Language {
  readonly id: LanguageId;
  /** Gives the path of a module, a script or an executable, or nothing if the workload has none in this language. */
  readonly build: (workload: string) => string | undefined;
}

function ifWritten(extension: string, build: (workload: string) => string): Language["build"] {
  return (workload) => (existsSync(sourcePath(workload, extension)) ? build(workload) : undefined);
}

export const LANGUAGES: readonly Language[] = [
  { id: "mux", build: (workload) => buildMux(workload, muxcPath(), "mux") },
  { id: "c", build: buildWasiC },
  { id: "as", build: ifWritten("ts", buildAssemblyScript) },
  { id: "js", build: ifWritten("js", (workload) => sourcePath(workload, "js")) },
  { id: "native", build: buildNativeC },
];

/** Mux as another build of the compiler has it. An older one may lack what a newer workload uses. */
export function otherBuild(muxc: string): Language {
  if (!existsSync(muxc)) throw new BenchError(`${muxc} does not exist`);
  function build(workload: string): string | undefined {
    try {
      return buildMux(workload, muxc, "other");
    } catch (error) {
      if (!(error instanceof BenchError)) throw error;
      console.error(`${error.message}\nGoing on without the other build of ${workload}.\n`);
      return undefined;
    }
  }
  return { id: "other", build };
}
