// What may follow `import`.
import { CURSOR } from "../../check/cursor.ts";
import { directoryOf, EXTENSION, joinPath } from "../../modules/provider.ts";
import type { Sources } from "../sources.ts";
import { type Completion, Rank } from "./item.ts";
import { itemsOfModule } from "./members.ts";

/** An import up to the word in hand: its path, with the last dot, and perhaps the start of a list of items. */
const UNFINISHED_IMPORT = /(?<=^|\n)[ \t]*import[ \t]+((?:\w+\.)*)(?:(?<=\.)\((?:[\w\s]+,)*\s*)?$/;
const MAX_IMPORT_LENGTH = 2000;

/** Undefined unless `start`, the start of a word, is where an import wants a name. */
export function importNames(sources: Sources, path: string, text: string, start: number): Completion[] | undefined {
  const [, prefix] = UNFINISHED_IMPORT.exec(text.slice(Math.max(0, start - MAX_IMPORT_LENGTH), start)) ?? [];
  if (prefix === undefined) return undefined;
  const module = (label: string): Completion => ({ label, kind: "module", rank: Rank.declared });
  const folders = [directoryOf(path), ...(sources.settingsFor(path).projectRoots ?? [])];
  const files = folders
    .map((folder) => prefix.split(".").filter(Boolean).reduce(joinPath, folder))
    .flatMap((folder) => modulesIn(sources, folder, path));
  if (prefix === "") return ["std", ...files].map(module);
  // The line may not parse, so a file of that import alone is asked what the module has.
  const expectation = sources.viewAtCursor(path, `import ${prefix}${CURSOR}`)?.program.cursor?.expectation;
  return [...(expectation?.kind === "item" ? itemsOfModule(expectation.namespace) : []), ...files.map(module)];
}

/** Its files but the importer, and its folders that have some. */
function modulesIn(sources: Sources, folder: string, importer: string): string[] {
  const isModule = (name: string): boolean => name.endsWith(EXTENSION);
  return sources
    .list(folder)
    .filter(({ name }) => /^[A-Za-z_]\w*(?:\.mux)?$/.test(name) && name !== "node_modules")
    .filter(({ name, isDirectory }) => {
      const place = joinPath(folder, name);
      return isDirectory
        ? sources.list(place).some((each) => isModule(each.name))
        : isModule(name) && place !== importer;
    })
    .map(({ name }) => name.replace(EXTENSION, ""));
}
