// Faults in the passes and rules that work on calls.
import { type Instruction, instruction, type Value } from "../../../compiler/ir/ir.ts";
import { i32, i64, integerOf, resolved, zeroOf } from "../../../compiler/ir/values.ts";
import { forEachInstruction } from "../../../compiler/ir/walk.ts";
import { computedConstants, constantCalls } from "../generator/constant-calls.ts";
import { chosenClosures, quickWaysOut, repeatedLookups, scratchBuffers, shortLists } from "../generator/hot-calls.ts";
import type { Generated, Shape } from "../generator/index.ts";
import { lookups, queries, slowPaths, smallLoops } from "../generator/inlined-calls.ts";
import { lentLists } from "../generator/lent-lists.ts";
import type { Random } from "../generator/random.ts";
import { recursiveMethods } from "../generator/recursive-methods.ts";
import type { Scope } from "../generator/scope.ts";
import { textBuilders } from "../generator/text-builders.ts";
import { treeWalks } from "../generator/tree-walks.ts";
import {
  after,
  inInlinedCopies,
  inProgramAfter,
  type PlantedFault,
  replacingAfter,
  type Sabotage,
  swapping,
} from "./sabotage.ts";

function ofLines(make: (scope: Scope) => string[]): Shape {
  return (scope) => make(scope).join("\n");
}

function ofFunctions(make: (random: Random, prefix: string) => Generated): Shape {
  return ({ random }, prefix) => make(random, prefix);
}

function showsAnotherNumber({ callee, args }: Instruction): void {
  const number = callee?.name.startsWith("show") ? integerOf(resolved(args[args.length - 1])) : undefined;
  if (number !== undefined) args[args.length - 1] = i64(number + 1n);
}

/** Puts the `release` back for each item whose `retain` has been cancelled. */
function cancellingOnlyRetains(): Sabotage {
  const cancelled = new WeakSet<Value>();
  const steps = [
    after("gvn", ({ op, args }) => op === "retain" && cancelled.add(resolved(args[0]))),
    after("cancel-counts", ({ op, args }) => op === "retain" && cancelled.delete(resolved(args[0]))),
    replacingAfter("cancel-counts", (each) =>
      each.op === "load" && cancelled.has(each.results[0])
        ? [each, instruction({ op: "release" }, [...each.results])]
        : undefined,
    ),
  ];
  return (name, module) => {
    for (const step of steps) step(name, module);
  };
}

export const CALL_FAULTS: readonly PlantedFault[] = [
  {
    of: "devirtualize",
    fault: "a closure that is inlined for the wrong index",
    shape: ofLines(chosenClosures),
    programs: 2,
    sabotage: after("devirtualize", (each) => {
      const { constant } = each.args[1] ?? {};
      if (typeof constant === "object" && constant.kind === "function") swapping("i32.eq", "i32.ne")(each);
    }),
  },
  {
    of: "partial-inline",
    fault: "quick paths that go on where they should give up",
    shape: ofLines(quickWaysOut),
    sabotage: after("partial-inline", ({ op, body }) => {
      const [tried, call] = op === "block" ? [body.findIndex((each) => each.op === "when"), body.at(-2)] : [];
      if (call?.op !== "call" || !call.callee.name.includes("lambda") || tried < 0) return;
      body[tried].args[0] = i32(true);
    }),
  },
  {
    of: "scratch-buffers",
    fault: "an ample size that no memory can hold",
    shape: ofLines(scratchBuffers),
    programs: 2,
    sabotage: after("scratch-buffers", ({ callee, args }) => {
      if (callee?.grows && integerOf(args[args.length - 1])) args[args.length - 1] = i64(2 ** 40);
    }),
  },
  {
    of: "gvn",
    fault: "a lookup that misses what was written earlier in the iteration",
    shape: ofLines(repeatedLookups),
    sabotage: after("gvn", ({ op, body, label }) => {
      forEachInstruction(op === "loop" ? body : [], (each) => {
        if (!each.callee?.isLookup) return;
        each.args = each.args.map((arg, at) => (at < 2 && label.values.find(({ type }) => type === arg.type)) || arg);
      });
    }),
  },
  {
    of: "forward-lookups",
    fault: "an insertion that is taken to have made its key the first",
    shape: ofLines(repeatedLookups),
    programs: 6,
    sabotage: after("forward-lookups", ({ op, body }) => {
      for (const [at, each] of (op === "when" || op === "block" ? body : []).entries()) {
        const last = each.callee?.inserts ? body?.[at + 3] : undefined;
        if (last?.opcode === "i64.sub") last.args[1] = last.args[0];
      }
    }),
  },
  {
    of: "tree-walks",
    fault: "a node of a borrowed tree that is handed on without a count",
    shape: ofFunctions(treeWalks),
    programs: 1,
    sabotage: replacingAfter("refcounts", ({ op }, { name, owned }) =>
      op === "retain" && name.startsWith("walk") && !owned.has(0) ? [] : undefined,
    ),
  },
  {
    of: "in-place-calls",
    fault: "a function that is not known to write the lists that it is lent",
    shape: ofFunctions(lentLists),
    programs: 2,
    sabotage: after("in-place-calls", (_, fn) => Object.assign(fn, { writesLent: undefined })),
  },
  {
    of: "cancel-counts",
    fault: "a retain that goes without its release",
    shape: ofFunctions(lentLists),
    programs: 2,
    sabotage: cancellingOnlyRetains(),
  },
  {
    of: "destination-passing",
    fault: "a destination that is dropped",
    shape: ofFunctions(textBuilders),
    programs: 3,
    sabotage: after("jump-threading", ({ callee, args }) => {
      if (/^p\d+_text/.test(callee?.name ?? "") && args.length === 3) args[2] = zeroOf(args[2].type);
    }),
  },
  {
    of: "state-globals",
    fault: "a field that is taken to be in its global when it has changed",
    shape: ofFunctions(recursiveMethods),
    sabotage: after("state-globals", ({ op, body }) => {
      const isSum = ({ args }: Instruction) => args[0]?.type === "i64" && args[0].definition?.op === "primitive";
      const at =
        op === "when" ? body.findIndex((each) => each.access?.region.name.startsWith("state.") && isSum(each)) : -1;
      if (at >= 0) body?.splice(at, 1);
    }),
  },
  {
    of: "constant-calls",
    fault: "a call whose result is off by one",
    shape: ofFunctions(constantCalls),
    sabotage: inProgramAfter("constant-calls", showsAnotherNumber),
  },
  {
    of: "computed-constants",
    fault: "a constant that is off by one",
    shape: ofFunctions(computedConstants),
    sabotage: inProgramAfter("globals", ({ op, args }, { name }) => {
      const number = op === "opaque" && name.endsWith("tell") ? integerOf(resolved(args[0])) : undefined;
      if (number !== undefined) args[0] = i64(number + 1n);
    }),
  },
  {
    of: "inline-loops",
    fault: "a copy of a loop that subtracts where it should add",
    shape: ofFunctions(smallLoops),
    sabotage: inInlinedCopies(({ name }) => name.endsWith("digits"), swapping("i64.add", "i64.sub")),
  },
  {
    of: "inline-queries",
    fault: "a copy of a query that subtracts where it should add",
    shape: ofFunctions(queries),
    sabotage: inInlinedCopies(({ name }) => name.endsWith("near"), swapping("i64.add", "i64.sub")),
  },
  {
    of: "inline-lookups",
    fault: "a copy of a lookup that finds nothing",
    shape: ofFunctions(lookups),
    programs: 1,
    sabotage: inInlinedCopies(({ isLookup }) => isLookup, swapping("i64.xor", "i64.or")),
  },
  {
    of: "inline-slow-paths",
    fault: "a copy of a slow path that trusts the wrong bookmarks",
    shape: ofFunctions(slowPaths),
    sabotage: inInlinedCopies(({ inlining }) => inlining === "late", swapping("i64.lt_u", "i64.ge_u")),
  },
  {
    of: "inline-slow-paths",
    fault: "a copy of a list's growth that starts a full list anew",
    shape: ofLines(shortLists),
    sabotage: inInlinedCopies(({ reserves }) => reserves, swapping("i64.eq", "i64.ne")),
  },
];
