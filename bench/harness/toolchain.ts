import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, renameSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { ASC, CACHE, muxcPath } from "./paths.ts";
import { type Command, execute, node } from "./process.ts";

const WASI_TARGET = "--target=wasm32-wasi";
// A fused multiply-add rounds differently, and would change the checksums.
const C_FLAGS = ["-O3", "-ffp-contract=off"];
// Checked indexing makes some workloads several times slower, so a speed-minded user turns it off.
// `abort=` makes a failure trap, in place of an import that WASI does not have.
const ASC_FLAGS = ["-O3", "--uncheckedBehavior", "always", "--noAssert", "--use", "abort="];

function askClang(...args: string[]): string | undefined {
  const clang = spawnSync("clang", args, { encoding: "utf8" });
  return clang.status === 0 ? clang.stdout.trim() : undefined;
}

export function clangVersion(): string | undefined {
  return askClang("-dumpversion");
}

export function assemblyScriptVersion(): string {
  return JSON.parse(readFileSync("node_modules/assemblyscript/package.json", "utf8")).version;
}

/** The Debian packages that building C to WebAssembly needs and this machine lacks. */
export function missingWasiPackages(): string[] {
  const version = clangVersion();
  if (version === undefined) return ["clang", "lld", "wasi-libc", "libclang-rt-dev-wasm32"];
  const probes = [
    ["lld", "-print-prog-name=wasm-ld"],
    ["wasi-libc", "-print-file-name=libc.a"],
    [`libclang-rt-${version.split(".")[0]}-dev-wasm32`, "-print-libgcc-file-name"],
  ];
  return probes.filter(([, question]) => !existsSync(askClang(WASI_TARGET, question) ?? "")).map(([name]) => name);
}

/** Runs `command -o OUTPUT` unless the same command and compiler have already built the same sources. */
function buildOnce(source: string, version: string | undefined, command: Command, extension: string): string {
  const hash = createHash("sha256").update(JSON.stringify([version, command]));
  const folder = dirname(source);
  for (const file of readdirSync(folder).sort()) hash.update(readFileSync(join(folder, file)));
  const output = join(CACHE, `${basename(source)}-${hash.digest("hex").slice(0, 12)}${extension}`);
  if (!existsSync(output)) {
    const unfinished = join(CACHE, `unfinished-${process.pid}${extension}`);
    execute([...command, "-o", unfinished]);
    renameSync(unfinished, output);
  }
  return output;
}

export function buildWasiC(name: string): string {
  const source = `bench/c/${name}.c`;
  return buildOnce(source, clangVersion(), ["clang", WASI_TARGET, ...C_FLAGS, source], ".wasm");
}

export function buildNativeC(name: string): string {
  const source = `bench/c/${name}.c`;
  return buildOnce(source, clangVersion(), ["clang", ...C_FLAGS, source, "bench/c/native_clock.c", "-lm"], ".native");
}

export function ascCommand(name: string): Command {
  return node(ASC, `bench/assemblyscript/${name}.ts`, ...ASC_FLAGS);
}

export function buildAssemblyScript(name: string): string {
  return buildOnce(`bench/assemblyscript/${name}.ts`, assemblyScriptVersion(), ascCommand(name), ".wasm");
}

/** Always builds, since the compiler is what changes between runs. */
export function buildMux(name: string): string {
  const output = join(CACHE, `${name}.mux.wasm`);
  execute(node(muxcPath(), "build", `bench/mux/${name}.mux`, "-o", output));
  return output;
}
