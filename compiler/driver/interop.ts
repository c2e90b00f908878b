// A module for JavaScript to call, with its bindings. It is apart from the other targets so that only its users load it.
import { type BindingOptions, bindLibrary, type Library, libraryWarnings } from "../bindings/index.ts";
import { codes } from "../check/codes.ts";
import type { Program } from "../check/symbols.ts";
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import { Boundary } from "../lower/interop/boundary.ts";
import { type BackendOptions, generate } from "./backend.ts";
import type { BuildTarget } from "./workspace.ts";

export type { BindingOptions };
export type InteropModule = Library;

export function interopTarget(options: BackendOptions & BindingOptions): BuildTarget<InteropModule> {
  return {
    // To JavaScript, `main` is a function like any other.
    ignoredCodes: [codes.mainNotRun],
    async generate(program: Program, warn: (warning: Diagnostic) => void): Promise<InteropModule> {
      const boundary = new Boundary(program, true);
      for (const warning of libraryWarnings(program, boundary)) warn(warning);
      return bindLibrary(boundary, await generate(program, { ...options, entry: "interop", boundary }), options);
    },
  };
}
