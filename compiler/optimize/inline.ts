// Inlining: replaces calls by their callees' bodies, by size and by how often the call runs. V8 does none of its own.
//
// Invariant: callees are finished before their callers, and only a finished function is inlined, so recursion ends and
// each size is the final one. It is sound because a call is a block: parameters are the arguments, and a return is a
// jump to its end. A panic's place is an operand, so it moves with the code.
//
// Before:
//   func twice(%x: i64) -> i64 {
//     %y: i64 = i64.add %x, %x
//     br return %y
//   }
//   func f(%a: i64) -> i64 {
//     %b: i64 = call twice %a
//     br return %b
//   }
// After inline:
//   func f(%a: i64) -> i64 {
//     %y: i64 = i64.add %a, %a
//     br return %y
//   }

import { Cloner } from "../ir/clone.ts";
import {
  type Body,
  type Instruction,
  type InstructionOf,
  type IrFunction,
  type IrModule,
  instruction,
  newLabel,
} from "../ir/ir.ts";
import { integerOf, isConstant, replaceAll, typesOf } from "../ir/values.ts";
import {
  bodiesOf,
  depthOf,
  forEachInContext,
  forEachInstruction,
  hasBodies,
  hasOperation,
  isFailure,
  resolveArgs,
  someInstruction,
} from "../ir/walk.ts";
import { runSteps, type Walk } from "../support/recursion.ts";
import { CALL_GRAPH, type CallGraph, type Frequency, frequencyWithin } from "./analysis/call-graph.ts";
import type { PassContext } from "./manager/pass.ts";

/** Sizes, in instructions, up to which a callee is inlined. */
const TINY = 4;
const WHEN_OFTEN = 40;
const WHEN_QUERY_IN_LOOP = 120;
const WHEN_SMALL_LOOP = 30;
const WHEN_FIRST_BLOCK = 20;
const WHEN_ONLY_CALL = 300;
const WHEN_ASKED = 400;
/** The size that all the copies of one kind of map's lookup may add. */
const LOOKUP_BUDGET = 150;
/** And those of one query. */
const QUERY_BUDGET = 300;
/** The engine's time and register allocation both suffer in a function larger than this. */
const MAX_CALLER_SIZE = 3000;
/** Failure paths weigh next to nothing, so without this a chain of calls in them would nest without end. */
const MAX_CALLEE_DEPTH = 64;
/** A closure that has become known is a new call to consider. */
const MAX_ROUNDS = 3;

const NOT_IN_QUERY: ReadonlySet<Instruction["op"]> = new Set(["loop", "callIndirect", "store", "construct"]);

interface Summary {
  readonly size: number;
  readonly depth: number;
  readonly hasLoop: boolean;
  readonly callsItself: boolean;
  readonly isQuery: boolean;
}

export function inlineCalls(module: IrModule, context: PassContext): boolean {
  const inliner = new Inliner(module, context);
  let changed = false;
  for (const fn of module.functions) if (!fn.host && inliner.process(fn)) changed = true;
  return changed;
}

/** A copy of the callee's body that stands for a call. */
export function blockFor({ callee, args, results, span }: InstructionOf<"call">, original: Body): Instruction {
  const label = newLabel(typesOf(results));
  const cloner = new Cloner().bind(callee.params, args);
  cloner.labels.set(callee.exit, label);
  replaceAll(results, label.values);
  return instruction({ op: "block", label, body: cloner.body(original) }, [], label.values, span);
}

/** Failure paths are short, and out of the way. */
export function weightOf(body: Body): number {
  let weight = 0;
  const weigh = (each: Instruction): void => {
    const isFree = each.op === "own" || each.op === "keep" || (each.op === "br" && each.args.length <= 1);
    // An `item` stands for three instructions, and the other marks of `item-layouts` for none.
    weight += isFree || each.op === "itemSize" || each.op === "sized" ? 0 : each.op === "item" ? 3 : 1;
  };
  forEachInContext(body, true, weigh, (parent, inner) => {
    if (parent.op !== "when" || !isFailure(inner)) return true;
    weight++;
    return undefined;
  });
  return weight;
}

/** Whether it is the program's own, and only reads items: no loop, no call that returns, no store. */
function isQuery({ body, isStdlib }: IrFunction): boolean {
  if (isStdlib || !hasOperation(body, "index") || depthOf(body) > MAX_CALLEE_DEPTH) return false;
  return !someInstruction(body, ({ op, callee }) => (op === "call" ? !callee.isPanic : NOT_IN_QUERY.has(op)));
}

class Inliner {
  private readonly graph: CallGraph;
  /** Only of functions that are finished, so that recursion ends. */
  private readonly summaries = new Map<IrFunction, Summary>();
  private readonly callCounts = new Map<IrFunction, number>();
  /** What the start function calls directly: the top-level code and `main`. */
  private readonly opening: Set<IrFunction>;
  private readonly isExpanded: boolean;
  private callerSize = 0;
  private inlined = 0;

  constructor(
    module: IrModule,
    private readonly context: PassContext,
  ) {
    this.graph = context.get(CALL_GRAPH);
    this.isExpanded = module.heap === undefined;
    const calls = context.has("merge-start") ? (module.start?.body ?? []) : [];
    this.opening = new Set(calls.flatMap((each) => (each.op === "call" ? [each.callee] : [])));
  }

  /** Says whether it inlined anything. */
  process(fn: IrFunction): boolean {
    const { context } = this;
    let changed = false;
    for (let round = 0; round < MAX_ROUNDS; round++) {
      this.callerSize = weightOf(fn.body);
      this.inlined = 0;
      runSteps(this.body(fn, fn.body, this.graph.frequencyOf(fn), false));
      if (this.inlined === 0) break;
      changed = true;
      // Its own callers must see it at the size that it will have.
      context.runOn(fn, "simplify");
      if (context.runOn(fn, "jump-threading")) context.runOn(fn, "simplify");
    }
    const size = this.inlined === 0 ? this.callerSize : weightOf(fn.body);
    const summary = { size, depth: 0, hasLoop: false, callsItself: false, isQuery: isQuery(fn) };
    const note = (each: Instruction, depth: number): void => {
      if (depth > summary.depth) summary.depth = depth;
      if (each.op === "loop") summary.hasLoop = true;
      else if (each.callee === fn) summary.callsItself = true;
    };
    forEachInContext<number>(fn.body, 0, note, (_parent, _body, depth) => depth + 1);
    this.summaries.set(fn, summary);
    return changed;
  }

  private *body(caller: IrFunction, body: Body, frequency: Frequency, isInLoop: boolean): Walk {
    // Outside a loop, a callee is called just as often as its caller, and so is optimised just as soon.
    const mayBringLoops = caller.isStdlib === true && !isInLoop;
    const isCalledOften = this.graph.frequencyOf(caller) === "often";
    for (let index = 0; index < body.length; index++) {
      const each = body[index];
      resolveArgs(each);
      if (hasBodies(each)) {
        for (const inner of bodiesOf(each)) {
          yield this.body(caller, inner, frequencyWithin(each, inner, frequency), isInLoop || each.op === "loop");
        }
      } else if (each.op === "call") {
        const { callee } = each;
        const isChosen = callee.isLookup
          ? this.isWorthSearchingInPlace(callee, isInLoop && frequency === "often")
          : callee.inlining === "late"
            ? this.isTimeFor(callee, isInLoop || frequency === "often")
            : this.isWorthwhile(each, frequency, mayBringLoops, isCalledOften) ||
              this.isWorthStartingInPlace(each, frequency) ||
              (isInLoop && frequency === "often" && this.isWorthHoistingFrom(callee));
        if (!isChosen) continue;
        body[index] = this.expand(each);
        this.context.options.inlineObserver?.noteInlined(caller, each.callee, body[index]);
      }
    }
  }

  private callCount(fn: IrFunction): number {
    return this.callCounts.get(fn) ?? this.graph.sitesOf(fn).length;
  }

  /** A slow path that is common for some data is worth inlining even in a fallback loop, where such data runs. */
  private isTimeFor(callee: IrFunction, isRepeated: boolean): boolean {
    const fits = this.summaries.has(callee) && this.callerSize <= MAX_CALLER_SIZE;
    const isWanted = this.context.options.optimize === "speed" && this.context.allows("inline-slow-paths");
    return this.isExpanded && isRepeated && fits && isWanted;
  }

  /** A list that is never kept is often made anew, and a first block of a known size takes only a few instructions. */
  private isWorthStartingInPlace({ callee, args }: InstructionOf<"call">, frequency: Frequency): boolean {
    const { debug, inlineObserver } = this.context.options;
    if (!callee.reserves || debug || inlineObserver || !this.isTimeFor(callee, frequency === "often")) return false;
    const [count, ample] = args.slice(-2);
    const isSmall = (this.summaries.get(callee)?.size ?? 0) <= WHEN_FIRST_BLOCK;
    return isSmall && isConstant(count) && (integerOf(ample) ?? 0n) > 0n;
  }

  /** Until counts are expanded a lookup stays a call, so that value numbering can tell when it is made twice. */
  private isWorthSearchingInPlace(lookup: IrFunction, isInHotLoop: boolean): boolean {
    const summary = this.summaries.get(lookup);
    const { optimize, debug, inlineObserver } = this.context.options;
    if (!summary || !this.isExpanded || debug || inlineObserver || summary.callsItself) return false;
    if (this.callerSize + summary.size > MAX_CALLER_SIZE || optimize !== "speed") return false;
    if (!this.context.allows("inline-lookups")) return false;
    return isInHotLoop && summary.size * (this.callCount(lookup) - 1) <= LOOKUP_BUDGET;
  }

  /** Much of what a query loads and checks is often the same in each iteration, and can move only once it is inlined. */
  private isWorthHoistingFrom(callee: IrFunction): boolean {
    const summary = this.summaries.get(callee);
    const { optimize, debug, inlineObserver } = this.context.options;
    if (!summary?.isQuery || this.isExpanded || optimize !== "speed" || debug || inlineObserver) return false;
    if (callee.inlining === "never" || this.callerSize + summary.size > MAX_CALLER_SIZE) return false;
    if (!this.context.allows("inline-queries")) return false;
    return summary.size <= WHEN_QUERY_IN_LOOP && summary.size * (this.callCount(callee) - 1) <= QUERY_BUDGET;
  }

  private isWorthwhile(
    { callee, args }: InstructionOf<"call">,
    frequency: Frequency,
    mayBringLoops: boolean,
    isCallerHot: boolean,
  ): boolean {
    const summary = this.summaries.get(callee);
    if (!summary || summary.callsItself || callee.inlining === "never") return false;
    // In a debug build, each of the user's functions keeps its own stack frame.
    if (this.context.options.debug && callee.span && !callee.span.file.isStdlib) return false;
    const { size, depth, hasLoop } = summary;
    const mattersToSpeed = frequency === "often" && !hasLoop && size <= WHEN_OFTEN;
    if (!mattersToSpeed && this.context.options.inlineObserver?.keepsApart(callee)) return false;
    const isOnlyCall = this.callCount(callee) <= 1 && this.graph.isPrivate(callee);
    // With the top-level code and `main` in one function, most globals become constants or locals.
    if (isOnlyCall && this.opening.has(callee)) return true;
    if (depth > MAX_CALLEE_DEPTH) return false;
    if (size <= TINY) return true;
    if (this.callerSize + size > MAX_CALLER_SIZE) return false;
    if (isOnlyCall && (!hasLoop || mayBringLoops)) return size <= WHEN_ONLY_CALL;
    if (this.context.options.optimize !== "speed" || frequency !== "often") return false;
    if (callee.inlining === "always") return size <= WHEN_ASKED;
    // A long loop gains little from its caller's context, and a loop reaches the optimising tier only in a function
    // that is called again.
    if (hasLoop && !this.context.allows("inline-loops")) return false;
    if (hasLoop) return isCallerHot && size <= WHEN_SMALL_LOOP * (isOnlyCall ? 2 : 1) && !callee.isStdlib;
    return size <= WHEN_OFTEN + TINY * args.filter(isConstant).length;
  }

  private expand(call: InstructionOf<"call">): Instruction {
    const { callee } = call;
    const block = blockFor(call, callee.body);
    if (this.context.options.debug) {
      forEachInstruction([block], (each) => {
        each.span = call.span;
      });
    }
    this.inlined++;
    this.callerSize += this.summaries.get(callee)?.size ?? 0;
    if (this.callCount(callee) > 1 || !this.graph.isPrivate(callee)) this.countCallsIn([block]);
    return block;
  }

  private countCallsIn(body: Body): void {
    forEachInstruction(body, (each) => {
      if (each.op === "call") this.callCounts.set(each.callee, this.callCount(each.callee) + 1);
    });
  }
}
