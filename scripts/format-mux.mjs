// Formats the project's own Mux with the built `muxc`; with --check it only lists what would change. Test inputs may be
// odd on purpose, benchmarks are laid out like their peers, and generated tables are their script's, so those are left.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const stdlib = fs
  .readdirSync("stdlib", { recursive: true })
  .map((name) => path.join("stdlib", name))
  .filter((file) => file.endsWith(".mux") && !fs.readFileSync(file, "utf8").startsWith("// Written by scripts/"));

for (const words of [
  ["--stdlib", ...stdlib.sort()],
  ["examples", "playground"],
]) {
  const command = ["dist/muxc.cjs", "format", ...process.argv.slice(2), ...words];
  const { status } = spawnSync(process.execPath, command, { stdio: "inherit" });
  process.exitCode = Math.max(process.exitCode ?? 0, status ?? 1);
}
