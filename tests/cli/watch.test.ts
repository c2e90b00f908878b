import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test, vi } from "vitest";
import { Workspace } from "../../compiler/driver/workspace.ts";
import { disk } from "../../compiler/node/disk.ts";
import { ChangeWatcher } from "../../compiler/node/watch/changes.ts";
import { Inputs } from "../../compiler/node/watch/inputs.ts";
import { muxc } from "../support/muxc.ts";
import { scratchFolder } from "../support/scratch.ts";
import { saveIn, startWatching } from "../support/watching.ts";

const value = (result: unknown) => `func value() returns int { return ${result} }\n`;

describe("the inputs of a build", () => {
  function project(files: Record<string, string>) {
    const folder = scratchFolder(files);
    const at = (name: string) => path.join(folder, name);
    function observe() {
      const inputs = new Inputs();
      inputs.addObservations(new Workspace(disk).analyze({ path: at("main.mux") }).observations, at("main.mux"));
      return inputs;
    }
    const changed = (inputs: Inputs) => [...new Set(inputs.changes().map((each) => path.relative(folder, each.path)))];
    return { folder, at, observe, changed };
  }

  test("are not changed by outputs, backups, other sources or a save of the same text", () => {
    const { folder, at, observe, changed } = project({ "main.mux": "import parts\n", "parts/a.mux": value(1) });
    const inputs = observe();
    for (const name of ["main.wasm", "unused.mux", "parts/out.wasm", "parts/a.mux~", "parts/.#a.mux"]) {
      fs.writeFileSync(at(name), "x");
    }
    saveIn(folder, "parts/a.mux", value(1));
    expect(changed(inputs)).toEqual([]);
    fs.writeFileSync(at("parts/b.mux"), value(2));
    expect(changed(inputs)).toEqual(["parts"]);
  });

  test("follow a link to its file, and to another", () => {
    const { at, observe, changed } = project({ "main.mux": "import a\n", "x/a.mux": value(1), "y/a.mux": value(2) });
    fs.symlinkSync("x/a.mux", at("a.mux"));
    let inputs = observe();
    fs.writeFileSync(at("x/a.mux"), value(2));
    expect(changed(inputs)).toEqual(["a.mux"]);
    inputs = observe();
    fs.rmSync(at("a.mux"));
    fs.symlinkSync("y/a.mux", at("a.mux"));
    expect(changed(inputs)).toEqual(["a.mux"]);
  });

  test("are not changed by a file that stays unreadable", () => {
    const { folder, at, observe, changed } = project({ "main.mux": "import a\n" });
    fs.symlinkSync("a.mux", at("a.mux"));
    const inputs = observe();
    expect(changed(inputs)).toEqual([]);
    saveIn(folder, "a.mux", value(1));
    expect(changed(inputs)).toContain("a.mux");
  });

  test("are seen to be out of date by a watcher that starts after the edit", async () => {
    const { at, observe } = project({ "main.mux": "import a\n", "a.mux": value(1) });
    const inputs = observe();
    fs.writeFileSync(at("a.mux"), value(2));
    expect(await new ChangeWatcher().next(inputs)).toEqual([at("a.mux")]);
  });

  test("count a new file once, though its folder is new too", async () => {
    const { folder, at, observe } = project({ "main.mux": "import parts.a\n" });
    const inputs = observe();
    fs.mkdirSync(at("parts"));
    saveIn(folder, "parts/a.mux", value(1));
    expect(await new ChangeWatcher().next(inputs)).toEqual([at("parts/a.mux")]);
  });

  test.for([
    ["empties", (file: string) => fs.truncateSync(file)],
    ["moves away", (file: string) => fs.renameSync(file, `${file}~`)],
  ] as const)("are given time by an editor that %s a file before it writes", async ([, begin], { onTestFinished }) => {
    const { at, observe } = project({ "main.mux": "import a\n", "a.mux": value(1) });
    const inputs = observe();
    const clock = vi.spyOn(performance, "now").mockReturnValue(0);
    onTestFinished(() => clock.mockRestore());
    const changes = inputs.changes.bind(inputs);
    let looks = 0;
    inputs.changes = () => {
      if (++looks === 5) fs.writeFileSync(at("a.mux"), value(2));
      return changes();
    };
    begin(at("a.mux"));
    expect(await new ChangeWatcher().next(inputs)).toEqual([at("a.mux")]);
    expect(fs.readFileSync(at("a.mux"), "utf8")).toBe(value(2));
  });
});

test("check --watch follows imports and the project file, and ends on Ctrl-C", async () => {
  const { child, folder, save, round } = startWatching(["check", "main.mux", "--watch"], { "main.mux": "print(1)\n" });
  expect(await round()).toMatch(/^error.*muxc: failed/s);
  save("main.mux", "import lib.a\nprint(a.value().to_string())\n");
  expect(await round()).toMatch(/^muxc: main.mux changed\n.*there is no module 'lib.a'/s);
  save("lib/a.mux", value(1));
  expect(await round()).toContain("muxc: checked in");
  fs.renameSync(path.join(folder, "lib"), path.join(folder, "old"));
  expect(await round()).toContain("there is no module 'lib.a'");
  save("lib/a.mux", value('"text"'));
  expect(await round()).toContain("lib/a.mux:1:");
  save("main.mux", 'print("alone")\n');
  expect(await round()).toContain("muxc: checked in");
  save("lib/a.mux", value(3));
  save("mux-project.json", '{ "editon": "0.14" }');
  expect(await round()).toMatch(/^muxc: mux-project.json changed\nwarning: .*"editon"/);
  child.kill("SIGINT");
  expect(await once(child, "close")).toEqual([null, "SIGINT"]);
});

test.for([
  [["run", "--watch", "absent.mux"], "cannot read 'absent.mux'"],
  [["check", "--watch", "/dev/stdin"], "--watch needs a file that can be read again"],
  [["build", "--watch", "main.mux", "--int", "number"], "--int is only for a library"],
  [["test", "--watch"], "cannot read 'tests'"],
] as const)("a command that is wrong from the start ends: %s", async ([words, message]) => {
  const { status, stderr } = await muxc([...words], { cwd: scratchFolder({ "main.mux": "" }) });
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});
