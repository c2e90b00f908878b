// How imports are found on a disk, where several paths may lead to one file.
import fs from "node:fs";
import { expect, test } from "vitest";
import { Diagnostics } from "../../compiler/diagnostics/diagnostic.ts";
import { RecordingProvider, stillHold } from "../../compiler/driver/observations.ts";
import { loadModules } from "../../compiler/modules/load.ts";
import { disk, PROJECT_ROOTS } from "../../compiler/node/disk.ts";
import { inFolder, scratchFolder } from "../support/scratch.ts";

function within(files: Record<string, string>, links: Record<string, string>, work: () => void) {
  return inFolder(scratchFolder(files), async () => {
    for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, name);
    work();
  });
}

/** The modules in the order they start, and then the errors. */
function load(file: string, projectRoots?: string[]) {
  const diagnostics = new Diagnostics();
  const provider = new RecordingProvider(disk);
  const modules = loadModules(file, provider, diagnostics, { projectRoots })?.modules ?? [];
  return {
    found: [...modules.map((module) => module.file.source.path), ...diagnostics.sorted().map(({ message }) => message)],
    isCurrent: () => stillHold(provider.observations, disk),
  };
}

test("a file is one module, by a link to it or its folder, or a hard link", () =>
  within(
    { "main.mux": "import lib.state\nimport alias.state as a\nimport soft\nimport hard", "lib/state.mux": "" },
    { alias: "lib", "soft.mux": "lib/state.mux" },
    () => {
      fs.linkSync("lib/state.mux", "hard.mux");
      expect(load("main.mux").found).toEqual(["lib/state.mux", "main.mux"]);
    },
  ));

test("a cycle is seen through a link, and a folder's import leaves out its importer", () =>
  within({ "a.mux": "import same", "dir/b.mux": "import dir", "dir/c.mux": "" }, { "same.mux": "a.mux" }, () => {
    expect(load("a.mux").found).toEqual(["a.mux", "import cycle: a.mux -> same.mux"]);
    fs.symlinkSync("dir/b.mux", "b.mux");
    expect(load("b.mux").found).toEqual(["dir/c.mux", "b.mux"]);
  }));

test("a linked file looks beside the link first, for a file or a folder, and then beside its real self", () =>
  within(
    {
      "tool/main.mux": "import config\nimport plugins\nimport words\nimport sub.part",
      "tool/config.mux": "",
      "tool/plugins.mux": "",
      "tool/words.mux": "",
      "tool/sub/part.mux": "import shared",
      "tool/shared.mux": "",
      "bin/config.mux": "",
      "bin/plugins/one.mux": "",
    },
    { "bin/words.mux": "../tool/main.mux" },
    () =>
      expect(load("bin/words.mux").found).toEqual([
        "bin/config.mux",
        "bin/plugins/one.mux",
        "tool/words.mux",
        "tool/shared.mux",
        "tool/sub/part.mux",
        "bin/words.mux",
      ]),
  ));

test("a build outlasts a save of the same text, but not a link that is retargeted or made a copy", () =>
  within(
    { "v1/main.mux": "import a\nimport b", "v1/a.mux": "", "v2/main.mux": "import a\nimport b", "v2/a.mux": "" },
    { "main.mux": "v1/main.mux", "v1/b.mux": "a.mux" },
    () => {
      const replace = (name: string, make: (name: string) => void) => {
        make("draft");
        fs.renameSync("draft", name);
      };
      const first = load("main.mux");
      replace("v1/a.mux", (name) => fs.writeFileSync(name, ""));
      expect(first.isCurrent()).toBe(true);
      replace("v1/b.mux", (name) => fs.writeFileSync(name, ""));
      expect(first.isCurrent()).toBe(false);

      const second = load("main.mux");
      replace("main.mux", (name) => fs.symlinkSync("v2/main.mux", name));
      expect(second.isCurrent()).toBe(false);
    },
  ));

test("the project's roots serve blocks and lone modules, but not a program, which could not run", () =>
  within(
    {
      "src/sums.mux": "",
      "src/parts.mux": "",
      "tests/sums.mux": 'import sums\ntest "adds" {}',
      "lib/helper.mux": "import sums\nimport parts\nfunc help() returns void {}",
      "lib/parts/one.mux": "",
      "app/main.mux": 'import sums\nprint("hi")',
    },
    {},
    () => {
      expect(load("tests/sums.mux", PROJECT_ROOTS).found).toEqual(["src/sums.mux", "tests/sums.mux"]);
      expect(load("lib/helper.mux", PROJECT_ROOTS).found).toEqual([
        "src/sums.mux",
        "lib/parts/one.mux",
        "lib/helper.mux",
      ]);
      expect(load("app/main.mux", PROJECT_ROOTS).found).toEqual(["app/main.mux", "there is no module 'sums'"]);
    },
  ));
