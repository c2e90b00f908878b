import { fileURLToPath } from "node:url";
import mux from "mux-wasm/vite";
import { defineConfig } from "vite";

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  // The built files work from any folder of any server.
  base: "./",
  // For the canvas demo.
  plugins: [mux({ int: "number", declarations: false })],
  worker: { format: "es" },
  // Vite does not look into workers for these, and would reload the page on meeting them.
  optimizeDeps: { include: ["@jridgewell/sourcemap-codec", "wabt"] },
  build: {
    target: "es2022",
    reportCompressedSize: false,
    rollupOptions: { input: [here("index.html"), here("canvas.html"), here("docs.html")] },
  },
});
