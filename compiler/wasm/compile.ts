// The steps from an IR function to its finished code.
import { functionTooLarge } from "../diagnostics/refusal.ts";
import type { IrFunction } from "../ir/ir.ts";
import type { FunctionCode } from "./code.ts";
import type { ModuleContext } from "./context.ts";
import { FunctionEmitter } from "./function.ts";
import { allocateLocals } from "./locals.ts";
import { makePausable } from "./pausing.ts";
import { Survey } from "./survey.ts";
import { tidy } from "./tidy.ts";

/** Engines allow 50,000 locals, parameters included, and 7 MB of code. */
const MAX_LOCALS = 49_000;
const MAX_INSTRUCTIONS = 600_000;

export function compileFunction(fn: IrFunction, context: ModuleContext): FunctionCode {
  const survey = new Survey(fn);
  if (survey.size > MAX_INSTRUCTIONS) refuse(fn, "is too long");
  const code = new FunctionEmitter(fn, survey, context).emit();
  const saved = allocateLocals(code);
  if (code.locals.length > MAX_LOCALS) refuse(fn, "keeps too many values at once");
  tidy(code);
  if (context.reserve && code.ops.some(({ name }) => name === "resume")) {
    makePausable(code, saved, context.cursor, context.reserve);
  }
  return code;
}

function refuse({ body, span }: IrFunction, excess: string): void {
  const start = span ?? body.find((each) => each.span?.file.isStdlib === false)?.span;
  if (start) throw functionTooLarge(start, `the code that starts here ${excess} for one WebAssembly function`);
}
