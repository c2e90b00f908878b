// Builds a module for JavaScript to call, with its bindings.
import { type BackendOptions, generate } from "./backend.ts";
import { type BindingOptions, bindLibrary, type Library, libraryWarnings } from "./bindings/index.ts";
import { codes } from "./check/codes.ts";
import type { Program } from "./check/symbols.ts";
import type { Diagnostic } from "./diagnostics/diagnostic.ts";
import type { SourceProvider } from "./modules/provider.ts";
import { type Stage, type Translation, translate } from "./pipeline.ts";

export type { BindingOptions, Library };

export async function translateToLibrary(
  entryPath: string,
  provider: SourceProvider,
  options: BackendOptions & BindingOptions,
  onStage?: (stage: Stage) => void,
): Promise<Translation<Library>> {
  let warnings: Diagnostic[] = [];
  const build = async (program: Program): Promise<Library> => {
    warnings = libraryWarnings(program);
    return bindLibrary(program, await generate(program, { ...options, entry: "library" }), options);
  };
  const translation = await translate(entryPath, provider, build, onStage);
  // To a library, `main` is a function like any other.
  const diagnostics = translation.diagnostics.filter(({ code }) => code !== codes.mainNotRun);
  return { ...translation, diagnostics: [...diagnostics, ...warnings] };
}
