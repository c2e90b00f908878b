import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["tests/**/*.test.ts"],
    globalSetup: "tests/support/setup.ts",
    // Test files share a process, so that each core loads and warms Binaryen once.
    isolate: false,
    // With both cores busy, V8's eager optimising of the compiler and of Binaryen costs more than it saves.
    execArgv: ["--interrupt-budget=3000000", "--wasm-tiering-budget=100000000", "--min-semi-space-size=32"],
    maxWorkers: "100%",
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // The built package and generated bindings run as they do for users, untouched by Vite.
    server: { deps: { external: [/\/dist\//, /\/mux-tests-/] } },
  },
});
