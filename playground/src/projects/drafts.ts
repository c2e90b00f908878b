// Edits are kept in local storage, one entry for each program, so that two tabs do not overwrite each other's.
import { FORMAT, type Project, parseProject } from "./project.ts";

const DRAFT_PREFIX = `mux-playground/${FORMAT}/draft/`;
const LAST_OPENED = `mux-playground/${FORMAT}/last-opened`;

/** Storage may be full, or switched off. */
function unlessRefused<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

export function draftIds(): string[] {
  const keys = unlessRefused(Object.keys) ?? [];
  return keys.flatMap((key) => (key.startsWith(DRAFT_PREFIX) ? [key.slice(DRAFT_PREFIX.length)] : [])).sort();
}

export function readDraft(id: string): Project | undefined {
  return parseProject(unlessRefused((storage) => storage.getItem(DRAFT_PREFIX + id)) ?? "");
}

/** Says whether it was kept. */
export function saveDraft(id: string, project: Project): boolean {
  const save = (storage: Storage): boolean => {
    storage.setItem(DRAFT_PREFIX + id, JSON.stringify(project));
    return true;
  };
  return unlessRefused(save) ?? false;
}

export function discardDraft(id: string): void {
  unlessRefused((storage) => storage.removeItem(DRAFT_PREFIX + id));
}

export function lastOpened(): string | undefined {
  return unlessRefused((storage) => storage.getItem(LAST_OPENED)) ?? undefined;
}

export function noteOpened(id: string): void {
  unlessRefused((storage) => storage.setItem(LAST_OPENED, id));
}
