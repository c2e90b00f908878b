// The file system that SQLite sees. Every file that it touches is reached through here, so the grants hold for
// journals, ATTACH and VACUUM INTO as they do for the database itself.
import fs from "node:fs";
import path from "node:path";
import { Errno, errnoOf, SystemError } from "../../core/errno.ts";
import { confine } from "../sandbox.ts";
import type { Surroundings } from "../setup.ts";
import { sleep } from "../sleep.ts";
import { Code, type Engine, OpenFlag } from "./engine.ts";
import { type LockKind, Locks } from "./locks.ts";

const MAX_PATH_BYTES = 4096;
const SECTOR_BYTES = 4096;
const POWERSAFE_OVERWRITE = 0x1000;
const ACCESS_EXISTS = 0;
/** By SQLite's lock level. It never asks for level 3, which is an exclusive lock that is still waiting. */
const LOCK_KINDS: readonly LockKind[] = ["shared", "shared", "reserved", "exclusive", "exclusive"];
const READ_ONLY_CAUSES = ["EACCES", "EPERM", "EROFS"];

interface OpenFile {
  readonly fd: number;
  readonly path: string;
  readonly locks: Locks;
  /** A journal is of no use after a power cut unless its name has reached the disk too. */
  isNameSynced: boolean;
}

type Methods = Record<string, (...args: never[]) => number>;

export class Vfs {
  /** The system's reason for the last failure, which SQLite's own message leaves out. */
  lastErrno: number | undefined;
  private readonly files = new Map<number, OpenFile>();

  constructor(
    private readonly engine: Engine,
    private readonly folders: Surroundings["folders"],
  ) {
    const { capi, vfs: installer } = engine.api;
    const builtIn = new capi.sqlite3_vfs(engine.c.sqlite3_vfs_find(0));
    // They keep files in memory, where a program that named one would lose its data.
    for (let each = builtIn.pointer; each; each = engine.c.sqlite3_vfs_find(0)) engine.c.sqlite3_vfs_unregister(each);
    const io = Object.assign(new capi.sqlite3_io_methods(), { $iVersion: 1 });
    const vfs = Object.assign(new capi.sqlite3_vfs(), { $iVersion: 2, $szOsFile: 4, $mxPathname: MAX_PATH_BYTES });
    const { $xCurrentTime, $xCurrentTimeInt64 } = Object(builtIn);
    Object.assign(vfs, { $xCurrentTime, $xCurrentTimeInt64 });
    installer.installVfs({
      io: { struct: io, methods: this.guarded(this.fileMethods(), Code.ioError) },
      vfs: {
        struct: vfs,
        methods: this.guarded(this.systemMethods(io.pointer), Code.cannotOpen),
        name: "mux",
        asDefault: true,
      },
    } as never);
  }

  /** Lets go of every file as a crash would, for when SQLite was stopped in mid-call. */
  abandon(): void {
    for (const pointer of this.files.keys()) this.close(pointer);
  }

  /** Nothing may be thrown through SQLite, which would be left half way. */
  private guarded(methods: Methods, failure: number): Methods {
    const guard =
      (method: Methods[string]) =>
      (...args: never[]): number => {
        try {
          return method(...args);
        } catch (error) {
          this.lastErrno = errnoOf(error);
          return this.lastErrno === Errno.noSpace ? Code.full : failure;
        }
      };
    return Object.fromEntries(Object.entries(methods).map(([name, method]) => [name, guard(method)]));
  }

  /** With links resolved, so that every name of a database leads to the same journal and locks. */
  private reach(spelled: string): string {
    const everywhere = [path.parse(path.resolve(spelled)).root].map((root) => ({ given: root, real: root }));
    return confine(spelled, true, this.folders === "all" ? everywhere : this.folders);
  }

  private systemMethods(ioMethods: number): Methods {
    const { engine } = this;
    return {
      xOpen: (_vfs: number, name: number, file: number, flags: number, flagsResult: number): number => {
        engine.view(file).setUint32(0, 0, true);
        // A file without a name is a temporary one, and SQLite keeps those in memory unless it is told not to.
        if (name === 0) throw new SystemError(Errno.notSupported);
        const place = this.reach(engine.text(name));
        const lockFolder = this.reach(`${place}-locks`);
        const { fd, granted } = openFile(place, flags);
        const isNameSynced = (flags & OpenFlag.mainDatabase) !== 0;
        this.files.set(file, { fd, path: place, locks: new Locks(lockFolder, fd), isNameSynced });
        engine.view(file).setUint32(0, ioMethods, true);
        if (flagsResult) engine.view(flagsResult).setInt32(0, granted, true);
        return Code.ok;
      },

      xDelete: (_vfs: number, name: number, syncsFolder: number): number => {
        const place = this.reach(engine.text(name));
        fs.rmSync(place, { force: true });
        if (syncsFolder) syncFolderOf(place);
        return Code.ok;
      },

      xAccess: (_vfs: number, name: number, question: number, result: number): number => {
        const status = fs.statSync(this.reach(engine.text(name)), { throwIfNoEntry: false });
        const answer = status !== undefined && (question !== ACCESS_EXISTS || status.size > 0);
        engine.view(result).setInt32(0, Number(answer), true);
        return Code.ok;
      },

      xFullPathname: (_vfs: number, name: number, size: number, result: number): number => {
        const bytes = Buffer.from(`${this.reach(engine.text(name))}\0`);
        if (bytes.length > size) throw new SystemError(Errno.nameTooLong);
        engine.bytes(result, size).set(bytes);
        return Code.ok;
      },

      xRandomness(_vfs: number, size: number, result: number): number {
        crypto.getRandomValues(engine.bytes(result, size));
        return size;
      },

      /** Uneven, so that two who gave way to each other do not meet again. */
      xSleep(_vfs: number, microseconds: number): number {
        sleep((microseconds / 1000) * (0.5 + Math.random()));
        return microseconds;
      },

      xGetLastError: (): number => 0,
    };
  }

  private fileMethods(): Methods {
    const { engine } = this;
    const descriptor = (pointer: number): number => {
      for (const { locks } of this.files.values()) locks.renew();
      return this.file(pointer).fd;
    };
    return {
      xClose: (file: number): number => this.close(file),

      xRead(file: number, buffer: number, size: number, offset: bigint): number {
        const into = engine.bytes(buffer, size);
        const count = fs.readSync(descriptor(file), into, 0, size, Number(offset));
        into.fill(0, count);
        return count === size ? Code.ok : Code.shortRead;
      },

      xWrite(file: number, buffer: number, size: number, offset: bigint): number {
        const bytes = engine.bytes(buffer, size);
        for (let done = 0; done < size; )
          done += fs.writeSync(descriptor(file), bytes, done, size - done, Number(offset) + done);
        return Code.ok;
      },

      xTruncate(file: number, size: bigint): number {
        fs.ftruncateSync(descriptor(file), Number(size));
        return Code.ok;
      },

      xSync: (pointer: number): number => {
        const file = this.file(pointer);
        fs.fsyncSync(file.fd);
        if (!file.isNameSynced) syncFolderOf(file.path);
        file.isNameSynced = true;
        return Code.ok;
      },

      xFileSize: (file: number, result: number): number => {
        engine.view(result).setBigInt64(0, BigInt(fs.fstatSync(this.file(file).fd).size), true);
        return Code.ok;
      },

      xLock: (file: number, level: number): number =>
        this.file(file).locks.acquire(LOCK_KINDS[level]) ? Code.ok : Code.busy,

      xUnlock: (file: number, level: number): number => {
        this.file(file).locks.release(level === 0 ? ["exclusive", "reserved", "shared"] : ["exclusive", "reserved"]);
        return Code.ok;
      },

      xCheckReservedLock: (file: number, result: number): number => {
        engine.view(result).setInt32(0, Number(this.file(file).locks.isReserved()), true);
        return Code.ok;
      },

      xFileControl: (): number => Code.notFound,
      xSectorSize: (): number => SECTOR_BYTES,
      xDeviceCharacteristics: (): number => POWERSAFE_OVERWRITE,
    };
  }

  private file(pointer: number): OpenFile {
    const file = this.files.get(pointer);
    if (!file) throw new SystemError(Errno.badHandle);
    return file;
  }

  private close(pointer: number): number {
    const { fd, locks } = this.file(pointer);
    this.files.delete(pointer);
    locks.release(["exclusive", "reserved", "shared"]);
    fs.closeSync(fd);
    return Code.ok;
  }
}

/** A file that may not be written is opened for reading, and the flags that are given back say so. */
function openFile(place: string, flags: number): { fd: number; granted: number } {
  const { O_RDONLY, O_RDWR, O_CREAT, O_EXCL, O_NOFOLLOW } = fs.constants;
  const mode =
    (flags & OpenFlag.readWrite ? O_RDWR : O_RDONLY) |
    (flags & OpenFlag.create ? O_CREAT : 0) |
    (flags & OpenFlag.exclusive ? O_EXCL : 0);
  // A journal holds the database's content, so it is no more open to others than the database is.
  const database = fs.statSync(place.replace(/-(journal|wal)$/, ""), { throwIfNoEntry: false });
  try {
    return { fd: fs.openSync(place, mode | O_NOFOLLOW, (database?.mode ?? 0o644) & 0o777), granted: flags };
  } catch (error) {
    const mayBeRead =
      flags & OpenFlag.readWrite && READ_ONLY_CAUSES.includes(Object(error).code) && fs.existsSync(place);
    if (!mayBeRead) throw error;
    return openFile(place, (flags & ~(OpenFlag.readWrite | OpenFlag.create)) | OpenFlag.readOnly);
  }
}

function syncFolderOf(file: string): void {
  let fd: number | undefined;
  try {
    fd = fs.openSync(path.dirname(file), "r");
    fs.fsyncSync(fd);
  } catch {
    // Windows and some file systems cannot do this, and SQLite's own code passes over that too.
  } finally {
    if (fd !== undefined) fs.closeSync(fd);
  }
}
