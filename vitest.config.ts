import { execFileSync } from "node:child_process";
import { defineConfig } from "vitest/config";

// With both cores busy, V8's eager optimising of the compiler costs more than it saves. Node refuses to
// start with a flag that its V8 lacks, so each version gets those that it lists.
const V8_FLAGS = ["--interrupt-budget=3000000", "--invocation-count-for-turbofan=30000", "--min-semi-space-size=32"];
const knownFlags = execFileSync(process.execPath, ["--v8-options"], { encoding: "utf8" });

const SLOW = "tests/**/*.slow.test.ts";

export default defineConfig(({ mode }) => ({
  test: {
    ...(mode === "slow" ? { include: [SLOW] } : { include: ["tests/**/*.test.ts"], exclude: [SLOW] }),
    globalSetup: "tests/support/setup.ts",
    // Test files share a process, so that each core loads and warms the compiler once.
    isolate: false,
    execArgv: [
      ...V8_FLAGS.filter((flag) => knownFlags.includes(`  ${flag.split("=")[0]} (`)),
      // Some tests run modules under node:wasi.
      "--disable-warning=ExperimentalWarning",
    ],
    maxWorkers: "100%",
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // The built package and generated bindings run as they do for users, untouched by Vite.
    server: { deps: { external: [/\/dist\//, /\/mux-tests-/] } },
  },
}));
