import { execFileSync } from "node:child_process";
import path from "node:path";
import type { Page } from "playwright-core";
import { serveFolder } from "./chromium.ts";
import { projectRoot, scratchFolder } from "./scratch.ts";

/** Builds it, and serves it from a subfolder, as a project's pages often are. */
export async function servePlayground() {
  const folder = scratchFolder();
  const vite = path.join(projectRoot, "node_modules/vite/bin/vite.js");
  const words = ["build", "playground", "--outDir", path.join(folder, "play"), "--logLevel", "error"];
  execFileSync(process.execPath, [vite, ...words], { cwd: projectRoot });
  const server = await serveFolder(folder);
  return { ...server, home: `${server.url}/play/` };
}

export function controlsOf(page: () => Page) {
  const editor = () => page().getByRole("textbox", { name: "Mux source" });
  return {
    editor,
    press: (name: string) => page().getByRole("button", { name, exact: true }).click(),
    status: (text: string) => page().locator("#status", { hasText: text }).waitFor(),
    verdict: (text: string) => page().locator("#verdict", { hasText: text }).waitFor(),
    choose: (label: string) => page().getByLabel("Program").selectOption({ label }),
    source: async () => (await editor().locator(".cm-line").allTextContents()).join("\n"),
    async type(source: string) {
      await editor().press("ControlOrMeta+a");
      await page().keyboard.insertText(source);
    },
  };
}
