// What can be told about the stdlib's files without parsing them.
import { stdlibFolder, stdlibText } from "../../modules/stdlib.ts";
import { cached } from "../../support/memo.ts";

const DECLARATION = /\b(?:func|class|enum|interface)\s+(\w+)/g;
const GLOBAL = /^[^\s/].*?(\w+)[ \t]*(?:=|\/\/|$)/gm;

/** Parts that a module shows although they are another's, because its functions give their types. */
const BORROWED_PARTS: ReadonlyMap<string, readonly string[]> = new Map([
  ["std/net", ["std/io/_parts/error"]],
  [
    "std/net/http",
    ["http_error", "headers", "request", "response", "server", "router"].map((name) => `std/net/_parts/${name}`),
  ],
  ["std/net/tls", ["std/io/_parts/error"]],
  ["std/net/websocket", ["std/net/_parts/http_error"]],
]);

const trees = new Map<string, readonly string[]>();
const children = new Map<string, readonly string[]>();
const files = new Map<string, readonly string[]>();
const publicTrees = new Map<string, readonly string[]>();
const declaredNames = new Map<string, ReadonlySet<string>>();

/** False only if the file certainly has no item or method of this name. */
export function mayDeclare(path: string, name: string): boolean {
  const names = cached(declaredNames, path, () => {
    const text = stdlibText(path) ?? "";
    return new Set([...text.matchAll(DECLARATION), ...text.matchAll(GLOBAL)].map((match) => match[1]));
  });
  return names.has(name);
}

export function childNamed(path: string, name: string): string | undefined {
  return childrenOf(path).find((child) => child.length === path.length + 1 + name.length && child.endsWith(name));
}

export function isPrivate(name: string): boolean {
  return name.startsWith("_");
}

export function lastSegment(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** The paths of the modules and folders directly in a folder. */
export function childrenOf(path: string): readonly string[] {
  return cached(children, path, () => {
    const folder = stdlibFolder(path);
    return folder ? [...new Set([...folder.modules, ...folder.folders])].map((name) => `${path}/${name}`) : [];
  });
}

/** A module's own file, and its parts: files that add items to it, and are parsed only if one of those is named. */
export function filesOf(path: string): readonly string[] {
  return cached(files, path, () => [path, ...childrenOf(`${path}/_parts`), ...(BORROWED_PARTS.get(path) ?? [])]);
}

/** A path and all below it. */
export function treeOf(path: string): readonly string[] {
  return cached(trees, path, () => [path, ...childrenOf(path).flatMap(treeOf)]);
}

export function publicTreeOf(path: string): readonly string[] {
  return cached(publicTrees, path, () => treeOf(path).filter((each) => !each.includes("/_", path.length)));
}
