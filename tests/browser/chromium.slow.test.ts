// Everything that needs a real browser is gathered here, so that one is started.
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, describe, test } from "vitest";
import { findChromium, launchChromium } from "../support/chromium.ts";
import { servePlayground } from "../support/playground.ts";
import { testLibraries } from "./libraries.ts";
import { testPlayground } from "./playground.ts";
import { testPlaygroundEditing } from "./playground-editing.ts";
import { testPrograms } from "./programs.ts";

const MISSING = "no Chromium was found; install one, or set MUX_CHROMIUM to its path";

if (findChromium()) {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser?.close());

  describe("a program", () => testPrograms(() => browser));
  describe("a library", () => testLibraries(() => browser));
  describe("the playground", () => {
    let server: Awaited<ReturnType<typeof servePlayground>>;
    beforeAll(async () => {
      server = await servePlayground();
    });
    afterAll(() => server?.close());

    const shared = [() => browser, () => server.home] as const;
    describe("running", () => testPlayground(...shared));
    describe("editing", () => testPlaygroundEditing(...shared));
  });
} else {
  test("the browser tests", ({ skip }) => {
    if (process.env.CI) throw new Error(MISSING);
    process.stderr.write(`Skipped the browser tests: ${MISSING}.\n`);
    skip(MISSING);
  });
}
