// The meaning of a checked program, in the plainest way. It shares nothing with the back end or the library.
import type { Program } from "../../../compiler/check/symbols.ts";
import { Machine } from "./machine.ts";
import { Panic, TooLong, Unspecified } from "./values.ts";

export interface Expected {
  readonly stdout: string;
  /** Absent if the program goes on, after `stdout`, in a way that the language leaves open. */
  readonly stderr?: string;
}

/** Gives nothing for a program that runs too long. */
export function evaluateProgram(program: Program, input: string, overflow: "panic" | "wrap"): Expected | undefined {
  const machine = new Machine(input, overflow === "wrap");
  try {
    for (const code of [...program.modules.map(({ topLevel }) => topLevel), program.main]) {
      if (code) machine.call(code, new Map(), []);
    }
    return { stdout: machine.output, stderr: "" };
  } catch (thrown) {
    if (thrown instanceof TooLong) return undefined;
    if (thrown instanceof Unspecified) return { stdout: machine.output };
    if (!(thrown instanceof Panic)) throw thrown;
    const { file, start } = thrown.span;
    const { line, column } = file.position(start);
    const stderr = `panic: ${thrown.message}\n--> ${file.path}:${line}:${column}\n`;
    return { stdout: machine.output, stderr };
  }
}
