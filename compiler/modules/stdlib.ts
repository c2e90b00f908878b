// The stdlib's files, named by their path under stdlib/ without ".mux": "core/list", "std/data/json".
import { stdlibSources } from "../../stdlib/sources.generated.ts";
import { SourceFile } from "../diagnostics/source.ts";
import { cached } from "../support/memo.ts";
import type { ParsedFile } from "../syntax/ast.ts";
import { parse } from "../syntax/parse.ts";
import { EXTENSION } from "./provider.ts";

export interface StdlibFolder {
  /** Bare names, sorted. A name may be both a module and a folder. */
  readonly modules: readonly string[];
  readonly folders: readonly string[];
}

const parsed = new Map<string, ParsedFile>();
const folders = new Map<string, StdlibFolder | undefined>();
const FILES = Object.keys(stdlibSources);

/** The source, without parsing it. */
export function stdlibText(path: string): string | undefined {
  return stdlibSources[path + EXTENSION];
}

export function hasStdlibFile(path: string): boolean {
  return stdlibText(path) !== undefined;
}

/** Parsed on first use, and kept for the life of the process. */
export function stdlibFile(path: string): ParsedFile | undefined {
  const text = stdlibText(path);
  if (text === undefined) return undefined;
  return cached(parsed, path, () => parse(new SourceFile(`stdlib/${path}${EXTENSION}`, text, true)));
}

export function stdlibFolder(path: string): StdlibFolder | undefined {
  if (!folders.has(path)) folders.set(path, listFolder(path));
  return folders.get(path);
}

function listFolder(path: string): StdlibFolder | undefined {
  const prefix = `${path}/`;
  const entries = FILES.filter((file) => file.startsWith(prefix)).map((file) => file.slice(prefix.length).split("/"));
  if (entries.length === 0) return undefined;
  const modules = entries.filter((steps) => steps.length === 1).map(([name]) => name.replace(EXTENSION, ""));
  const below = entries.filter((steps) => steps.length > 1).map(([name]) => name);
  return { modules: modules.sort(), folders: [...new Set(below)].sort() };
}
