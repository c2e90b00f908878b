import { check } from "mux-wasm";

/** Each as "LINE CODE". */
export async function diagnosticsOf(source: string) {
  const { diagnostics } = await check(source);
  return diagnostics.map(({ line, code }) => `${line} ${code}`);
}

export function times(count: number, piece: (index: number) => string, separator = " ") {
  return Array.from({ length: count }, (_, index) => piece(index)).join(separator);
}
