// Runs a source in the evaluator and in each build, and says where they differ.
import vm from "node:vm";
import type { Program } from "../../compiler/check/symbols.ts";
import { type BackendOptions, generate } from "../../compiler/driver/backend.ts";
import { analyze } from "../../compiler/driver/frontend.ts";
import { MemoryProvider } from "../../compiler/modules/provider.ts";
import { Program as Instance } from "../../runtime/core/program.ts";
import type { System } from "../../runtime/core/system.ts";
import { type Expected, evaluateProgram } from "./evaluator/index.ts";

export type Build = Omit<BackendOptions, "overflow">;
export type Overflow = BackendOptions["overflow"];

export const BUILDS: Readonly<Record<string, Build>> = {
  "-O0": { optimize: "none" },
  optimised: { optimize: "speed" },
  "heap-checking": { optimize: "speed", checkHeap: true, verify: true },
};

/** Only a wrongly compiled program comes near this. */
const TIMEOUT_MS = 20_000;
const LEAK = "panic: memory leak\n";
/** What no program may do, whatever the language leaves open. */
const CORRUPTION = /^panic: (internal error|use after free|double free|free of|free with|write past)/;

export interface Difference {
  readonly input: string;
  readonly build: string;
  readonly kind: "compiler crash" | "corruption" | "leak" | "output" | "panic";
  readonly detail: string;
}

export interface Comparison {
  /** What the evaluator says of each input that it could run to an end. */
  readonly expected: ReadonlyMap<string, Expected>;
  readonly differences: readonly Difference[];
}

export class InvalidProgram extends Error {}

export function checked(source: string): Program {
  const { program, diagnostics } = analyze("main.mux", new MemoryProvider({ "main.mux": source }));
  if (program) return program;
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  const lines = errors.slice(0, 3).map(({ span: { file, start }, message }) => {
    const { line, column } = file.position(start);
    return `${line}:${column}: ${message}\n${file.lineText(line)}`;
  });
  throw new InvalidProgram(lines.join("\n"));
}

const sandbox = vm.createContext({});
const runTask = new vm.Script("task()");

function run(module: WebAssembly.Module, input: string): { stdout: string; stderr: string } {
  const written = { stdout: [] as Buffer[], stderr: [] as Buffer[] };
  const writer = (chunks: Buffer[]) => ({ write: (bytes: Uint8Array): void => void chunks.push(Buffer.from(bytes)) });
  const read = (into: Uint8Array): number => Buffer.from(`${input}\n`).copy(into);
  const streams = { stdin: { read }, stdout: writer(written.stdout), stderr: writer(written.stderr) };
  // Generated programs use neither files nor the network.
  const instance = new Instance(module, { args: [], env: {}, ...streams } as unknown as System);
  sandbox.task = (): number => instance.run();
  try {
    runTask.runInContext(sandbox, { timeout: TIMEOUT_MS });
  } catch (error) {
    written.stderr.push(Buffer.from(`${error}\n`));
  }
  return { stdout: Buffer.concat(written.stdout).toString(), stderr: Buffer.concat(written.stderr).toString() };
}

function judge(expected: Expected, stdout: string, stderr: string): Pick<Difference, "kind" | "detail"> | undefined {
  if (CORRUPTION.test(stderr)) return { kind: "corruption", detail: stderr };
  if (expected.stderr === undefined ? !stdout.startsWith(expected.stdout) : stdout !== expected.stdout) {
    const [wanted, got] = [expected.stdout, stdout].map((text) => text.split("\n"));
    const line = wanted.findIndex((text, index) => text !== got[index]);
    const detail = `line ${line + 1} should be: ${wanted[line]}\nbut is: ${got[line]}\n`;
    return { kind: "output", detail: `${detail}expected panic: ${expected.stderr}\nactual panic: ${stderr}` };
  }
  if (stderr === LEAK && !expected.stderr) return { kind: "leak", detail: stderr };
  if (expected.stderr === undefined || stderr === expected.stderr) return undefined;
  return { kind: "panic", detail: `expected: ${expected.stderr}\nactual: ${stderr}` };
}

export async function compare(
  source: string,
  inputs: readonly string[],
  overflow: Overflow,
  builds: Readonly<Record<string, Build>>,
): Promise<Comparison> {
  const program = checked(source);
  const expected = new Map<string, Expected>();
  for (const input of inputs) {
    const outcome = evaluateProgram(program, input, overflow);
    if (outcome) expected.set(input, outcome);
  }
  const differences: Difference[] = [];
  for (const [build, options] of expected.size > 0 ? Object.entries(builds) : []) {
    let module: WebAssembly.Module;
    try {
      module = new WebAssembly.Module(new Uint8Array(await generate(program, { ...options, overflow })));
    } catch (error) {
      const detail =
        error instanceof Error
          ? `${error.message.split("\n")[0]}\n${error.stack?.match(/^ +at .*/gm)?.join("\n")}`
          : `${error}`;
      differences.push({ input: "", build, kind: "compiler crash", detail });
      continue;
    }
    for (const [input, outcome] of expected) {
      const { stdout, stderr } = run(module, input);
      const verdict = judge(outcome, stdout, stderr);
      if (verdict) differences.push({ input, build, ...verdict });
    }
  }
  return { expected, differences };
}
