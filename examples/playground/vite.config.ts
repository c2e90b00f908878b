import { fileURLToPath } from "node:url";
import { defineConfig } from "vite";

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig(({ command }) => ({
  // The built files work from any folder of any server.
  base: "./",
  worker: { format: "es" },
  resolve: {
    alias: command === "build" ? [{ find: /^binaryen$/, replacement: here("src/workers/binaryen.ts") }] : [],
  },
  // Vite does not look into workers for these, and would reload the page on meeting them.
  optimizeDeps: { include: ["binaryen", "chevrotain", "wabt"] },
  build: { target: "es2022", reportCompressedSize: false },
}));
