import fs from "node:fs";
import path from "node:path";
import { Errno, SystemError } from "../../core/errno.ts";

const MAX_LINKS = 40;

export interface GrantedFolder {
  /** Absolute, as the user spelled it. */
  readonly given: string;
  /** With every link resolved. */
  readonly real: string;
}

export function grantFolder(folder: string): GrantedFolder {
  if (!fs.existsSync(folder) || !fs.statSync(folder).isDirectory()) {
    throw new TypeError(`cannot grant '${folder}': there is no such folder`);
  }
  return { given: path.resolve(folder), real: fs.realpathSync.native(folder) };
}

function contains(folder: string, place: string): boolean {
  return place === folder || place.startsWith(folder.endsWith(path.sep) ? folder : folder + path.sep);
}

function stepsOf(spelled: string): string[] {
  return spelled.slice(path.parse(spelled).root.length).split(path.sep === "/" ? "/" : /[\\/]/);
}

/**
 * Where a path leads, if that is inside a granted folder. It is followed step by step as the system would, so neither
 * ".." nor a link leads out, and any link may lead in. Every failure outside is the same one, so that the error does
 * not tell what exists there.
 */
export function confine(spelled: string, followLast: boolean, folders: readonly GrantedFolder[]): string {
  const isGranted = (place: string): boolean => folders.some(({ real }) => contains(real, place));
  const isKnown = (place: string): boolean =>
    isGranted(place) ||
    folders.some(({ given, real }) => contains(place, given) || contains(place, real)) ||
    contains(place, process.cwd());

  let place = path.parse(spelled).root || process.cwd();
  let links = 0;
  const steps = stepsOf(spelled);
  /** Those that come from links go in front of these. */
  let ownSteps = steps.length;
  try {
    for (let step = steps.shift(); step !== undefined; step = steps.shift()) {
      const isOwn = steps.length < ownSteps;
      if (isOwn) ownSteps--;
      // If "secret/../granted" worked, it would show that "secret" is a folder.
      if (step === ".." && isOwn && !isKnown(place)) throw new SystemError(Errno.notGranted);
      const next = path.join(place, step);
      if (step === "" || step === "." || step === "..") {
        place = next;
        continue;
      }
      const mayBeMissing = steps.every((rest) => rest === "");
      const status = fs.lstatSync(next, { throwIfNoEntry: !mayBeMissing });
      if (status?.isSymbolicLink() && (followLast || steps.length > 0)) {
        if (++links > MAX_LINKS) throw new SystemError(Errno.linkLoop);
        const target = fs.readlinkSync(next);
        steps.unshift(...stepsOf(target));
        place = path.parse(target).root || place;
      } else if (status && !status.isDirectory() && steps.length > 0) {
        throw new SystemError(Errno.notDirectory);
      } else {
        place = next;
      }
    }
  } catch (error) {
    if (isGranted(place)) throw error;
  }
  if (!isGranted(place)) throw new SystemError(Errno.notGranted);
  // The system refuses the empty path, and a file whose name ends in a slash.
  return spelled === "" ? "" : spelled.endsWith("/") ? place + path.sep : place;
}
