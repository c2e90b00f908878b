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

function instantiate(base64: string, imports?: WebAssembly.Imports): WebAssembly.Instance {
  return new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(base64, "base64")), imports);
}

function tableOf({ exports }: WebAssembly.Instance): WebAssembly.Table {
  return Object.values(exports).find((each) => each instanceof WebAssembly.Table) as WebAssembly.Table;
}

/** scripts/binaryen-trampolines.mjs says what the trampolines are for. */
export async function instantiateBinaryen(
  imports: WebAssembly.Imports,
  trampolines: { readonly stubs: string; readonly callers: string },
): Promise<WebAssembly.Instance> {
  const stubs = instantiate(trampolines.stubs);
  for (const functions of Object.values(imports)) Object.assign(functions, stubs.exports);
  const binaryen = new WebAssembly.Instance(await compile(), imports);
  instantiate(trampolines.callers, { tables: { stubs: tableOf(stubs), binaryen: tableOf(binaryen) } });
  return binaryen;
}
