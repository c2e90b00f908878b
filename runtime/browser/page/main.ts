// The script of the page that `muxc build --html` writes. compiler/node/page.ts has the elements.
import { importsOf } from "../../core/binary.ts";
import { run } from "../index.ts";
import { OutputView } from "./output-view.ts";
import { splitWords } from "./words.ts";

function element<Kind extends HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

const wasm = Uint8Array.from(atob(element("module").textContent ?? ""), (character) => character.charCodeAt(0));
const view = new OutputView(element("output"));
const input = element<HTMLTextAreaElement>("input");
const words = element<HTMLInputElement>("arguments");
const button = element("run");
const status = element("status");
const policy = element("policy");
let running: AbortController | undefined;

async function start(): Promise<void> {
  running = new AbortController();
  const { signal } = running;
  view.clear();
  policy.hidden = true;
  button.textContent = "Stop";
  status.textContent = "Running…";
  try {
    const result = await run(wasm, {
      args: splitWords(words.value),
      stdin: input.value,
      stdout: (text: string): void => view.write("stdout", text),
      stderr: (text: string): void => view.write("stderr", text),
      grants: { net: true },
      signal,
    });
    status.textContent = result.status === 0 ? "Finished" : `Ended with status ${result.status}`;
  } catch (error) {
    if (!signal.aborted) view.write("stderr", `error: ${Object(error).message}\n`);
    policy.hidden = !/Content.Security.Policy|\bCSP\b/i.test(Object(error).message);
    status.textContent = signal.aborted ? "Stopped" : "Failed";
  }
  view.redraw();
  button.textContent = "Run again";
  running = undefined;
}

const imports = importsOf(wasm) ?? [];
element("input-field").hidden = !imports.includes("wasi_snapshot_preview1.fd_read");
element("arguments-field").hidden = !imports.includes("wasi_snapshot_preview1.args_get");
button.addEventListener("click", () => (running ? running.abort() : start()));
void start();
