import { createRequire } from "node:module";
import type { serve } from "../lsp/server.ts";

/** Returns at once. The server goes on, and ends the process itself. */
export function lspCommand(): void {
  const server: { serve: typeof serve } = createRequire(import.meta.url)("./language-server.cjs");
  server.serve();
}
