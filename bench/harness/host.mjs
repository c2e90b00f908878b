// Runs one .wasm or .js workload, and writes its time and memory to descriptor 3 as JSON.
// The clock covers compiling and running the workload, but not the start of Node.
import { readFileSync, writeSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { WASI } from "node:wasi";

// Called straight from WebAssembly, Node 20's WASI functions can abort the process once memory has grown large.
function wrapped(imports) {
  return Object.fromEntries(Object.entries(imports).map(([name, call]) => [name, (...args) => call(...args)]));
}

function runModule(path) {
  const bytes = readFileSync(path);
  const wasi = new WASI({ version: "preview1", returnOnExit: true });
  const imports = { wasi_snapshot_preview1: wrapped(wasi.wasiImport) };
  const started = performance.now();
  const instance = new WebAssembly.Instance(new WebAssembly.Module(bytes), imports);
  process.exitCode = wasi.start(instance);
  return { milliseconds: performance.now() - started, memoryBytes: instance.exports.memory.buffer.byteLength };
}

async function runScript(path) {
  const size = Number(readFileSync(0, "utf8"));
  const { main } = await import(pathToFileURL(path));
  const started = performance.now();
  main(size, (value) => writeSync(1, `${value}\n`));
  return { milliseconds: performance.now() - started };
}

const path = process.argv[2];
writeSync(3, JSON.stringify(path.endsWith(".wasm") ? runModule(path) : await runScript(path)));
