export async function textFormatOf(wasm: Uint8Array): Promise<string> {
  const wabt = await (await import("wabt")).default();
  const module = wabt.readWasm(new Uint8Array(wasm), { readDebugNames: true });
  try {
    module.generateNames();
    module.applyNames();
    return module.toText({ foldExprs: true });
  } finally {
    module.destroy();
  }
}
