// Whether a program can start a thread. One that cannot gets no scheduler, and no call of its counts as yielding.
import { nodesOf } from "../../check/analysis/walk.ts";
import type { Program } from "../../check/symbols.ts";
import { cached } from "../../support/memo.ts";
import { codeNamedBy, ownCode } from "./own-code.ts";

const answers = new WeakMap<Program, boolean>();

export function spawns(program: Program): boolean {
  return cached(answers, program, () => awaits(program) || mentionsSpawn(program));
}

/** A call that waits for a promise is a thread too. */
export function awaits({ modules }: Program): boolean {
  return modules.some(({ functions }) => functions.some(({ extern }) => extern === "async"));
}

/** The stdlib never spawns by itself, so only the program's own code is read. */
export function mentionsSpawn(program: Program): boolean {
  return [...ownCode(program)].some((symbol) =>
    nodesOf(symbol.body()).some((node) => codeNamedBy(node)?.attributes.has("spawns")),
  );
}
