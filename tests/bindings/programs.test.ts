import { run } from "mux-wasm/runtime";
import { describe, expect, test } from "vitest";
import { ALL, IMPORTS, wasm } from "./program.ts";

describe("run", () => {
  const runWith = async (word, changes = {}, options = {}) => {
    let stdout = "";
    const write = (text) => {
      stdout += text;
    };
    const text = `${IMPORTS.replaceAll("export ", "")} return { twice, say, mirror, keep, later };`;
    const imports = { ...new Function("console", text)({ log: (line) => write(`${line}\n`) }), ...changes };
    return { ...(await run(wasm, { args: [word], imports, stdout: write, ...options })), stdout };
  };

  test("supplies imports, in order with the output", async () => {
    expect(await runWith("all")).toEqual({ status: 0, stdout: ALL, stderr: "" });
  });

  test("is rejected for a missing import, a wrong result and an exception", async () => {
    await expect(runWith("all", { say: undefined })).rejects.toThrow(/'say' is missing/);
    await expect(runWith("twice", { twice: () => 0.5 })).rejects.toThrow(TypeError);
    const thrown = new Error("mine");
    await expect(runWith("later", { later: () => Promise.reject(thrown) })).rejects.toBe(thrown);
  });

  test("reports panics and deadlocks as for any program", async () => {
    const panic = "panic: string index out of bounds: index 5, length 1\n--> main.mux:34:";
    expect(await runWith("panic")).toMatchObject({ status: 1, stderr: expect.stringContaining(panic) });
    const { stderr } = await runWith("deadlock");
    expect(stderr).toMatch(/^panic: deadlock\n.*\nthe main thread waits for a Mutex held by the main thread, at .*\n$/);
  });

  test("can be stopped while it computes and while it waits", async () => {
    const never = { later: () => new Promise(() => {}) };
    expect(await runWith("loop", {}, { timeoutMs: 100 })).toMatchObject({ status: 124 });
    expect(await runWith("later", never, { timeoutMs: 100 })).toMatchObject({ status: 124 });
    await expect(runWith("later", never, { signal: AbortSignal.timeout(20) })).rejects.toThrow(/timeout/);
  });
});
