import { Errno, negatingErrors, SystemError } from "../errno.ts";
import { encodeText, type GuestMemory } from "../memory.ts";
import type { FileKind, FileStatus, FileSystem } from "../system.ts";
import type { Descriptors } from "./descriptors.ts";

export const FILE_TYPES: Readonly<Record<FileKind | "terminal", number>> = {
  other: 0,
  terminal: 2,
  directory: 3,
  file: 4,
  link: 7,
};
export const Rights = { read: 1n << 1n, write: 1n << 6n } as const;
const OpenFlags = { create: 1, directory: 2, exclusive: 4, truncate: 8 } as const;
const APPEND = 1;
const FOLLOW_LINK = 1;
const ENTRY_HEADER_BYTES = 24;
const FROM_START = 0;
/** Far enough below 2^53 that what is written from there on is still counted exactly. */
const MAX_POSITION = 2n ** 52n;
/** WASI has no working directory, so a module asks for it as it would on Linux. */
const WORKING_DIRECTORY_LINK = "/proc/self/cwd";

/** Imports that report failure by throwing. Each takes the integers that its specification gives it. */
export type Calls = Readonly<Record<string, (...args: never[]) => void>>;

/** The WASI calls on paths and directories. */
export function fileCalls(memory: GuestMemory, descriptors: Descriptors, files: FileSystem): Calls {
  function pathAt(fd: number, pointer: number, length: number): string {
    const { path: base } = descriptors.directory(fd);
    const path = readPath(memory, pointer, length);
    if (base === ".") return path;
    return base.endsWith("/") ? base + path : `${base}/${path}`;
  }

  function writeStatus(result: number, find: () => FileStatus | undefined): void {
    const filestat = memory.record(result, 64);
    const status = find();
    if (!status) throw new SystemError(Errno.notSupported);
    memory.bytes(result, 64).fill(0);
    filestat.setBigUint64(0, status.device, true);
    filestat.setBigUint64(8, status.inode, true);
    filestat.setUint8(16, FILE_TYPES[status.kind]);
    filestat.setBigUint64(32, BigInt(status.size), true);
    filestat.setBigUint64(48, status.modified ?? 0n, true);
  }

  function preopenedName(fd: number): Uint8Array {
    const opened = descriptors.get(fd);
    if (!("path" in opened) || !opened.isPreopened) throw new SystemError(Errno.badHandle);
    return encodeText(opened.path);
  }

  return {
    fd_prestat_get(fd: number, result: number): void {
      const prestat = memory.record(result, 8);
      prestat.setUint32(4, preopenedName(fd).length, true);
      prestat.setUint32(0, 0, true);
    },

    fd_prestat_dir_name(fd: number, pointer: number, length: number): void {
      const into = memory.bytes(pointer, length);
      const name = preopenedName(fd);
      if (name.length > into.length) throw new SystemError(Errno.nameTooLong);
      into.set(name);
    },

    path_open(
      fd: number,
      _lookup: number,
      pointer: number,
      length: number,
      flags: number,
      rights: bigint,
      _inheritedRights: bigint,
      descriptorFlags: number,
      result: number,
    ): void {
      const opened = memory.record(result, 4);
      const path = pathAt(fd, pointer, length);
      if (flags & OpenFlags.directory) {
        opened.setUint32(0, descriptors.add({ path, isPreopened: false, entries: files.list(path) }), true);
        return;
      }
      const stream = files.open(path, {
        read: (rights & Rights.read) !== 0n,
        write: (rights & Rights.write) !== 0n,
        create: (flags & OpenFlags.create) !== 0,
        exclusive: (flags & OpenFlags.exclusive) !== 0,
        truncate: (flags & OpenFlags.truncate) !== 0,
        append: (descriptorFlags & APPEND) !== 0,
      });
      opened.setUint32(0, descriptors.add(stream), true);
    },

    path_filestat_get(fd: number, lookup: number, pointer: number, length: number, result: number): void {
      writeStatus(result, () => files.status(pathAt(fd, pointer, length), (lookup & FOLLOW_LINK) !== 0));
    },

    fd_filestat_get(fd: number, result: number): void {
      writeStatus(result, () => descriptors.stream(fd).status?.());
    },

    fd_seek(fd: number, position: bigint, whence: number, result: number): void {
      const reached = memory.record(result, 8);
      const stream = descriptors.stream(fd);
      if (!stream.seek) throw new SystemError(Errno.cannotSeek);
      if (whence !== FROM_START) throw new SystemError(Errno.notSupported);
      if (position < 0n || position > MAX_POSITION) throw new SystemError(Errno.invalid);
      stream.seek(Number(position));
      reached.setBigUint64(0, position, true);
    },

    path_remove_directory(fd: number, pointer: number, length: number): void {
      files.removeDirectory(pathAt(fd, pointer, length));
    },

    path_rename(
      fd: number,
      pointer: number,
      length: number,
      newFd: number,
      newPointer: number,
      newLength: number,
    ): void {
      files.rename(pathAt(fd, pointer, length), pathAt(newFd, newPointer, newLength));
    },

    path_readlink(fd: number, pointer: number, length: number, buffer: number, room: number, result: number): void {
      const into = memory.bytes(buffer, room);
      const count = memory.record(result, 4);
      const path = pathAt(fd, pointer, length);
      const target = path === WORKING_DIRECTORY_LINK ? encodeText(files.workingDirectory()) : files.readLink(path);
      into.set(target.subarray(0, into.length));
      count.setUint32(0, Math.min(target.length, into.length), true);
    },

    path_create_directory(fd: number, pointer: number, length: number): void {
      files.makeDirectory(pathAt(fd, pointer, length));
    },

    path_unlink_file(fd: number, pointer: number, length: number): void {
      files.removeFile(pathAt(fd, pointer, length));
    },

    fd_readdir(fd: number, pointer: number, length: number, cookie: bigint, result: number): void {
      const into = memory.bytes(pointer, length);
      const count = memory.record(result, 4);
      const directory = descriptors.directory(fd);
      directory.entries ??= files.list(directory.path);
      let used = 0;
      for (let index = Number(BigInt.asUintN(64, cookie)); index < directory.entries.length; index++) {
        const { name, kind } = directory.entries[index];
        // WASI cuts the last entry short: a full buffer is how the caller learns that there is more.
        const entry = encodeEntry(name, kind, index + 1).subarray(0, into.length - used);
        into.set(entry, used);
        used += entry.length;
        if (used === into.length) break;
      }
      count.setUint32(0, used, true);
    },
  };
}

/** The calls of `mux_host_v1` on files. WASI has no permissions. */
export function permissionImports(memory: GuestMemory, files: FileSystem): WebAssembly.ModuleImports {
  return {
    path_is_readonly: negatingErrors((pointer: number, length: number): number =>
      Number(files.status(readPath(memory, pointer, length), true).isReadonly),
    ),
    path_set_readonly: negatingErrors((pointer: number, length: number, isReadonly: number): number => {
      files.setReadonly(readPath(memory, pointer, length), isReadonly !== 0);
      return 0;
    }),
  };
}

function readPath(memory: GuestMemory, pointer: number, length: number): string {
  const path = memory.text(pointer, length);
  if (path.includes("\0")) throw new SystemError(Errno.invalid);
  return path;
}

function encodeEntry(name: string, kind: FileKind, nextCookie: number): Uint8Array {
  const nameBytes = encodeText(name);
  const entry = new Uint8Array(ENTRY_HEADER_BYTES + nameBytes.length);
  const header = new DataView(entry.buffer);
  header.setUint32(0, nextCookie, true);
  header.setUint32(16, nameBytes.length, true);
  header.setUint8(20, FILE_TYPES[kind]);
  entry.set(nameBytes, ENTRY_HEADER_BYTES);
  return entry;
}
