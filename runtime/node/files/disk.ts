import fs from "node:fs";
import { Errno, errnoOf, SystemError } from "../../core/errno.ts";
import type { FileKind, FileStatus, FileSystem, OpenMode, Stream } from "../../core/system.ts";
import { openStream } from "./descriptor-io.ts";
import { confine, type GrantedFolder } from "./sandbox.ts";
import { ANY_MAY_WRITE, kindOf, statusOf } from "./status.ts";

const OWNER_MAY_WRITE = 0o200;

function flagsOf({ read, write, create, exclusive, truncate, append }: OpenMode): number {
  const { O_RDONLY, O_WRONLY, O_RDWR, O_CREAT, O_EXCL, O_TRUNC, O_APPEND } = fs.constants;
  const access = write ? (read ? O_RDWR : O_WRONLY) : O_RDONLY;
  return (
    access | (create ? O_CREAT : 0) | (exclusive ? O_EXCL : 0) | (truncate ? O_TRUNC : 0) | (append ? O_APPEND : 0)
  );
}

/** The machine's files, or those in some of its folders. */
export class DiskFiles implements FileSystem {
  constructor(
    private readonly granted: readonly GrantedFolder[] | "all",
    private readonly openFile = openStream,
  ) {}

  open(path: string, mode: OpenMode): Stream {
    // A confined path has no links left in it. One that appears between the check and here is not followed.
    const guard = this.granted === "all" ? 0 : fs.constants.O_NOFOLLOW;
    return this.openFile(this.reach(path, true), flagsOf(mode) | guard);
  }

  status(path: string, followLink: boolean): FileStatus {
    try {
      return statusOf((followLink ? fs.statSync : fs.lstatSync)(this.reach(path, followLink), { bigint: true }));
    } catch (error) {
      // To Mux, what lies in a folder that its user may not search is absent. Only a host's own refusal is an err.
      throw errnoOf(error) === Errno.denied ? new SystemError(Errno.notFound) : error;
    }
  }

  list(path: string): { name: string; kind: FileKind }[] {
    const entries = fs.readdirSync(this.reach(path, true), { withFileTypes: true });
    return entries.map((entry) => ({ name: entry.name, kind: kindOf(entry) }));
  }

  makeDirectory(path: string): void {
    fs.mkdirSync(this.reach(path, false));
  }

  removeFile(path: string): void {
    fs.unlinkSync(this.reach(path, false));
  }

  removeDirectory(path: string): void {
    fs.rmdirSync(this.reach(path, false));
  }

  rename(from: string, to: string): void {
    fs.renameSync(this.reach(from, false), this.reach(to, false));
  }

  readLink(path: string): Uint8Array {
    return fs.readlinkSync(this.reach(path, false), "buffer");
  }

  setReadonly(path: string, isReadonly: boolean): void {
    const place = this.reach(path, true);
    const { mode } = fs.statSync(place);
    fs.chmodSync(place, isReadonly ? mode & ~ANY_MAY_WRITE : mode | OWNER_MAY_WRITE);
  }

  /** A program that may use no folder has no need to know. */
  workingDirectory(): string {
    if (this.granted !== "all" && this.granted.length === 0) throw new SystemError(Errno.noFolderGranted);
    return process.cwd();
  }

  private reach(path: string, followLast: boolean): string {
    return this.granted === "all" ? path : confine(path, followLast, this.granted);
  }
}
