// Lets a spawned thread pause, by Binaryen's Asyncify: each function that may be on its stack then gets the code to
// save its locals and return, and later to restore them and go on. stdlib/core/threads/stacks.mux is the other half.
import binaryen from "binaryen";
import type { IrFunction, IrModule } from "../ir/ir.ts";
import { withRole } from "../ir/pausable.ts";

/** Asyncify is told its functions by a pattern, since its lists cannot hold every name. */
export const PAUSABLE_SUFFIX = "~";

const ASYNCIFY_EXPORTS = ["start_unwind", "stop_unwind", "start_rewind", "stop_rewind", "get_state"];
/** A saved frame is the number of the call that it was in, and then some of its locals. */
const CALL_NUMBER_BYTES = 4;

/** Part of Binaryen's API that its declarations leave out. */
interface BlockEditing {
  readonly Block: { insertChildAt(block: binaryen.ExpressionRef, index: number, child: binaryen.ExpressionRef): void };
}

export function makePausable(module: binaryen.Module, ir: IrModule, nameOf: (fn: IrFunction) => string): void {
  const reserve = withRole(ir, "reserve");
  if (!reserve) return;
  // At a higher level the pass would rearrange the code that `reserveBeforeSaving` adds to.
  binaryen.setOptimizeLevel(0);
  binaryen.setPassArgument("asyncify-onlylist", `*${PAUSABLE_SUFFIX}`);
  binaryen.setPassArgument("asyncify-ignore-imports", "1");
  module.runPasses(["asyncify"]);
  binaryen.clearPassArguments();
  for (const name of ASYNCIFY_EXPORTS) module.removeExport(`asyncify_${name}`);
  const names = ir.functions.filter(({ stackRole }) => stackRole !== "top").map(nameOf);
  for (const name of names) if (name.endsWith(PAUSABLE_SUFFIX)) reserveBeforeSaving(module, name, nameOf(reserve));
}

/**
 * Asyncify writes frames to an area of fixed size without checking. It leaves a body as
 *   restore the locals;  set the call's number to (the old body);  save that number;  save the locals
 * and here a call that grows the area goes in before the saving.
 */
function reserveBeforeSaving(module: binaryen.Module, name: string, reserve: string): void {
  const fn = module.getFunction(name);
  const { params, vars, body } = binaryen.getFunctionInfo(fn);
  const locals = [params, ...vars].flatMap((type) => binaryen.expandType(type));
  const mostBytes = locals.reduce((sum, type) => sum + (type === binaryen.v128 ? 16 : 8), CALL_NUMBER_BYTES);
  const { children } = binaryen.getExpressionInfo(body) as binaryen.BlockInfo;
  const oldBody = children.findIndex((child) => binaryen.getExpressionId(child) === binaryen.LocalSetId);
  if (oldBody < 0) throw new Error(`Asyncify left '${name}' in an unknown form`);
  const call = module.call(reserve, [module.i64.const(0n), module.i64.const(BigInt(mostBytes))], binaryen.none);
  (binaryen as unknown as BlockEditing).Block.insertChildAt(body, oldBody + 1, call);
}
