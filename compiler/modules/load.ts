import type { Diagnostics } from "../diagnostics/diagnostic.ts";
import type { ModuleGraph } from "./graph.ts";
import type { SourceProvider } from "./provider.ts";

/**
 * Reads and parses the entry file and all that it imports, and reports their syntax and import errors.
 * Undefined if the provider has no entry file.
 */
export declare function loadModules(
  entryPath: string,
  provider: SourceProvider,
  diagnostics: Diagnostics,
): ModuleGraph | undefined;
