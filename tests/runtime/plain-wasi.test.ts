import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { build } from "../support/mux.ts";
import { outcomeOf, startProcess } from "../support/muxc.ts";
import { scratchFolder } from "../support/scratch.ts";

const HOST = `
import fs from "node:fs";
import { WASI } from "node:wasi";
const preopens = { [process.argv[2]]: "box" };
const wasi = new WASI({ version: "preview1", args: ["a", process.argv[3]], env: { WHO: "Ada" }, preopens });
const { instance } = await WebAssembly.instantiate(fs.readFileSync("a.wasm"), wasi.getImportObject());
process.exitCode = wasi.start(instance);
`;

const wasm = await build(`
import std.(env, io)
auto folder = env.args()[0]
io.mkdir(folder + "/b/c").value()
io.write_file(folder + "/note.txt", read_line() + env.get("WHO").value()).value()
print(io.read_file(folder + "/note.txt").to_string())
print(io.listdir(folder).to_string())
print([io.is_dir(folder + "/b"), io.is_file(folder + "/b"), io.exists(folder + "/z")].to_string())
print(io.read_file(folder + "/z").error().replace(folder, ""))
panic("done")`);

test.each([
  [".", "made"],
  ["/", "made"],
  ["/data", "/data/made"],
  ["data", "./data/made"],
])("a module runs under node:wasi alone, with %s preopened", async (preopened, folder) => {
  const cwd = scratchFolder({ "host.mjs": HOST, "a.wasm": wasm, "box/keep": "" });
  const child = startProcess(process.execPath, ["--no-warnings", "host.mjs", preopened, folder], { cwd });
  child.stdin.end("hé\n");
  const lines = [
    "Ok(héAda)",
    "Ok([b, note.txt])",
    "[Ok(true), Ok(false), Ok(false)]",
    "Failed to read file '/z': No such file or directory (os error 2)",
  ];
  const stdout = `${lines.join("\n")}\n`;
  expect(await outcomeOf(child)).toEqual({ status: 1, stdout, stderr: "panic: done\n--> main.mux:10:1\n" });
  expect(fs.readFileSync(path.join(cwd, "box/made/note.txt"), "utf8")).toBe("héAda");
});
