// Edits are kept in local storage, one entry for each program. An entry states its own version; the 1 is that of the keys.
import { type Project, parseProject, stringifyProject } from "./project.ts";

const DRAFT_PREFIX = "mux-playground/1/draft/";
const LAST_OPENED = "mux-playground/1/last-opened";

/** Storage may be full, or switched off. */
function unlessRefused<T>(use: () => T): T | undefined {
  try {
    return use();
  } catch {
    return undefined;
  }
}

function stored(id: string): string | undefined {
  return unlessRefused(() => localStorage.getItem(DRAFT_PREFIX + id)) ?? undefined;
}

/** One tab's view of the drafts. It never overwrites or removes text that it has not shown. */
export class Drafts {
  /** Each entry as this tab last read or wrote it. */
  private readonly seen = new Map<string, string | undefined>();
  /** Those that storage refused. */
  private readonly unsaved = new Map<string, Project>();

  get ids(): string[] {
    const keys = unlessRefused(() => Object.keys(localStorage)) ?? [];
    const ids = keys.flatMap((key) => (key.startsWith(DRAFT_PREFIX) ? [key.slice(DRAFT_PREFIX.length)] : []));
    return [...new Set([...ids.filter((id) => parseProject(stored(id) ?? "")), ...this.unsaved.keys()])];
  }

  get hasUnsaved(): boolean {
    return this.unsaved.size > 0;
  }

  read(id: string): Project | undefined {
    if (this.unsaved.has(id)) return this.unsaved.get(id);
    const json = stored(id);
    const project = parseProject(json ?? "");
    this.seen.set(id, project && json);
    return project;
  }

  /** Whether the entry holds another tab's edits, or something that this version cannot read. */
  isTaken(id: string): boolean {
    const json = stored(id);
    return json !== undefined && json !== this.seen.get(id);
  }

  save(id: string, project: Project): void {
    this.unsaved.set(id, project);
    this.flush();
  }

  discard(id: string): void {
    this.unsaved.delete(id);
    if (!this.isTaken(id)) unlessRefused(() => localStorage.removeItem(DRAFT_PREFIX + id));
    this.flush();
  }

  /** Tries all that are waiting, since there may be room by now. */
  private flush(): void {
    for (const [id, project] of this.unsaved) {
      if (this.isTaken(id)) continue;
      const json = stringifyProject(project);
      unlessRefused(() => {
        localStorage.setItem(DRAFT_PREFIX + id, json);
        this.seen.set(id, json);
        this.unsaved.delete(id);
      });
    }
  }
}

/** In this tab, or for a new tab, in any. */
export function lastOpened(): string | undefined {
  return unlessRefused(() => sessionStorage.getItem(LAST_OPENED) ?? localStorage.getItem(LAST_OPENED)) ?? undefined;
}

export function noteOpened(id: string): void {
  unlessRefused(() => sessionStorage.setItem(LAST_OPENED, id));
  unlessRefused(() => localStorage.setItem(LAST_OPENED, id));
}
