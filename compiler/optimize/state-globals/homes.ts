// The cost model of `state-globals`: which values get a global as their home. Any choice is sound, so long as no two
// parameters of a function, and no two values of a label, share one.
import type { IrFunction, IrModule, Value } from "../../ir/ir.ts";
import { type Access, scalarOf } from "../../ir/memory.ts";
import { isConstant, resolved } from "../../ir/values.ts";
import { forEachInstruction } from "../../ir/walk.ts";
import type { CallGraph } from "../analysis/call-graph.ts";

/** What V8 passes in registers on x64. The rest goes through memory anyway. */
const REGISTER_PARAMS = 5;
const REGISTER_RESULTS = 2;

export interface Home {
  readonly access: Access;
  readonly bit: bigint;
}

export interface Homes {
  /** The functions whose signatures change. */
  readonly functions: ReadonlySet<IrFunction>;
  readonly of: ReadonlyMap<Value, Home>;
}

/** Values that are passed for one another, and the lists of parameters or of a label's values that they are in. */
interface Web {
  readonly values: Value[];
  readonly lists: Set<readonly Value[]>;
}

export function chooseHomes(module: IrModule, graph: CallGraph): Homes {
  const functions = new Set(module.functions.filter((fn) => isWideAndHot(fn, graph)));
  const webs = findWebs(functions);
  const of = new Map<Value, Home>();
  let count = 0;
  for (const fn of functions) {
    for (const [position, param] of fn.params.entries()) {
      const web = webs.get(param);
      if (!web || of.has(param)) continue;
      if (!web.lists.has(fn.exit.values) && !isHandedDown(fn, position, graph)) continue;
      const region = { name: `state.${count}`, kind: "global", volatile: true } as const;
      const home = { access: { region, type: scalarOf(param.type), offset: 0, bytes: 0 }, bit: 1n << BigInt(count++) };
      for (const value of web.values) of.set(value, home);
    }
  }
  return { functions, of };
}

function isWideAndHot(fn: IrFunction, graph: CallGraph): boolean {
  if (fn.host || fn.isStdlib || fn.outlinedFrom || !graph.isPrivate(fn)) return false;
  const isWide = fn.params.length > REGISTER_PARAMS || fn.exit.values.length > REGISTER_RESULTS;
  return isWide && graph.isRecursive(fn);
}

/** Whether a recursion passes this parameter on as it came, as it does a field of `self` that is only read. */
function isHandedDown(fn: IrFunction, position: number, graph: CallGraph): boolean {
  return graph
    .sitesOf(fn)
    .every(({ call, caller }) => !graph.isRecursive(caller) || caller.params.includes(resolved(call.args[position])));
}

function findWebs(functions: ReadonlySet<IrFunction>): Map<Value, Web> {
  const webs = new Map<Value, Web>();
  const webOf = (value: Value): Web => {
    const web = webs.get(value) ?? { values: [value], lists: new Set() };
    webs.set(value, web);
    return web;
  };
  const join = (given: Value, target: Value, list: readonly Value[]): void => {
    webOf(target).lists.add(list);
    if (isConstant(resolved(given))) return;
    const [small, large] = [webOf(resolved(given)), webOf(target)].sort((a, b) => a.values.length - b.values.length);
    if (small === large || [...small.lists].some((each) => large.lists.has(each))) return;
    for (const each of small.lists) large.lists.add(each);
    for (const value of small.values) {
      large.values.push(value);
      webs.set(value, large);
    }
  };
  // Backwards, since what is handed back follows the true results, and has the better claim to a value that is both.
  const joinAll = (given: readonly Value[], list: readonly Value[]): void => {
    for (let index = list.length - 1; index >= 0; index--) join(given[index], list[index], list);
  };
  for (const fn of functions) for (const param of fn.params) webOf(param).lists.add(fn.params);
  for (const fn of functions) {
    forEachInstruction(fn.body, (each) => {
      if (each.op === "br" || each.op === "loop") joinAll(each.args, each.label.values);
      if (each.op !== "call" || !functions.has(each.callee)) return;
      joinAll(each.results, each.callee.exit.values);
      joinAll(each.args, each.callee.params);
    });
  }
  return webs;
}
