import type { Edition } from "../driver/options.ts";
import type { EntryFile } from "../node/disk.ts";
import { type Project, readProject } from "../node/project.ts";
import { writeWarning } from "./terminal.ts";

let project: Project | undefined;

/** That of the working directory, which applies to all the paths of a command. Its warnings are shown once. */
export function currentProject(): Project {
  if (project) return project;
  project = readProject();
  for (const warning of project.warnings) writeWarning(warning);
  return project;
}

/** Has the file read again when it is next needed. */
export function forgetProject(): void {
  project = undefined;
}

/** The flag beats the project file. */
export function withEdition(entry: EntryFile, flag: Edition | undefined): EntryFile {
  return { ...entry, edition: flag ?? currentProject().edition };
}
