import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["tests/**/*.test.ts"],
    globalSetup: "tests/support/setup.ts",
    // Test files share a process, so that each core loads and warms Binaryen once.
    isolate: false,
    maxWorkers: "100%",
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // The built package and generated bindings run as they do for users, untouched by Vite.
    server: { deps: { external: [/\/dist\//, /\/mux-tests-/] } },
  },
});
