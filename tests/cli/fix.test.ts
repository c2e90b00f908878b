import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { muxc } from "../support/muxc.ts";
import { scratchFolder } from "../support/scratch.ts";

test("it shows its changes, then makes them in imported files too, and reports what is left", async () => {
  const cwd = scratchFolder({ "main.mux": "import part\nprint(1)\n", "part.mux": "let a = 1\n" });
  const part = () => fs.readFileSync(path.join(cwd, "part.mux"), "utf8");
  const { stdout } = await muxc(["fix", "main.mux", "--dry-run"], { cwd });
  expect(stdout).toBe("--- part.mux\n+++ part.mux\n@@ -1,1 +1,1 @@\n-let a = 1\n+auto a = 1\n");
  expect(part()).toBe("let a = 1\n");

  const outcome = await muxc(["fix", "main.mux", "--format", "json"], { cwd });
  expect(outcome.status).toBe(1);
  expect(JSON.parse(outcome.stdout)).toMatchObject({
    fixes: [{ title: "Change to 'auto'", file: "part.mux", line: 1, column: 1 }],
    files: [{ file: "part.mux", diff: stdout }],
    diagnostics: [{ file: "main.mux", line: 2 }],
  });
  expect(part()).toBe("auto a = 1\n");
});
