import { expect, test } from "vitest";
import { muxc } from "../support/muxc.ts";
import { projectRoot } from "../support/scratch.ts";

test("the library passes its own tests, and they leak nothing", async () => {
  const words = ["test", "tests/stdlib", "--timeout", "60s"];
  const { status, stdout, stderr } = await muxc(words, { cwd: projectRoot, env: { MUX_DEBUG: "heap" } });
  expect([status, stderr], stdout).toEqual([0, ""]);
  expect(stdout).toMatch(/builtins\.mux.*modules\.mux.*\n[1-9]\d* passed, 0 failed/s);
});
