import { EXPLANATIONS } from "../diagnostics/explanations/index.ts";
import { Status, UsageError } from "./failure.ts";
import { STDOUT, write } from "./terminal.ts";

/** Up to 80 columns, ending at a space. */
const LINE = /(.{1,80})(?: |$)/g;

export function explainCommand(given: string): number {
  // People copy the code with its brackets, or type only its number.
  const [, letter, number = ""] = /^(?:\w*\[)?([EW]?)(\d{1,4})\]?:?$/i.exec(given) ?? [];
  const wanted = `${letter?.toUpperCase() || "E"}${number.padStart(4, "0")}`;
  const [code, explanation] = Object.entries(EXPLANATIONS).find(([each]) => each === wanted) ?? [];
  if (!explanation) throw new UsageError(`there is no code '${given}'; a code looks like the E0400 in 'error[E0400]'`);
  const indented = (program: string): string => `${program.replace(/^/gm, "    ")}\n`;
  const parts = [`${code}: ${explanation.about}`.replace(LINE, "$1\n")];
  if (explanation.example) {
    const [wrong, right] = explanation.example;
    parts.push("For example:\n", indented(wrong), "Put right:\n", indented(right));
  }
  write(STDOUT, parts.join("\n"));
  return Status.ok;
}
