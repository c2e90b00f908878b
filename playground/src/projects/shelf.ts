import { byId, create, toast } from "../dom.ts";
import { Drafts, lastOpened, noteOpened } from "./drafts.ts";
import { EXAMPLES, type Example } from "./examples.ts";
import { projectIn } from "./links.ts";
import type { Project } from "./project.ts";

const SHARED_PREFIX = "shared/";
const OWN_PREFIX = "own/";
const BLANK: Project = { files: [{ name: "main.mux", text: "" }], input: "", args: "" };

type Choice = Omit<Example, "project">;

/** The programs to choose from: the examples, the user's own and those from links, each with its edits. */
export class Shelf {
  private readonly picker = byId<HTMLSelectElement>("programs");
  private readonly reset = byId("reset");
  private readonly drafts = new Drafts();
  /** Links and blank programs opened since the page loaded. One is stored only once it is edited. */
  private readonly visiting = new Map<string, Project>();
  private id = EXAMPLES[0].id;

  constructor(private readonly onOpen: (project: Project) => void) {
    this.picker.addEventListener("change", () => {
      forgetLink();
      this.open(this.picker.value);
    });
    byId("new").addEventListener("click", () => {
      forgetLink();
      this.visit(OWN_PREFIX, BLANK);
    });
    this.reset.addEventListener("click", () => {
      const isOwn = !hasOriginal(this.id);
      if (!confirm(isOwn ? "Delete this program?" : "Discard your edits to this program?")) return;
      this.drafts.discard(this.id);
      if (isOwn) this.visiting.delete(this.id);
      forgetLink();
      this.open(this.id);
    });
    addEventListener("hashchange", () => this.openLink());
    addEventListener("storage", () => this.showChoices());
    addEventListener("beforeunload", (event) => {
      if (this.drafts.hasUnsaved) event.preventDefault();
    });
  }

  get isEdited(): boolean {
    return !this.reset.hidden;
  }

  async openFirst(): Promise<void> {
    if (!(await this.openLink())) this.open(lastOpened() ?? this.id);
  }

  keep(project: Project): void {
    // The address would bring the older text back on a reload.
    forgetLink();
    const isTaken = this.drafts.isTaken(this.id);
    if (isTaken) {
      this.drafts.discard(this.id);
      this.id = newId(OWN_PREFIX);
      toast("Another tab has changed this program, so your version is now under “Your programs”.");
    }
    this.drafts.save(this.id, project);
    noteOpened(this.id);
    if (isTaken || !this.isEdited) this.showChoices();
    byId("unsaved").hidden = !this.drafts.hasUnsaved;
  }

  private async openLink(): Promise<boolean> {
    const project = await projectIn(location.hash).catch((error) => toast(error.message));
    if (project) this.visit(SHARED_PREFIX, project);
    return Boolean(project);
  }

  private visit(prefix: string, project: Project): void {
    const id = newId(prefix);
    this.visiting.set(id, project);
    this.open(id);
  }

  private open(id: string): void {
    const draft = this.drafts.read(id);
    const project = draft ?? this.visiting.get(id) ?? EXAMPLES.find((example) => example.id === id)?.project;
    if (!project) {
      this.open(EXAMPLES[0].id);
      return;
    }
    this.id = id;
    if (draft || !this.visiting.has(id)) noteOpened(id);
    this.showChoices();
    byId("unsaved").hidden = !this.drafts.hasUnsaved;
    this.onOpen(project);
  }

  private showChoices(): void {
    const edited = this.drafts.ids;
    const ids = [...new Set([...edited, ...this.visiting.keys(), this.id])].sort();
    const numbered = (prefix: string, title: string): Choice[] =>
      ids.filter((id) => id.startsWith(prefix)).map((id, index) => ({ id, title: `${title} ${index + 1}` }));
    const group = (label: string, choices: readonly Choice[]): HTMLElement[] => {
      const options = choices.map(
        ({ id, title }) => new Option(hasOriginal(id) && edited.includes(id) ? `${title} (edited)` : title, id),
      );
      return options.length > 0 ? [create("optgroup", { label }, ...options)] : [];
    };
    this.picker.replaceChildren(
      ...group("Your programs", numbered(OWN_PREFIX, "Program")),
      ...group("Examples", EXAMPLES),
      ...group("From links", numbered(SHARED_PREFIX, "Shared program")),
    );
    this.picker.value = this.id;
    this.reset.hidden = !edited.includes(this.id);
    this.reset.textContent = hasOriginal(this.id) ? "Discard edits" : "Delete program";
  }
}

/** Whether anything is left of it without its edits. */
function hasOriginal(id: string): boolean {
  return !id.startsWith(OWN_PREFIX);
}

/** They sort by age, and differ between tabs that are restored at the same moment. */
function newId(prefix: string): string {
  return `${prefix}${Date.now()}-${Math.random().toString(36).slice(2)}`;
}

function forgetLink(): void {
  if (location.hash !== "") history.replaceState(null, "", location.pathname + location.search);
}
