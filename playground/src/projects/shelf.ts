import { byId, create, toast } from "../dom.ts";
import { discardDraft, draftIds, lastOpened, noteOpened, readDraft, saveDraft } from "./drafts.ts";
import { EXAMPLES, type Example } from "./examples.ts";
import { projectIn } from "./links.ts";
import type { Project } from "./project.ts";

const SHARED_PREFIX = "shared/";

/** The programs to choose from: the examples and those from links, each with whatever edits have been made to it. */
export class Shelf {
  private readonly picker = byId<HTMLSelectElement>("programs");
  private readonly reset = byId("reset");
  /** From links opened since the page loaded. One is stored only once it is edited. */
  private readonly linked = new Map<string, Project>();
  private id = EXAMPLES[0].id;

  constructor(private readonly onOpen: (project: Project) => void) {
    this.picker.addEventListener("change", () => {
      forgetLink();
      this.open(this.picker.value);
    });
    this.reset.addEventListener("click", () => {
      if (!confirm("Discard your edits to this program?")) return;
      discardDraft(this.id);
      forgetLink();
      this.open(this.id);
    });
    addEventListener("hashchange", () => this.openLink());
  }

  async openFirst(): Promise<void> {
    if (!(await this.openLink())) this.open(lastOpened() ?? this.id);
  }

  keep(project: Project): void {
    // The address would bring the older text back on a reload.
    forgetLink();
    if (!saveDraft(this.id, project)) toast("This browser will not store your draft. Use Share to keep it.");
    noteOpened(this.id);
    if (this.reset.hidden) this.showChoices();
  }

  private async openLink(): Promise<boolean> {
    const project = await projectIn(location.hash).catch((error) => toast(error.message));
    if (!project) return false;
    const id = SHARED_PREFIX + Date.now();
    this.linked.set(id, project);
    this.open(id);
    return true;
  }

  private open(id: string): void {
    const project = readDraft(id) ?? this.linked.get(id) ?? EXAMPLES.find((example) => example.id === id)?.project;
    this.id = project ? id : EXAMPLES[0].id;
    if (!this.linked.has(this.id)) noteOpened(this.id);
    this.showChoices();
    this.onOpen(project ?? readDraft(this.id) ?? EXAMPLES[0].project);
  }

  private showChoices(): void {
    const edited = draftIds();
    const sharedIds = new Set([...edited.filter((id) => id.startsWith(SHARED_PREFIX)), ...this.linked.keys()]);
    const shared = [...sharedIds].sort().map((id, index) => ({ id, title: `Shared program ${index + 1}` }));
    const group = (label: string, choices: readonly Omit<Example, "project">[]): HTMLElement[] => {
      const options = choices.map(({ id, title }) => new Option(edited.includes(id) ? `${title} (edited)` : title, id));
      return options.length > 0 ? [create("optgroup", { label }, ...options)] : [];
    };
    this.picker.replaceChildren(...group("Examples", EXAMPLES), ...group("From links", shared));
    this.picker.value = this.id;
    this.reset.hidden = !edited.includes(this.id);
  }
}

function forgetLink(): void {
  if (location.hash !== "") history.replaceState(null, "", location.pathname + location.search);
}
