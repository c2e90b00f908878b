import { buildAssemblyScript, buildMux, buildNativeC, buildWasiC } from "./toolchain.ts";

export type LanguageId = "mux" | "c" | "as" | "js" | "native";

export interface Language {
  readonly id: LanguageId;
  readonly title: string;
  /** Gives the path of something to run: a module, a script or an executable. */
  readonly build: (workload: string) => string;
}

export const LANGUAGES: readonly Language[] = [
  { id: "mux", title: "Mux", build: buildMux },
  { id: "c", title: "C (wasm)", build: buildWasiC },
  { id: "as", title: "AssemblyScript", build: buildAssemblyScript },
  { id: "js", title: "JavaScript", build: (workload) => `bench/javascript/${workload}.js` },
  { id: "native", title: "C (native)", build: buildNativeC },
];
