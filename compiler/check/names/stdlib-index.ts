// What can be told about the stdlib's files without parsing them.
import { hasStdlibFile, stdlibFolder, stdlibText } from "../../modules/stdlib.ts";
import { cached } from "../support.ts";

const DECLARATION = /\b(?:func|class|enum|interface)\s+(\w+)/g;
const GLOBAL = /^[^\s/].*?(\w+)[ \t]*(?:=|\/\/|$)/gm;

const declaredNames = new Map<string, ReadonlySet<string>>();

/** False only if the file certainly has no item or method of this name. */
export function mayDeclare(path: string, name: string): boolean {
  const names = cached(declaredNames, path, () => {
    const text = stdlibText(path) ?? "";
    return new Set([...text.matchAll(DECLARATION), ...text.matchAll(GLOBAL)].map((match) => match[1]));
  });
  return names.has(name);
}

export function exists(path: string): boolean {
  return hasStdlibFile(path) || stdlibFolder(path) !== undefined;
}

export function isPrivate(name: string): boolean {
  return name.startsWith("_");
}

export function lastSegment(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** The paths of the modules and folders directly in a folder. */
export function childrenOf(path: string): string[] {
  const folder = stdlibFolder(path);
  return folder ? [...new Set([...folder.modules, ...folder.folders])].map((name) => `${path}/${name}`) : [];
}

/** A path and all below it. */
export function treeOf(path: string, includes: (name: string) => boolean = () => true): string[] {
  const children = childrenOf(path).filter((child) => includes(lastSegment(child)));
  return [path, ...children.flatMap((child) => treeOf(child, includes))];
}

export function publicTreeOf(path: string): string[] {
  return treeOf(path, (name) => !isPrivate(name));
}
