// Loads one of the large bundles in dist/. Much of a short job is V8 compiling the bundle's functions, so their
// bytecode is kept in the cache from the first job on. V8 refuses bytecode that was made under other flags,
// so the command, which sets some, and a bundler, which does not, each have their own.
import fs from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { Script } from "node:vm";
import { CacheSlot } from "./cache.ts";

export interface Bundle<Exports> {
  readonly exports: Exports;
  /** Call it after a job, when the functions that jobs need have been compiled. */
  keepBytecode(): void;
}

export function loadBundle<Exports>(
  name: "checker.cjs" | "builder.cjs" | "formatter.cjs",
  flags: readonly string[] = [],
): Bundle<Exports> {
  const filename = fileURLToPath(new URL(name, import.meta.url));
  const slot = new CacheSlot(["bytecode", name, process.version, process.arch, flags]);
  const cachedData = slot.read();
  const script = new Script(`(function (module, require, __filename) {${fs.readFileSync(filename, "utf8")}\n})`, {
    filename,
    cachedData,
  });
  const module: { exports?: Exports } = {};
  script.runInThisContext()(module, createRequire(filename), filename);
  if (!module.exports) throw new Error(`${filename} is damaged`);
  let isKept = cachedData !== undefined && !script.cachedDataRejected;
  return {
    exports: module.exports,
    keepBytecode(): void {
      if (!isKept) slot.write(script.createCachedData());
      isKept = true;
    },
  };
}
