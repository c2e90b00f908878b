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

test("it takes several files and folders, and fixes and reports on each file once", async () => {
  const cwd = scratchFolder({
    "app/main.mux": "import parts.one;\n",
    // This import is found only from the program's folder.
    "app/parts/one.mux": "import parts.two;\n",
    "app/parts/two.mux": 'print(1)\ntest "t" { let a = 1\n _ = a }\n',
    "app/node_modules/skipped.mux": "let a = 1\n",
    "named.mux": "let a = 1\n",
    "unnamed.mux": "let a = 1\n",
    "empty/notes.txt": "",
  });
  const paths = ["app/parts", "app", "named.mux", path.join(cwd, "named.mux")];
  const { stdout } = await muxc(["fix", ...paths, "--format", "json"], { cwd });
  const { fixes, diagnostics } = JSON.parse(stdout);
  expect(fixes.map(({ file }) => file)).toEqual([
    "named.mux",
    "app/main.mux",
    "app/parts/one.mux",
    "app/parts/two.mux",
  ]);
  expect(diagnostics).toMatchObject([{ file: "app/parts/two.mux", line: 1 }]);
  expect(fs.readFileSync(path.join(cwd, "named.mux"), "utf8")).toBe("auto a = 1\n");

  expect(await muxc(["fix"], { cwd: path.join(cwd, "empty") })).toMatchObject({
    status: 2,
    stderr: "error: there is no .mux file in '.'\n",
  });
});
