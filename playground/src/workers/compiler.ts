import { toJson } from "../../../compiler/diagnostics/diagnostic.ts";
import { type Executable, type ExecutableOptions, executableTarget } from "../../../compiler/driver/targets.ts";
import { type TestComment, testCommentsIn } from "../../../compiler/driver/test-settings.ts";
import { type Entry, Workspace } from "../../../compiler/driver/workspace.ts";
import type { CheckResult, Diagnostic } from "../../../compiler/index.ts";
import { parseContent } from "../../../compiler/syntax/parse.ts";
import { textFormatOf } from "../../../compiler/wasm/text-format.ts";
import type { SourceFile } from "../projects/project.ts";
import type { Hint, Suggestions } from "./assistant.ts";
import { serve } from "./remote.ts";

type Files = readonly SourceFile[];
export type BuildOptions = Pick<ExecutableOptions, "optimize" | "blocks" | "names">;
type Built = CheckResult & { readonly output?: Executable; readonly milliseconds: number };

export interface TestFile {
  readonly path: string;
  readonly comments: readonly TestComment[];
}

const workspace = new Workspace();

/** The first file is the program's entry. Another, as the entry of its own tests, keeps the program's edition. */
function open(files: Files, path: string): Entry {
  workspace.setOverlays(Object.fromEntries(files.map(({ name, text }) => [name, text])));
  return path === files[0].name
    ? { path }
    : { path, edition: workspace.analyze({ path: files[0].name }, "all").tree?.edition };
}

const functions = {
  /** Checks the `test` and `bench` blocks too, and the files that nothing imports yet. */
  check(files: Files): Diagnostic[] {
    const [ofProgram, ...ofOthers] = files.map(({ name }) =>
      workspace.analyze(open(files, name), "all").diagnostics.map(toJson),
    );
    const all = [...ofProgram, ...ofOthers.flat().filter(({ severity }) => severity === "error")];
    return [
      ...new Map(all.map((each) => [JSON.stringify([each.file, each.line, each.column, each.message]), each])).values(),
    ];
  },

  filesWithTests: (files: Files): TestFile[] =>
    files
      .filter(({ name, text }) => parseContent(name, text).statements.some(({ kind }) => kind === "test"))
      .map(({ name, text }) => ({ path: name, comments: testCommentsIn(name, text) })),

  /** Fetches the emitter, which checking does not need. A build would take a failure for a crash. */
  async prepare(): Promise<void> {
    await import("../../../compiler/wasm/index.ts");
  },

  async build(files: Files, path: string, options: BuildOptions): Promise<Built> {
    const start = performance.now();
    const target = executableTarget({ ...options, overflow: "panic" });
    const { output, diagnostics } = await workspace.build(open(files, path), target);
    return { output, diagnostics: diagnostics.map(toJson), milliseconds: performance.now() - start };
  },

  textFormatOf,

  suggest: async (files: Files, path: string, offset: number): Promise<Suggestions | undefined> =>
    (await import("./assistant.ts")).suggest(files, path, offset),

  hint: async (files: Files, path: string, offset: number): Promise<Hint | undefined> =>
    (await import("./assistant.ts")).hint(files, path, offset),

  async format({ name, text }: SourceFile): Promise<{ output?: string; diagnostics: Diagnostic[] }> {
    const { format } = await import("../../../compiler/format/index.ts");
    const { output, diagnostics } = format(text, { path: name });
    return { output, diagnostics: diagnostics.map(toJson) };
  },
};

export type Compiler = typeof functions;
serve(functions);
