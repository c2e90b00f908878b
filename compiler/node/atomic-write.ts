// Replacing a file so that a reader sees the old one or the new one, whenever the writer is cut short.
import fs from "node:fs";
import path from "node:path";

/** As many as Linux follows. */
const MAX_LINKS = 40;
const PERMISSIONS = 0o7777;
const DESCRIPTOR = /^\/dev\/std(out|err)$|^\/(dev|proc\/self)\/fd\/\d+$/;

/** A file's new content, ready to take the old one's place. */
export interface Draft {
  commit(): void;
  discard(): void;
}

/** The path that a write to this one lands on, through every link, whether or not a file is there yet. */
export function destinationOf(file: string): string {
  let place = file;
  for (let links = 0; links <= MAX_LINKS; links++) {
    const folder = fs.realpathSync.native(path.dirname(place));
    place = path.join(folder, path.basename(place));
    if (!fs.lstatSync(place, { throwIfNoEntry: false })?.isSymbolicLink()) return place;
    const target = fs.readlinkSync(place);
    // Not `path.join`, which would cancel a ".." against a step that may be a link.
    place = path.isAbsolute(target) ? target : folder + path.sep + target;
  }
  throw new Error("its links form a cycle");
}

/** A device, a pipe, or an open descriptor, behind which may be a file that the shell is appending to. */
export function isStream(file: string): boolean {
  if (!fs.existsSync(file)) return false;
  const stats = fs.statSync(file);
  return stats.isFile() ? DESCRIPTOR.test(path.resolve(file)) : !stats.isDirectory();
}

export function draftOf(file: string, bytes: Uint8Array): Draft {
  const existing = fs.statSync(file, { throwIfNoEntry: false });
  if (existing?.isDirectory() || file.endsWith("/")) throw new Error("it is a folder");
  // Renaming would replace it, instead of writing to it.
  if (isStream(file)) return { commit: (): void => fs.appendFileSync(file, bytes), discard(): void {} };
  const target = destinationOf(file);
  const draft = path.join(path.dirname(target), `.muxc-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
  const discard = (): void => fs.rmSync(draft, { force: true });
  try {
    fs.writeFileSync(draft, bytes, { flag: "wx", mode: existing?.mode });
    if (existing) copyAccess(existing, draft);
  } catch (error) {
    discard();
    throw error;
  }
  return { commit: (): void => fs.renameSync(draft, target), discard };
}

/** A new file belongs to its maker, and the umask has narrowed its mode. */
function copyAccess({ uid, gid, mode }: fs.Stats, file: string): void {
  const made = fs.statSync(file);
  try {
    if (made.gid !== gid) fs.chownSync(file, -1, gid);
    if (made.uid !== uid) fs.chownSync(file, uid, -1);
  } catch {
    // Only root may give a file away.
  }
  if (made.mode !== mode) fs.chmodSync(file, mode & PERMISSIONS);
}

export function writeAtomically(file: string, bytes: Uint8Array): void {
  const draft = draftOf(file, bytes);
  try {
    draft.commit();
  } catch (error) {
    draft.discard();
    throw error;
  }
}
