import fs from "node:fs";
import vm from "node:vm";
import { expect, test } from "vitest";
import { irTarget } from "../../compiler/driver/targets.ts";
import { Workspace } from "../../compiler/driver/workspace.ts";
import { disk } from "../../compiler/node/disk.ts";
import { inFolder, scratchFolder } from "../support/scratch.ts";

const MAIN = { path: "main.mux" };
const FILES = {
  "main.mux": "import words\nprint(words.TEXT)",
  "words.mux": 'const string TEXT = "one"',
  "unused.mux": "",
};

function workspaceOf(files, maxAnalyses?: number) {
  const workspace = new Workspace(undefined, maxAnalyses);
  workspace.setOverlays(files);
  return workspace;
}

/** Each parse makes a new source file, so they show which trees were reused. */
const sourcesOf = ({ program }) => program.modules.map(({ topLevel }) => topLevel.span.file);
const messagesOf = ({ diagnostics }) => diagnostics.map(({ message }) => message);

test("an analysis is kept while the files that it read are the same", () => {
  const workspace = workspaceOf(FILES);
  const first = workspace.analyze(MAIN);
  workspace.setOverlays({ ...FILES, "unused.mux": "changed", "new.mux": "" });
  expect(workspace.analyze(MAIN)).toBe(first);
  expect(workspace.analyze(MAIN, "tests")).not.toBe(first);
  expect(workspace.analyze(MAIN)).toBe(first);
});

test("only the file that changed is parsed again, and its importer is checked again", () => {
  const workspace = workspaceOf(FILES);
  const [words, main] = sourcesOf(workspace.analyze(MAIN));
  workspace.setOverlays({ ...FILES, "words.mux": 'const string TEXT = "two"' });
  const after = sourcesOf(workspace.analyze(MAIN));
  expect(after[0]).not.toBe(words);
  expect(after[1]).toBe(main);
  expect(sourcesOf(workspace.analyze({ path: "words.mux" }))[0]).toBe(after[0]);

  workspace.setOverlays({ ...FILES, "words.mux": "const int TEXT = 2" });
  expect(workspace.analyze(MAIN).diagnostics).toMatchObject([{ severity: "error", span: { file: main } }]);
});

test("a file that appears or goes is noticed, in an imported folder too", () => {
  const main = { "main.mux": "import dir\nprint(dir.b.TEXT)" };
  const workspace = workspaceOf(main);
  const isSound = (files) => {
    workspace.setOverlays({ ...main, ...files });
    return workspace.analyze(MAIN).diagnostics.length === 0;
  };
  const both = { "dir/a.mux": "", "dir/b.mux": FILES["words.mux"] };
  const states = [{}, { "dir/a.mux": "" }, both, { ...both, "dir.mux": "" }, both, {}];
  expect(states.map(isSound)).toEqual([false, false, true, false, true, false]);
});

test("bytes that are changed in place are noticed, whichever realm made them", () => {
  const bytes = vm.runInNewContext("Uint8Array").from(Buffer.from("auto n = 1"));
  const workspace = workspaceOf({ "main.mux": bytes });
  const first = workspace.analyze(MAIN);
  expect(workspace.analyze(MAIN)).toBe(first);
  bytes.set(Buffer.from("auto n = x"));
  expect(messagesOf(workspace.analyze(MAIN))).toEqual([expect.stringContaining("'x'")]);
});

test("unsaved text stands in for a file on the disk, by any path to it, until it is taken away", () =>
  inFolder(scratchFolder(FILES), async () => {
    const workspace = new Workspace(disk);
    const textOfWords = () => sourcesOf(workspace.analyze(MAIN))[0].text;
    workspace.setOverlays({ [`${process.cwd()}/words.mux`]: 'const string TEXT = "unsaved"' });
    expect(textOfWords()).toContain("unsaved");
    workspace.setOverlays({});
    expect(textOfWords()).toContain("one");
    fs.writeFileSync("words.mux", 'const string TEXT = "two"');
    expect(textOfWords()).toContain("two");
  }));

test("a failure to read is not remembered", () => {
  let isLocked = true;
  const read = (path: string) => {
    if (isLocked && path === "words.mux") throw new Error("it is locked");
    return FILES[path];
  };
  const workspace = new Workspace({ read, list: () => undefined });
  expect(messagesOf(workspace.analyze(MAIN))).toEqual(["cannot read 'words.mux': it is locked"]);
  isLocked = false;
  expect(messagesOf(workspace.analyze(MAIN))).toEqual([]);
});

test("the least recently used analysis makes room", () => {
  const workspace = workspaceOf(FILES, 2);
  const analyze = (path: string) => workspace.analyze({ path });
  const [main, unused] = ["main.mux", "unused.mux", "main.mux", "words.mux"].map(analyze);
  expect(analyze("main.mux")).toBe(main);
  expect(analyze("unused.mux")).not.toBe(unused);
});

test("a build takes the checked program, and the next one has a fresh program from the same trees", async () => {
  const workspace = workspaceOf(FILES);
  const checked = workspace.analyze(MAIN);
  const programOf = async () => (await workspace.build(MAIN, { generate: (program) => program })).output;
  expect(await programOf()).toBe(checked.program);
  const program = await programOf();
  expect(program).not.toBe(checked.program);
  expect(sourcesOf({ program })[0]).toBe(sourcesOf(checked)[0]);
});

test("builds that overlap each have the files that they began with", async () => {
  const workspace = workspaceOf({});
  const builds = ["111222333", "444555666"].map((number) => {
    workspace.setOverlays({ "main.mux": `auto n = ${number}` });
    return workspace.build(MAIN, irTarget({ optimize: "none", overflow: "panic" }));
  });
  const [first, second] = await Promise.all(builds);
  expect(first.output).toContain("111222333");
  expect(second.output).toContain("444555666");
});
