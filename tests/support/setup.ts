import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { buildSync } from "esbuild";

/** Tests use the built package, so it is rebuilt first. Their scratch files and compile cache go in one folder. */
export default function setup() {
  execFileSync(process.execPath, [path.join(import.meta.dirname, "../../scripts/build.mjs"), "--quick"], {
    stdio: "inherit",
  });
  buildSync({
    entryPoints: [path.join(import.meta.dirname, "internals.ts")],
    outfile: path.join(import.meta.dirname, "dist/internals.mjs"),
    bundle: true,
    packages: "external",
    platform: "node",
    format: "esm",
  });
  const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "mux-tests-")));
  process.env.MUX_TEST_SCRATCH = scratch;
  process.env.MUX_CACHE_DIR = path.join(scratch, "cache");
  return () => fs.rmSync(scratch, { recursive: true, force: true });
}
