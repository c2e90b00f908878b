import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import { onTestFinished } from "vitest";
import { projectRoot } from "./scratch.ts";

export const muxcPath = path.join(projectRoot, "dist/muxc.cjs");

export interface ProcessOptions {
  cwd?: string;
  env?: Record<string, string | undefined>;
  input?: string;
}

/** Starts a command for the length of the current test. */
export function startProcess(command: string, words: string[], { cwd, env }: ProcessOptions = {}) {
  const child = spawn(command, words, { cwd, env: { ...process.env, NO_COLOR: "1", ...env } });
  child.stdin.on("error", () => {});
  onTestFinished(() => void child.kill("SIGKILL"));
  return child;
}

export function startMuxc(words: string[], options: ProcessOptions = {}) {
  return startProcess(process.execPath, [muxcPath, ...words], options);
}

/** Waits for the end. The status is the name of the signal, if one ended the process. */
export async function outcomeOf(child: ChildProcessWithoutNullStreams) {
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  const [code, signal] = await once(child, "close");
  return { status: code ?? signal, ...output };
}

/** Runs `muxc` to its end. */
export function muxc(words: string[], options: ProcessOptions = {}) {
  const child = startMuxc(words, options);
  child.stdin.end(options.input);
  return outcomeOf(child);
}
