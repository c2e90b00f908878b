import fs from "node:fs";
import path from "node:path";
import { type Grants, run } from "mux-wasm/runtime";
import { expect, test } from "vitest";
import { build } from "../support/mux.ts";
import { inFolder, scratchFolder } from "../support/scratch.ts";

// Each argument is "ACTION:PATH", and gives one line.
const program = await build(
  `import std.(env, io)
  for argument in env.args() {
      auto path = argument.split(":")[1]
      print(match argument.split(":")[0] {
          "read" { io.read_file(path).to_string() }
          "write" { io.write_file(path, "new").to_string() }
          "remove" { io.remove(path).to_string() }
          "mkdir" { io.mkdir(path).to_string() }
          "list" { io.listdir(path).to_string() }
          "exists" { io.exists(path).to_string() }
          _ { env.get(path).to_string() }
      })
  }`,
  { checkHeap: true, optimize: "none" },
);

async function outcomes(folder: string, grants: Grants | undefined, args: string[]) {
  const { stdout, ...rest } = await inFolder(folder, () => run(program, { args, grants }));
  expect(rest).toEqual({ status: 0, stderr: "" });
  return stdout.trimEnd().split("\n");
}

const DENIED = expect.stringMatching(/^Err\(.*not granted \(use --allow-dir, or grants\.dirs\)\)$/);

function estate() {
  const root = scratchFolder({ "open/a.txt": "A", "open/sub/b.txt": "B", "open-not/c.txt": "C", "secret.txt": "S" });
  const links = {
    "open/to-secret": "../secret.txt",
    "open/to-root": root,
    "open/to-new": "../new.txt",
    "open/to-sub": "sub",
    "open/loop": "loop",
    alias: "open",
  };
  for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, path.join(root, name));
  return root;
}

test("nothing is granted unless asked for", async () => {
  const args = ["read:secret.txt", "write:x", "list:.", "exists:open", "env:PATH"];
  expect(await outcomes(estate(), undefined, args)).toEqual([DENIED, DENIED, DENIED, DENIED, "None"]);
});

test("neither '..' nor a link leads out of a granted folder, and nothing outside shows", async () => {
  const root = estate();
  const before = fs.readdirSync(root);
  const args = [
    ...["secret.txt", "absent.txt", "open/../secret.txt", "open/to-secret", "open/to-root/secret.txt"].map(
      (to) => `read:${to}`,
    ),
    "read:open-not/c.txt",
    "read:open-not/../open/a.txt",
    `read:${root}/secret.txt`,
    "write:open/to-new",
    "write:open/to-secret",
    "write:open/sub/../../new.txt",
    "remove:open/to-root/secret.txt",
    "mkdir:open/to-root/made/deep",
    "list:open/..",
    "list:open/to-root/",
    "exists:open/to-secret",
  ];
  expect(await outcomes(root, { dirs: ["open"] }, args)).toEqual(args.map(() => DENIED));
  expect(fs.readdirSync(root)).toEqual(before);
  expect(fs.readFileSync(path.join(root, "secret.txt"), "utf8")).toBe("S");
});

test("inside a granted folder, every spelling of a path works", async () => {
  const root = estate();
  const expected = {
    "read:alias/a.txt": "Ok(A)",
    "read:open/to-sub/../a.txt": "Ok(A)",
    "read:open/to-root/open/sub/b.txt": "Ok(B)",
    [`read:${root}//open/./a.txt`]: "Ok(A)",
    "mkdir:open": "Ok(())",
    "mkdir:open/é x/y/": "Ok(())",
    "write:open/é x/z": "Ok(())",
    "list:open/é x/": "Ok([y, z])",
    "remove:open/to-secret": "Ok(())",
    "read:open/loop": "Err(Failed to read file 'open/loop': Too many levels of symbolic links (os error 40))",
    "read:open/a.txt/": "Err(Failed to read file 'open/a.txt/': Not a directory (os error 20))",
    "read:open/sub": "Err(Failed to read file 'open/sub': Is a directory (os error 21))",
  };
  expect(await outcomes(root, { dirs: ["alias"] }, Object.keys(expected))).toEqual(Object.values(expected));
  expect(fs.existsSync(path.join(root, "secret.txt"))).toBe(true);
});

test("with every file granted, paths mean what they do natively", async () => {
  const root = estate();
  const args = ["read:../secret.txt", `read:${root}/secret.txt`, "read:to-secret", "exists:", "env:A", "env:PATH"];
  const lines = await outcomes(path.join(root, "open"), { dirs: true, env: { A: "é=1" } }, args);
  expect(lines).toEqual(["Ok(S)", "Ok(S)", "Ok(S)", "Ok(false)", "Some(é=1)", "None"]);
});

const utf16 = (text: string) => Buffer.from(`\uFEFF${text}`, "utf16le");

test("a byte-order mark is skipped, and UTF-16 that has one is read", async () => {
  // Long enough that a pair of surrogates lies across two chunks.
  const text = `é${"😀".repeat(5000)}${"語".repeat(17000)}\uFEFF`;
  const files = { marked: `\uFEFF${text}`, little: utf16(text), big: utf16(text).swap16(), empty: utf16("") };
  const args = Object.keys(files).map((name) => `read:${name}`);
  const read = `Ok(${text})`;
  expect(await outcomes(scratchFolder(files), { dirs: ["."] }, args)).toEqual([read, read, read, "Ok()"]);
});

test("text in another encoding, or damaged, is an err with its line", async () => {
  const files = [
    ["latin", Buffer.from("a\r\nb\rc\ncafé", "latin1"), 4],
    ["utf32", Buffer.from([0xff, 0xfe, 0, 0, 0x61, 0, 0, 0]), 1],
    ["high", utf16("a\n\uD800b"), 2],
    ["low", utf16("a\n\n\uDC00"), 3],
    ["cut", utf16("a\nb").subarray(0, -1), 2],
  ] as const;
  const folder = scratchFolder(Object.fromEntries(files));
  const args = files.map(([name]) => `read:${name}`);
  expect(await outcomes(folder, { dirs: ["."] }, args)).toEqual(
    files.map(
      ([name, , line]) =>
        `Err(Failed to read file '${name}': stream did not contain valid UTF-8 (at line ${line}; save it as UTF-8))`,
    ),
  );
});

test.runIf(process.platform === "linux")("a listed name that is not UTF-8 is never said to be absent", async () => {
  const folder = scratchFolder({ plain: "" });
  fs.writeFileSync(Buffer.concat([Buffer.from(`${folder}/caf`), Buffer.from([0xe9])]), "hi");
  const args = ["list:.", "read:caf\uFFFD", "exists:caf\uFFFD", "exists:tea\uFFFD"];
  const refused = expect.stringMatching(/^Err\(.*not UTF-8; rename the file/);
  const lines = await outcomes(folder, { dirs: ["."] }, args);
  expect(lines).toEqual(["Ok([caf\uFFFD, plain])", refused, refused, "Ok(false)"]);
});

test("a folder too large for one call is listed whole", async () => {
  const names = Array.from({ length: 700 }, (_, index) => String(index).padEnd(200, "n")).sort();
  const folder = scratchFolder(Object.fromEntries(names.map((name) => [name, ""])));
  expect(await outcomes(folder, { dirs: ["."] }, ["list:."])).toEqual([`Ok([${names.join(", ")}])`]);
});
