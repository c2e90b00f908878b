import fs from "node:fs";
import path from "node:path";
import { run } from "mux-wasm/runtime";
import { expect, test } from "vitest";
import { MemoryFiles } from "../../runtime/browser/files.ts";
import { Program } from "../../runtime/core/program.ts";
import { inPieces } from "../../runtime/node/files/descriptor-io.ts";
import { build, runMux } from "../support/mux.ts";
import { outcomeOf, startProcess } from "../support/muxc.ts";
import { inFolder, scratchFolder } from "../support/scratch.ts";

const wasm = await build(fs.readFileSync(new URL("fs-shell.mux", import.meta.url)), { optimize: "none" });

type Script = readonly (readonly [command: string, answer: string])[];

async function expectAnswers(
  script: Script,
  perform: (stdin: string) => Promise<{ stdout: string }> | { stdout: string },
) {
  const lines = (await perform(script.map(([command]) => command).join("\n"))).stdout.split("\n");
  expect(script.map(([command], index) => [command, lines[index]])).toEqual(script);
}

const EVERYWHERE: Script = [
  ["mkdir a/b", "ok"],
  ["patch a/one", "Xcd"],
  ["copy a/one a/b/two", "ok"],
  ["copy a/one a/b/../one", "io"],
  ["why_not_copied a/one a/./one", "Failed to copy 'a/one' to 'a/./one': they are the same file"],
  ["rename a/b a/c", "ok"],
  ["rename a a/c/inside", "io"],
  ["rename a/one a/c", "io"],
  ["rename a/c/two a/one", "ok"],
  ["read_bytes a/one", 'b"aXcd"'],
  ["file_size a/one", "4"],
  ["is_symlink a/one", "false"],
  ["read_link a/one", "io"],
  ["listdir a", "[c, one]"],
  ["remove_dir_all a", "ok"],
  ["remove_dir_all a", "not_found"],
];

test("files behave alike on our runtime, in a browser's file system and under node:wasi", async () => {
  await expectAnswers(EVERYWHERE, (stdin) =>
    inFolder(scratchFolder(), () => run(wasm, { stdin, grants: { dirs: ["."] } })),
  );

  await expectAnswers([...EVERYWHERE, ["cwd", "/app"]], (input) => {
    const [pieces, written] = [[Buffer.from(input)], []];
    const stdout = { write: (bytes: Uint8Array) => void written.push(Buffer.from(bytes)) };
    const streams = { stdin: { read: inPieces(() => pieces.pop()) }, stdout, stderr: stdout };
    new Program(new WebAssembly.Module(wasm), {
      args: [],
      env: {},
      files: new MemoryFiles(),
      ...streams,
    } as never).run();
    return { stdout: Buffer.concat(written).toString() };
  });

  await expectAnswers([...EVERYWHERE, ["cwd", "/"]], (stdin) => {
    const host = `const wasi = new (require("node:wasi").WASI)({ version: "preview1", preopens: { ".": "." } });
      wasi.start(new WebAssembly.Instance(new WebAssembly.Module(fs.readFileSync("a.wasm")), wasi.getImportObject()))`;
    const child = startProcess(process.execPath, ["-e", host], { cwd: scratchFolder({ "a.wasm": wasm }) });
    child.stdin.end(stdin);
    return outcomeOf(child);
  });
});

test.runIf(process.platform === "linux")("remove_dir_all names the entry that stops it", async () => {
  const root = scratchFolder({ "tree/deep/fine": "" });
  fs.writeFileSync(Buffer.concat([Buffer.from(`${root}/tree/deep/caf`), Buffer.of(0xe9)]), "");
  const { stdout } = await inFolder(root, () => run(wasm, { stdin: "why_not_removed tree", grants: { dirs: ["."] } }));
  expect(stdout).toMatch(/^not_unicode: .* 'tree': cannot remove 'tree\/deep\/caf\uFFFD': .*rename the file/);
});

test("no operation leaves the granted folder, by a path or by a link", async () => {
  const root = scratchFolder({ "box/tree/note": "mine", "box/deep/er/keep": "", "other/secret": "theirs" });
  const links = { "box/tree/out": "../../other", "box/door": "../other", "box/short": "deep/er" };
  for (const [link, target] of Object.entries(links)) fs.symlinkSync(target, path.join(root, link));
  const refused = ["other", "box/door"].flatMap((place) => [
    ...["read_bytes", "file_size", "is_symlink", "read_link", "canonical", "remove_dir_all"].map(
      (name) => `${name} ${place}/secret`,
    ),
    ...["copy", "rename"].flatMap((name) => [
      `${name} ${place}/secret box/stolen`,
      `${name} box/tree/note ${place}/secret`,
    ]),
  ]);
  const script: Script = [
    ...[...refused, "temp_file", "remove_dir_all other"].map((command) => [command, "permission"] as const),
    ["patch box/door/secret", "refused"],
    ["is_symlink box/door", "true"],
    ["read_link box/door", "../other"],
    ["canonical box/short/../er/keep", "box/deep/er/keep"],
    ["remove_dir_all box/tree", "ok"],
    ["remove_dir_all box/door/", "ok"],
    ["listdir box", "[deep, short]"],
  ];
  await expectAnswers(script, (stdin) => inFolder(root, () => run(wasm, { stdin, grants: { dirs: ["box"] } })));
  await expectAnswers([["cwd", "permission"]], (stdin) => run(wasm, { stdin }));

  const secret = path.join(root, "other/secret");
  const locking = `import std.fs\nprint([fs.set_readonly("${secret}", true).is_ok(), fs.is_readonly("${secret}").is_ok()].to_string())`;
  expect((await runMux(locking, { grants: { dirs: [path.join(root, "box")] } }, { optimize: "none" })).stdout).toBe(
    "[false, false]\n",
  );
  expect([fs.readFileSync(secret, "utf8"), fs.statSync(secret).mode & 0o200]).toEqual(["theirs", 0o200]);
});
