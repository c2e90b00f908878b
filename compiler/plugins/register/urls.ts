// Which of Node's imports are ours.
import { fileURLToPath, pathToFileURL } from "node:url";

const WATCH_QUERY = "?mux-watch";

export interface Loaded {
  readonly format: "module";
  readonly source: string;
  readonly shortCircuit: true;
}

export function moduleOf(source: string): Loaded {
  return { format: "module", source, shortCircuit: true };
}

/** `node --watch` watches only what is imported, so each input of a build is, as an empty module. */
export function watchingImport(file: string): string {
  return `import ${JSON.stringify(pathToFileURL(file).href + WATCH_QUERY)};\n`;
}

/** Undefined if the URL is for another hook. */
export function loadWith<Result>(compile: (file: string) => Result, url: string): Result | Loaded | undefined {
  if (!url.startsWith("file:")) return undefined;
  const { pathname, search } = new URL(url);
  if (search === WATCH_QUERY) return moduleOf("");
  return pathname.endsWith(".mux") ? compile(fileURLToPath(url)) : undefined;
}
