// SQLite opens files itself, so each path is checked before SQLite is let at it.
import fs from "node:fs";
import path from "node:path";
import { Errno, errnoOf, SystemError } from "../../core/errno.ts";
import { confine } from "../files/sandbox.ts";
import type { Surroundings } from "../setup.ts";
import { DatabaseError } from "./protocol.ts";

export const MEMORY = ":memory:";
const COMPANIONS = ["-journal", "-wal", "-shm"];
const URI = /^file:(?:\/\/[^/]*)?([^?#]*)(?:\?([^#]*))?/;
/** A journal that names a super-journal ends with the name, its length, a checksum and these bytes. */
const JOURNAL_MAGIC = Buffer.from("d9d505f920a163d7", "hex");
const TRAILER_BYTES = 16;
const MAX_NAME_BYTES = 8192;

/** The files of one connection. */
export class FileGuard {
  private readonly databases = new Set<string>();

  constructor(private readonly folders: Surroundings["folders"]) {}

  /** Where the path of a database leads. Throws unless that is granted, and so are the files that go beside it. */
  admit(spelled: string): string {
    const place = this.reach(spelled);
    for (const suffix of COMPANIONS) this.reach(place + suffix);
    this.checkJournal(place);
    return place;
  }

  /** As `admit`, for a name in ATTACH or VACUUM INTO, which may be a URI. Undefined for a database in memory. */
  admitName(name: string): string | undefined {
    const [, encoded, query = ""] = URI.exec(name) ?? [];
    const file = encoded === undefined ? name : decodeUriPart(encoded);
    const options = new Map(
      query.split("&").map((pair) => pair.split(/=(.*)/s).map(decodeUriPart) as [string, string]),
    );
    const vfs = options.get("vfs");
    // Apart from the default, they take no locks, or locks that no one else sees.
    if (vfs !== undefined) throw new DatabaseError(`no such vfs: ${vfs}`);
    const model = options.get("modeof");
    if (model !== undefined) this.reach(model);
    const isInMemory = ["", MEMORY].includes(file) || options.get("mode") === "memory";
    return isInMemory ? undefined : this.admit(file);
  }

  /** Notes a database that stays open, and so may meet a journal at any statement. */
  watch(place: string): void {
    this.databases.add(place);
  }

  checkJournals(): void {
    for (const place of this.databases) this.checkJournal(place);
  }

  /** After rolling a journal back, SQLite deletes the super-journal that it names, wherever that is. */
  private checkJournal(place: string): void {
    const name = this.folders === "all" ? undefined : superJournalOf(`${place}-journal`);
    if (name) this.reach(name);
  }

  /** Where a path leads. Throws unless that is granted. */
  reach(spelled: string): string {
    const { root } = path.parse(path.resolve(spelled));
    return confine(spelled, true, this.folders === "all" ? [{ given: root, real: root }] : this.folders);
  }
}

/** SQLite's message for a file that it cannot use, with the reason that it leaves out. */
export function refusalOf(error: unknown, message = "unable to open database file"): unknown {
  const errno = errnoOf(error);
  if (errno === undefined) return error;
  const notGranted = "access to this path is not granted; use --allow-dir, or grants.dirs";
  return new DatabaseError(`${message} (${errno === Errno.notGranted ? notGranted : new SystemError(errno).message})`);
}

/** Throws the system's reason why a file cannot be opened or made. It opens nothing, since closing would drop locks. */
export function checkAccess(place: string): void {
  const status = fs.statSync(place, { throwIfNoEntry: false });
  if (status?.isDirectory()) throw new SystemError(Errno.isDirectory);
  if (status) fs.accessSync(place, fs.constants.R_OK);
  else fs.accessSync(path.dirname(place), fs.constants.W_OK);
}

/** As SQLite does, this leaves a stray `%` alone and stops at an escaped NUL. */
function decodeUriPart(part: string): string {
  const decode = (escapes: string): string => Buffer.from(escapes.replaceAll("%", ""), "hex").toString();
  return part.replace(/(?:%[0-9a-f]{2})+/gi, decode).split("\0")[0];
}

function superJournalOf(journal: string): string | undefined {
  const status = fs.lstatSync(journal, { throwIfNoEntry: false });
  if (!status?.isFile() || status.size <= TRAILER_BYTES) return undefined;
  const tail = Buffer.alloc(Math.min(status.size, MAX_NAME_BYTES + TRAILER_BYTES));
  let fd: number | undefined;
  try {
    fd = fs.openSync(journal, "r");
    fs.readSync(fd, tail, 0, tail.length, status.size - tail.length);
  } catch {
    // Its writer has just removed it, or else SQLite cannot read it either.
  } finally {
    if (fd !== undefined) fs.closeSync(fd);
  }
  if (!tail.subarray(-JOURNAL_MAGIC.length).equals(JOURNAL_MAGIC)) return undefined;
  const end = tail.length - TRAILER_BYTES;
  return tail.toString("utf8", Math.max(0, end - tail.readUInt32BE(end)), end).split("\0")[0];
}
