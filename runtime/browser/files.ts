import { Errno, SystemError } from "../core/errno.ts";
import { bytesOf } from "../core/memory.ts";
import type { FileKind, FileStatus, FileSystem, OpenMode, Stream } from "../core/system.ts";
import type { Files } from "./api.ts";

const WORKING_DIRECTORY = "/app/";
/** A program that writes for ever gets an error, well before its tab would crash. */
const MAX_TOTAL_BYTES = 512 * 1024 * 1024;

let lastInode = 0n;

class File {
  /** Has room to grow past `size`. */
  bytes = new Uint8Array(0);
  size = 0;
  readonly inode = ++lastInode;
}

type Directory = Map<string, Entry>;
type Entry = File | Directory;

interface Resolved {
  readonly parent: Directory;
  readonly name: string;
  readonly entry: Entry | undefined;
}

const kindOf = (entry: Entry): FileKind => (entry instanceof File ? "file" : "directory");

function holds(entry: Entry, directory: Directory): boolean {
  return entry === directory || (entry instanceof Map && [...entry.values()].some((child) => holds(child, directory)));
}

function fail(errno: number): never {
  throw new SystemError(errno);
}

/** A file system of one program's own, which starts with an empty working directory and /tmp. */
export class MemoryFiles implements FileSystem {
  private readonly root: Directory = new Map();
  private readonly readonlyEntries = new WeakSet<Entry>();
  private totalBytes = 0;

  constructor(files: Files = {}) {
    this.makeDirectory(WORKING_DIRECTORY);
    this.makeDirectory("/tmp");
    for (const [path, content] of Object.entries(files)) {
      try {
        this.write(this.fileAt(this.find(path, true), true), 0, bytesOf(content));
      } catch (error) {
        throw new TypeError(`cannot create the file '${path}' (${Object(error).message})`);
      }
    }
  }

  /** Every file. Those under the working directory have relative paths. */
  contents(): Record<string, Uint8Array> {
    const under = (entry: Entry, path: string): [string, Uint8Array][] => {
      if (!(entry instanceof File)) return [...entry].flatMap(([name, child]) => under(child, `${path}/${name}`));
      const start = path.startsWith(WORKING_DIRECTORY) ? WORKING_DIRECTORY.length : 0;
      return [[path.slice(start), entry.bytes.slice(0, entry.size)]];
    };
    return Object.fromEntries(under(this.root, ""));
  }

  open(path: string, mode: OpenMode): Stream {
    const place = this.find(path);
    if (place.entry && mode.exclusive) fail(Errno.exists);
    if (mode.create && path.endsWith("/")) fail(Errno.isDirectory);
    const file = this.fileAt(place, mode.create);
    if (mode.write && this.readonlyEntries.has(file)) fail(Errno.denied);
    if (mode.truncate) {
      this.totalBytes -= file.size;
      file.size = 0;
      file.bytes = new Uint8Array(0);
    }
    let position = 0;
    const read = (into: Uint8Array): number => {
      const bytes = file.bytes.subarray(position, Math.min(file.size, position + into.length));
      into.set(bytes);
      position += bytes.length;
      return bytes.length;
    };
    const write = (bytes: Uint8Array): void => {
      position = this.write(file, mode.append ? file.size : position, bytes);
    };
    const seek = (to: number): void => {
      position = to;
    };
    return { ...(mode.read && { read }), ...(mode.write && { write }), seek, status: () => this.statusOf(file) };
  }

  status(path: string): FileStatus {
    return this.statusOf(this.entryAt(path));
  }

  list(path: string): { name: string; kind: FileKind }[] {
    const entry = this.entryAt(path);
    if (entry instanceof File) fail(Errno.notDirectory);
    return Array.from(entry, ([name, child]) => ({ name, kind: kindOf(child) }));
  }

  makeDirectory(path: string): void {
    const { parent, name, entry } = this.find(path);
    if (entry) fail(Errno.exists);
    parent.set(name, new Map());
  }

  removeFile(path: string): void {
    const place = this.find(path);
    this.totalBytes -= this.fileAt(place, false).size;
    place.parent.delete(place.name);
  }

  removeDirectory(path: string): void {
    if (this.list(path).length > 0) fail(Errno.notEmpty);
    const { parent, name } = this.find(path);
    parent.delete(name);
  }

  rename(from: string, to: string): void {
    const entry = this.entryAt(from);
    const [old, place] = [this.find(from), this.find(to)];
    if (place.entry === entry) return;
    if (holds(entry, place.parent)) fail(Errno.invalid);
    if (place.entry && entry instanceof File) this.removeFile(to);
    else if (place.entry) this.removeDirectory(to);
    old.parent.delete(old.name);
    place.parent.set(place.name, entry);
  }

  /** There are no links. */
  readLink(path: string): never {
    this.entryAt(path);
    fail(Errno.invalid);
  }

  setReadonly(path: string, isReadonly: boolean): void {
    if (isReadonly) this.readonlyEntries.add(this.entryAt(path));
    else this.readonlyEntries.delete(this.entryAt(path));
  }

  workingDirectory(): string {
    return WORKING_DIRECTORY.slice(0, -1);
  }

  private entryAt(path: string): Entry {
    return this.find(path).entry ?? fail(Errno.notFound);
  }

  private statusOf(entry: Entry): FileStatus {
    const { size, inode } = entry instanceof File ? entry : { size: 0, inode: 0n };
    return { kind: kindOf(entry), size, isReadonly: this.readonlyEntries.has(entry), device: 0n, inode };
  }

  /** Follows a path step by step, as POSIX does. Only its last step may be missing. */
  private find(path: string, makeParents = false): Resolved {
    if (path === "") fail(Errno.notFound);
    const steps = (path.startsWith("/") ? path : WORKING_DIRECTORY + path).split("/").filter(Boolean);
    const start: Resolved = { parent: this.root, name: "", entry: this.root };
    const trail: Resolved[] = [];
    let place = start;
    for (const name of steps) {
      const parent = place.entry ?? (makeParents ? new Map() : fail(Errno.notFound));
      if (parent instanceof File) fail(Errno.notDirectory);
      if (!place.entry) place.parent.set(place.name, parent);
      if (name === "..") trail.pop();
      else if (name !== ".") trail.push({ parent, name, entry: parent.get(name) });
      place = trail.at(-1) ?? start;
    }
    if (place.entry instanceof File && path.endsWith("/")) fail(Errno.notDirectory);
    return place;
  }

  private fileAt({ parent, name, entry }: Resolved, create: boolean): File {
    const file = entry ?? (create ? new File() : fail(Errno.notFound));
    if (!(file instanceof File)) fail(Errno.isDirectory);
    parent.set(name, file);
    return file;
  }

  /** Gives the position after the bytes. */
  private write(file: File, position: number, bytes: Uint8Array): number {
    const end = position + bytes.length;
    const growth = Math.max(0, end - file.size);
    if (this.totalBytes + growth > MAX_TOTAL_BYTES) fail(Errno.noSpace);
    if (end > file.bytes.length) {
      const larger = new Uint8Array(Math.max(end, Math.min(2 * file.size, MAX_TOTAL_BYTES)));
      larger.set(file.bytes);
      file.bytes = larger;
    }
    file.bytes.set(bytes, position);
    file.size += growth;
    this.totalBytes += growth;
    return end;
  }
}
