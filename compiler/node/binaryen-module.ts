// Binaryen's WebAssembly, which scripts/unpack-binaryen.mjs moves to a file of its own and loads through this one.
import fs from "node:fs";

let compiled: Promise<WebAssembly.Module> | undefined;

function compile(): Promise<WebAssembly.Module> {
  compiled ??= WebAssembly.compile(fs.readFileSync(new URL("./binaryen.wasm", import.meta.url)));
  return compiled;
}

/** The engine validates it on other threads, while this one runs the front end. A failure shows when it is needed. */
export function preloadBinaryen(): void {
  compile().catch(() => {});
}

export async function instantiateBinaryen(imports: WebAssembly.Imports): Promise<WebAssembly.Instance> {
  return new WebAssembly.Instance(await compile(), imports);
}
