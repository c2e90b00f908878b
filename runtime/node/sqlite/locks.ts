// SQLite's locks, for a platform that cannot ask the system for any. A lock is an empty file, in a folder beside the
// database, whose name says who holds it. A taker first makes its own and then looks for others, so of two that meet
// at least one sees the other. No name is used twice, so anyone may remove the lock of a holder that has died.
import { createHash, randomBytes } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

export type LockKind = "shared" | "reserved" | "exclusive";

const LOCK_NAME = /^(shared|reserved|exclusive)-([0-9a-f]+)-([1-9]\d*)-(\d+)-[0-9a-f]+$/;
/** A holder that cannot be looked at, as in another container, counts as dead once it has been silent this long. */
const LEASE_MS = 30_000;
const RENEWAL_MS = 1000;
const UNWRITABLE = ["EACCES", "EPERM", "EROFS"];

const HAS_PROC = fs.existsSync("/proc/self/ns/pid");
/** Process ids can be compared only among those who agree on this. */
const MACHINE = createHash("sha256")
  .update(os.hostname() + (HAS_PROC ? fs.readlinkSync("/proc/self/ns/pid") : ""))
  .digest("hex")
  .slice(0, 12);

function codeOf(work: () => void): string | undefined {
  try {
    work();
    return undefined;
  } catch (error) {
    return String(Object(error).code);
  }
}

/** The locks of one connection, which has the database open as `fd`. */
export class Locks {
  private readonly held = new Map<LockKind, string>();
  private renewed = 0;

  constructor(
    private readonly folder: string,
    private readonly fd: number,
  ) {}

  /** Says whether it now has the lock. An exclusive one that waits for readers stays, to keep new ones out. */
  acquire(kind: LockKind): boolean {
    if (!this.held.has(kind) && !this.announce(kind)) return true;
    const others = this.heldByOthers();
    if (others.has("exclusive") || (kind === "reserved" && others.has("reserved"))) {
      this.release([kind]);
      return false;
    }
    return kind !== "exclusive" || !others.has("shared");
  }

  release(kinds: readonly LockKind[]): void {
    if (this.held.size === 0) return;
    for (const kind of kinds) {
      const name = this.held.get(kind);
      if (name) codeOf(() => fs.unlinkSync(path.join(this.folder, name)));
      this.held.delete(kind);
    }
    // This fails, as it should, while anyone else has a lock in it.
    if (this.held.size === 0) codeOf(() => fs.rmdirSync(this.folder));
  }

  /** Whether a write is under way, so that its journal must be left alone. */
  isReserved(): boolean {
    return this.held.has("reserved") || this.heldByOthers().has("reserved");
  }

  /** Shows that the holder lives. Throws if it was taken for dead, and so must not touch the database. */
  renew(): void {
    const now = new Date();
    if (Math.abs(now.getTime() - this.renewed) < RENEWAL_MS) return;
    for (const name of this.held.values()) fs.utimesSync(path.join(this.folder, name), now, now);
    this.renewed = now.getTime();
  }

  /** False for a reader that may not write in the database's folder. It goes without a lock. */
  private announce(kind: LockKind): boolean {
    const name = [kind, MACHINE, process.pid, this.fd, randomBytes(6).toString("hex")].join("-");
    for (;;) {
      try {
        if (!fs.existsSync(this.folder)) this.makeFolder();
        fs.closeSync(fs.openSync(path.join(this.folder, name), "wx"));
        this.held.set(kind, name);
        return true;
      } catch (error) {
        const { code, syscall } = Object(error);
        if (kind === "shared" && UNWRITABLE.includes(code)) return false;
        // The last holder may remove the folder between the two steps.
        if (code !== "ENOENT" || syscall !== "open") throw error;
      }
    }
  }

  private makeFolder(): void {
    try {
      fs.mkdirSync(this.folder);
    } catch (error) {
      const isInTheWay = fs.lstatSync(this.folder, { throwIfNoEntry: false })?.isDirectory() === false;
      if (Object(error).code !== "EEXIST" || isInTheWay) throw error;
    }
  }

  private heldByOthers(): Set<LockKind> {
    const own = [...this.held.values()];
    const kinds = new Set<LockKind>();
    for (const name of own.length > 0 || fs.existsSync(this.folder) ? fs.readdirSync(this.folder) : []) {
      const [, kind, machine, pid, fd] = LOCK_NAME.exec(name) ?? [];
      if (!kind || own.includes(name)) continue;
      const file = path.join(this.folder, name);
      const isAlive = (machine === MACHINE ? this.isOpenIn(Number(pid), Number(fd)) : undefined) ?? isFresh(file);
      if (isAlive) kinds.add(kind as LockKind);
      else codeOf(() => fs.unlinkSync(file));
    }
    return kinds;
  }

  /**
   * Whether a process has this database open as `fd`; undefined if that cannot be told. Asking about the descriptor
   * also sees through a process id that was used again, and a thread that was stopped in a process that lives on.
   */
  private isOpenIn(pid: number, fd: number): boolean | undefined {
    const isHere = pid === process.pid;
    if (isHere && fd === this.fd) return false;
    const refusal = codeOf(() => process.kill(pid, 0));
    if (refusal === "ESRCH") return false;
    if (!isHere && (refusal || !HAS_PROC)) return undefined;
    try {
      const theirs = isHere
        ? fs.fstatSync(fd, { bigint: true })
        : fs.statSync(`/proc/${pid}/fd/${fd}`, { bigint: true });
      const ours = fs.fstatSync(this.fd, { bigint: true });
      return theirs.dev === ours.dev && theirs.ino === ours.ino;
    } catch (error) {
      return ["ENOENT", "EBADF"].includes(Object(error).code) ? false : undefined;
    }
  }
}

function isFresh(file: string): boolean {
  const modified = fs.lstatSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return Date.now() - modified < LEASE_MS;
}
