import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, renameSync } from "node:fs";
import { basename, delimiter, dirname, join } from "node:path";
import { ASC, CACHE, SUPPORT } from "./paths.ts";
import { type Command, execute, node } from "./process.ts";
import { sourcePath } from "./workloads.ts";

export const CLANG = "clang-19";
const WASI_TARGET = "--target=wasm32-wasi";
const WASI_FLAGS = [WASI_TARGET, "-O3", "-msimd128", "-mbulk-memory", "-mnontrapping-fptoint"];
// A fused multiply-add rounds differently, and would change the checksums.
const NATIVE_FLAGS = ["-O3", "-ffp-contract=off"];
// Checked indexing makes some workloads several times slower, so a speed-minded user turns it off.
// `abort=` makes a failure trap, in place of an import that WASI does not have.
const ASC_FLAGS = ["-O3", "--uncheckedBehavior", "always", "--noAssert", "--use", "abort="];

/** Clang runs any wasm-opt that it finds, and npm puts one on the PATH: the peer must not depend on how we were started. */
function withoutNpmTools(): NodeJS.ProcessEnv {
  const folders = process.env.PATH?.split(delimiter).filter((folder) => !folder.includes("node_modules"));
  return { ...process.env, PATH: folders?.join(delimiter) };
}

function askClang(...args: string[]): string | undefined {
  const clang = spawnSync(CLANG, args, { encoding: "utf8" });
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
  const probes = [
    ["lld-19", "-print-prog-name=wasm-ld"],
    ["wasi-libc", "-print-file-name=libc.a"],
    ["libclang-rt-19-dev-wasm32", "-print-libgcc-file-name"],
  ];
  if (clangVersion() === undefined) return [CLANG, ...probes.map(([name]) => name)];
  return probes.filter(([, question]) => !existsSync(askClang(WASI_TARGET, question) ?? "")).map(([name]) => name);
}

/** Runs `command -o OUTPUT` unless the same command and compiler have already built the same sources. */
function buildOnce(source: string, version: string | undefined, command: Command, extension: string): string {
  const hash = createHash("sha256").update(JSON.stringify([version, command]));
  for (const folder of [dirname(source), SUPPORT]) {
    for (const file of readdirSync(folder).sort()) hash.update(readFileSync(join(folder, file)));
  }
  const output = join(CACHE, `${basename(source)}-${hash.digest("hex").slice(0, 12)}${extension}`);
  if (!existsSync(output)) {
    const unfinished = join(CACHE, `unfinished-${process.pid}${extension}`);
    execute([...command, "-o", unfinished], "", withoutNpmTools());
    renameSync(unfinished, output);
  }
  return output;
}

export function buildWasiC(name: string): string {
  const source = sourcePath(name, "c");
  return buildOnce(source, clangVersion(), [CLANG, ...WASI_FLAGS, source], ".wasm");
}

export function buildNativeC(name: string): string {
  const source = sourcePath(name, "c");
  const clock = join(SUPPORT, "native_clock.c");
  return buildOnce(source, clangVersion(), [CLANG, ...NATIVE_FLAGS, source, clock, "-lm"], ".native");
}

export function ascCommand(name: string): Command {
  return node(ASC, sourcePath(name, "ts"), ...ASC_FLAGS);
}

export function buildAssemblyScript(name: string): string {
  return buildOnce(sourcePath(name, "ts"), assemblyScriptVersion(), ascCommand(name), ".wasm");
}

/** Always builds, since the compiler is what changes between runs. */
export function buildMux(name: string, muxc: string, label: string): string {
  const output = join(CACHE, `${name}.${label}.wasm`);
  execute(node(muxc, "build", sourcePath(name, "mux"), "-o", output));
  return output;
}
