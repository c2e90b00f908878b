import { byId, setBadge, toast } from "./dom.ts";
import { SourcePane } from "./editor/source-pane.ts";
import { fragmentFor } from "./projects/links.ts";
import type { Project } from "./projects/project.ts";
import { Shelf } from "./projects/shelf.ts";
import { ResultsPane } from "./results-pane.ts";
import { startCompiler, type TaskName, Tasks } from "./tasks.ts";
import type { Optimization } from "./workers/compiler.ts";

const CHECK_DELAY_MS = 250;

const input = byId<HTMLTextAreaElement>("input");
const optimize = byId<HTMLSelectElement>("optimize");

const source = new SourcePane(() => {
  shelf.keep(currentProject());
  checkSoon(CHECK_DELAY_MS);
});
const results = new ResultsPane(refreshWat);
const tasks = new Tasks(results, (isBusy) => {
  byId("run").classList.toggle("busy", isBusy);
  byId("run-label").textContent = isBusy ? "Stop" : "Run";
});
const shelf = new Shelf((project) => {
  tasks.reset();
  source.open(project.files);
  input.value = project.input;
  byId<HTMLDetailsElement>("input-drawer").open = project.input !== "";
  checkSoon(0);
});

function currentProject(): Project {
  return { files: source.files, input: input.value };
}

function start(name: TaskName): void {
  void tasks.start(name, { ...currentProject(), optimize: optimize.value as Optimization });
}

function refreshWat(): void {
  if (results.view !== "WAT") return;
  if (tasks.isBusy) tasks.showWat().catch(() => results.showWat(""));
  else start("disassemble");
}

// A worker of its own keeps the diagnostics live during a build. It never loads the code generator.
const checker = startCompiler();
let checkTimer: ReturnType<typeof setTimeout> | undefined;

function checkSoon(delay: number): void {
  clearTimeout(checkTimer);
  const timer = setTimeout(async () => {
    try {
      const { diagnostics } = await checker.call("check", source.files);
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

byId("run").addEventListener("click", () => (tasks.isBusy ? tasks.stop() : start("run")));
byId("bench").addEventListener("click", () => start("benchmark"));
byId("download").addEventListener("click", () => start("download"));
byId("share").addEventListener("click", () => share().catch((error) => toast(error.message)));
input.addEventListener("input", () => shelf.keep(currentProject()));
optimize.addEventListener("change", refreshWat);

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
