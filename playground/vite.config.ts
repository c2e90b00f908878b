import { fileURLToPath } from "node:url";
import mux from "mux-wasm/vite";
import { defineConfig } from "vite";

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig(({ command }) => ({
  // The built files work from any folder of any server.
  base: "./",
  // For the canvas demo.
  plugins: [mux({ int: "number", declarations: false })],
  worker: { format: "es" },
  resolve: {
    alias: command === "build" ? [{ find: /^binaryen$/, replacement: here("src/workers/binaryen.ts") }] : [],
  },
  // Vite does not look into workers for these, and would reload the page on meeting them.
  optimizeDeps: { include: ["binaryen", "wabt"] },
  build: {
    target: "es2022",
    reportCompressedSize: false,
    rollupOptions: { input: [here("index.html"), here("canvas.html"), here("docs.html")] },
  },
}));
