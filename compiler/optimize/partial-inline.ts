// Partial inlining: copies a function's quick ways out to its callers, and leaves the rest behind a call. That serves
// the base case of a recursion, the leaves of a tree, and a `while` loop that seldom runs.
//
// Invariant: the copy has no effect but a panic, which is the callee's own first one. So wherever it gives up, the
// whole callee can be called from its start, with the same arguments, and does what it would have done.
//
// Before:
//   func walk(%depth: i64) {
//     %last: i32 = i64.eqz %depth
//     when %last { br return }
//     call print %depth
//     call walk 0
//     br return
//   }
//   func f(%a: i64) {
//     loop @next() {
//       call walk %a
//       br @next
//     }
//   }
// After partial-inline:
//   func walk(%depth: i64) {
//     %last: i32 = i64.eqz %depth
//     when %last { br return }
//     call print %depth
//     br return
//   }
//   func f(%a: i64) {
//     loop @next() {
//       block @done {
//         %last: i32 = i64.eqz %a
//         when %last { br @done }
//         call walk %a
//         br @done
//       }
//       br @next
//     }
//   }
import { Builder } from "../ir/builder.ts";
import { Cloner } from "../ir/clone.ts";
import {
  type Body,
  type Instruction,
  type InstructionOf,
  type IrFunction,
  type IrModule,
  instruction,
} from "../ir/ir.ts";
import { replaceAll, typesOf } from "../ir/values.ts";
import { rewriteBody } from "../ir/walk.ts";
import { CALL_GRAPH, type CallSite } from "./analysis/call-graph.ts";
import { findQuickPaths, type QuickPaths } from "./analysis/quick-paths.ts";
import type { PassContext } from "./manager/pass.ts";

/** The weight that all the copies of one function's quick paths may have, and that those of a module may. */
const BUDGET_OF_CALLEE = 150;
const BUDGET_OF_MODULE = 200;

export function inlineQuickPaths(module: IrModule, context: PassContext): boolean {
  // A profile should count every call of a function.
  if (context.options.inlineObserver) return false;
  const graph = context.get(CALL_GRAPH);
  const chosen = new Map<Instruction, QuickPaths>();
  const callers = new Set<IrFunction>();
  let budget = BUDGET_OF_MODULE;
  for (const fn of module.functions) {
    if (fn.isStdlib || fn.host || fn.inlining === "never") continue;
    const isHot = ({ caller, frequency }: CallSite): boolean =>
      frequency === "often" || (frequency === "once" && caller === fn);
    const sites = graph.sitesOf(fn).filter(isHot);
    const paths = sites.length > 0 ? findQuickPaths(fn) : undefined;
    if (!paths || paths.weight * sites.length > Math.min(budget, BUDGET_OF_CALLEE)) continue;
    budget -= paths.weight * sites.length;
    for (const { call, caller } of sites) {
      chosen.set(call, paths);
      callers.add(caller);
    }
  }
  for (const fn of callers) {
    fn.body = rewriteBody(fn.body, (each, out) => {
      const paths = chosen.get(each);
      if (paths && each.op === "call") tryFirst(paths, each, out);
      else out.push(each);
    });
  }
  for (const fn of callers) context.runOn(fn, "simplify");
  return callers.size > 0;
}

function tryFirst({ params, exit, giveUp, body }: QuickPaths, call: InstructionOf<"call">, out: Body): void {
  const code = new Builder(out);
  code.span = call.span;
  const results = code.block(typesOf(call.results), (done) => {
    const cloner = new Cloner().bind(params, call.args);
    cloner.labels.set(exit, done);
    code.append(cloner.instruction(instruction({ op: "block", label: giveUp, body }, [], [], call.span)));
    return code.call(call.callee, [...call.args]);
  });
  replaceAll(call.results, results);
}
