// The library has changed in ways that cannot coexist, so a program sees it in one of two editions.
import type { NamedSymbol } from "../symbols.ts";

export const EDITIONS = ["0.10", "0.14"] as const;
export type Edition = (typeof EDITIONS)[number];

/** The files and folders of the stdlib that 0.14 adds whole. Elsewhere, `@since` marks what it adds. */
const NEW_PATHS = [
  /^core\/bytes?$/,
  /\/_parts\/\w*error$/,
  /^std\/(fs|encoding|regex|uuid|log|cli|process)$/,
  /^std\/net\/(url|tls|websocket)$/,
  /^std\/dsa\/(deque|priority_queue|trie|union_find|weighted_graph)$/,
];

/** For a path such as "std/fs" or "core/bytes/edit". */
export function isNewPath(path: string): boolean {
  const folder = path.slice(0, Math.max(path.lastIndexOf("/"), 0));
  return NEW_PATHS.some((pattern) => pattern.test(path)) || (folder !== "" && isNewPath(folder));
}

/** Whether it is one of the library's names that 0.14 adds. */
export function isNew(symbol: NamedSymbol): boolean {
  if (symbol.kind === "primitive") return symbol.name === "byte";
  if ("attributes" in symbol && symbol.attributes.has("since")) return true;
  if (symbol.kind !== "module" && !symbol.span.file.isStdlib) return false;
  const [, path] =
    /^stdlib\/(.*?)(?:\.mux)?$/.exec(symbol.kind === "module" ? symbol.path : symbol.span.file.path) ?? [];
  return path !== undefined && isNewPath(path);
}
