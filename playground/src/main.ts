import { byId, setBadge, showPane, toast } from "./dom.ts";
import { SourcePane } from "./editor/source-pane.ts";
import { fragmentFor } from "./projects/links.ts";
import type { Optimization } from "./projects/project.ts";
import { Shelf } from "./projects/shelf.ts";
import { ResultsPane } from "./results-pane.ts";
import { type Request, type TaskName, Tasks } from "./tasks.ts";
import { WatView } from "./wat-view.ts";
import { startCompiler } from "./workers/start.ts";

const CHECK_DELAY_MS = 250;

const input = byId<HTMLTextAreaElement>("input");
const args = byId<HTMLInputElement>("args");
const optimize = byId<HTMLSelectElement>("optimize");

// Workers of their own keep diagnostics and completion live during a build. They never load the code generator.
const checker = startCompiler();
const source = new SourcePane(startCompiler(), () => {
  shelf.keep(currentProject());
  wat.markStale();
  checkSoon(CHECK_DELAY_MS);
});
const wat = new WatView(currentProject);
const results = new ResultsPane(() => wat.refresh());
const tasks = new Tasks(results, (isBusy) => {
  byId("run").classList.toggle("busy", isBusy);
  byId("run-label").textContent = isBusy ? "Stop" : "Run";
});
const shelf = new Shelf((project) => {
  tasks.reset();
  showPane("Code");
  source.open(project.files);
  input.value = project.input;
  args.value = project.args;
  optimize.value = project.optimize ?? optimize.value;
  byId<HTMLDetailsElement>("input-drawer").open = project.input !== "" || project.args !== "";
  checkSoon(0);
});

function currentProject(): Request {
  return { files: source.files, input: input.value, args: args.value, optimize: optimize.value as Optimization };
}

function start(name: TaskName): void {
  // In case the checker failed to load.
  checkSoon(0);
  void tasks.start(name, currentProject());
}

let checkTimer: ReturnType<typeof setTimeout> | undefined;

function checkSoon(delay: number): void {
  clearTimeout(checkTimer);
  const timer = setTimeout(async () => {
    void wat.refresh();
    try {
      const diagnostics = await checker.call("check", source.files);
      if (timer === checkTimer) source.report(diagnostics);
    } catch {
      setBadge(byId("verdict"), "error", "The checker failed to load");
    }
  }, delay);
  checkTimer = timer;
}

async function share(): Promise<void> {
  history.replaceState(null, "", await fragmentFor(currentProject()));
  try {
    await navigator.clipboard.writeText(location.href);
    toast("Link copied. It carries the whole program.");
  } catch {
    toast("The link is in the address bar.");
  }
}

byId("run").addEventListener("click", ({ detail: clicks }) => {
  // The button turns into its opposite, so a double click would undo itself.
  if (clicks > 1) return;
  if (tasks.isBusy) tasks.stop();
  else start("run");
});
byId("bench").addEventListener("click", () => start("benchmark"));
byId("download").addEventListener("click", () => start("download"));
byId("share").addEventListener("click", () => share().catch((error) => toast(error.message)));
for (const field of [input, args]) field.addEventListener("input", () => shelf.keep(currentProject()));
optimize.addEventListener("change", () => {
  // By itself, this is no edit.
  if (shelf.isEdited) shelf.keep(currentProject());
  void wat.refresh();
});

// Captured, since the editor has its own use for these keys.
addEventListener(
  "keydown",
  (event) => {
    if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    event.stopPropagation();
    start("run");
  },
  { capture: true },
);

void shelf.openFirst();
