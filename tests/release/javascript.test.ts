import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { transform } from "esbuild";
import { compile } from "mux-wasm";
import { expect, test } from "vitest";
import { projectIn } from "../../playground/src/projects/links.ts";
import { parseProject } from "../../playground/src/projects/project.ts";
import { copyOf, shown, stored, storedAnswer, storedJson } from "./support.ts";

const importFrom = (folder: string, name: string) => import(pathToFileURL(path.join(folder, name)).href);

async function useLibraryIn(folder: string) {
  const { code } = await transform(stored("library/user.mts"), { loader: "ts" });
  fs.writeFileSync(path.join(folder, "user.mjs"), code);
  return shown(await (await importFrom(folder, "user.mjs")).use());
}

test("the package exports all that it did", async () => {
  const today = {
    "mux-wasm": await import("mux-wasm"),
    "mux-wasm/runtime": await import("mux-wasm/runtime"),
    "mux-wasm/vite": await import("mux-wasm/vite"),
  };
  for (const [entry, names] of Object.entries<string[]>(storedJson("names.json").exports))
    expect(Object.keys(today[entry])).toEqual(expect.arrayContaining(names));
});

test("calls of the API give what they gave", async () => {
  const { use } = await import("./0.1.0/api.mts");
  expect(shown(await use())).toBe(storedAnswer("api.out"));
});

test("a built library gives what it gave", async () => {
  expect(await useLibraryIn(copyOf("library"))).toBe(storedAnswer("library/user.out"));
});

test("built again, it gives the same, and the halves of the two builds refuse each other", async () => {
  const { wasm, bindings } = await compile(stored("library/shop.mux"), {
    fileName: "shop.mux",
    lib: true,
    optimize: "none",
  });
  const folder = copyOf("library");
  fs.renameSync(path.join(folder, "shop.mjs"), path.join(folder, "old.mjs"));
  fs.writeFileSync(path.join(folder, "shop.wasm"), wasm);
  fs.writeFileSync(path.join(folder, "shop.mjs"), bindings.script);
  expect(await useLibraryIn(folder)).toBe(storedAnswer("library/user.out"));

  const [older, newer] = [await importFrom(folder, "old.mjs"), await importFrom(folder, "shop.mjs")];
  await expect(older.load()).rejects.toThrow("build both again");
  await expect(newer.load({ bytes: stored("library/shop.wasm") })).rejects.toThrow("build both again");
});

test("a playground link and drafts open whole", async () => {
  const { project, link, storage } = storedJson("playground.json");
  const drafts = Object.keys(storage).filter((key) => key.includes("/draft/"));
  const opened = [await projectIn(link), ...drafts.map((key) => parseProject(storage[key]))];
  expect(opened).toEqual(Array(3).fill({ ...project, args: "" }));
});
