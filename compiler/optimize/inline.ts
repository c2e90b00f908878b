// Replaces calls by their callees' bodies, callees first. The engine does no inlining of its own.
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
import { isConstant, replaceAll, typesOf } from "../ir/values.ts";
import {
  bodiesOf,
  forEachInstruction,
  isFailure,
  pruneFunctions,
  replaceBodies,
  resolveArgs,
  rewriteBody,
  someInstruction,
} from "../ir/walk.ts";
import { CallGraph, type Frequency, frequencyWithin } from "./analysis/calls.ts";

/** Sizes, in instructions, up to which a callee is inlined. */
const TINY = 4;
const WHEN_RECURSIVE = 16;
const WHEN_OFTEN = 40;
const WHEN_ONLY_CALL = 300;
const WHEN_ASKED = 400;
/** The engine's time and register allocation both suffer in a function larger than this. */
const MOST_GROWN = 3000;
/** A closure that has become known is a new call to consider. */
const MOST_ROUNDS = 3;

/** For a profile, which is of use only if it can tell functions apart. */
export interface InlineObserver {
  /** Such a function is inlined only where that matters to speed: when it is small and called often. */
  keepsApart(fn: IrFunction): boolean;
  noteInlined(caller: IrFunction, callee: IrFunction): void;
}

export interface InlineOptions {
  readonly observer?: InlineObserver;
  readonly forSize: boolean;
  /** Gives each of the user's functions its own frame, and the library's inlined code the place of its call. */
  readonly debug?: boolean;
  readonly mergesStart?: boolean;
  /** Run on each function after inlining into it, before it is itself considered. */
  readonly tidy: (fn: IrFunction) => void;
}

interface Profile {
  readonly size: number;
  readonly hasLoop: boolean;
  readonly callsItself: boolean;
}

export function inlineCalls(module: IrModule, options: InlineOptions): void {
  pruneFunctions(module);
  const inliner = new Inliner(module, options);
  for (const fn of module.functions) if (!fn.host) inliner.process(fn);
  pruneFunctions(module);
}

/** Inlines a small recursive function into itself once, which spares the calls that only meet its base case. */
export function unfoldRecursion(fn: IrFunction): boolean {
  const isSelfCall = (each: Instruction): each is InstructionOf<"call"> => each.op === "call" && each.callee === fn;
  if (fn.isLibrary || !someInstruction(fn.body, isSelfCall) || weightOf(fn.body) > WHEN_RECURSIVE) return false;
  const original = new Cloner().body(fn.body);
  fn.body = rewriteBody(fn.body, (each, out) => out.push(isSelfCall(each) ? blockFor(each, original) : each));
  return true;
}

/** A copy of the callee's body that stands for a call. */
function blockFor({ callee, args, results, span }: InstructionOf<"call">, original: Body): Instruction {
  const label = newLabel(typesOf(results));
  const cloner = new Cloner().bind(callee.params, args);
  cloner.labels.set(callee.exit, label);
  replaceAll(results, label.values);
  return instruction({ op: "block", label, body: cloner.body(original) }, [], label.values, span);
}

/** Failure paths are short, and out of the way. */
function weightOf(body: Body): number {
  let weight = 0;
  for (const each of body) {
    const isFree = each.op === "own" || each.op === "keep" || (each.op === "br" && each.args.length <= 1);
    weight += isFree ? 0 : 1;
    for (const inner of bodiesOf(each)) weight += each.op === "when" && isFailure(inner) ? 1 : weightOf(inner);
  }
  return weight;
}

class Inliner {
  private readonly graph: CallGraph;
  /** Only of functions that are finished, so that recursion ends. */
  private readonly profiles = new Map<IrFunction, Profile>();
  private readonly callCounts = new Map<IrFunction, number>();
  /** What the start function calls directly: the top-level code and `main`. */
  private readonly opening: Set<IrFunction>;
  private callerSize = 0;
  private inlined = 0;

  constructor(
    module: IrModule,
    private readonly options: InlineOptions,
  ) {
    this.graph = new CallGraph(module);
    const calls = options.mergesStart ? (module.start?.body ?? []) : [];
    this.opening = new Set(calls.flatMap((each) => (each.op === "call" ? [each.callee] : [])));
  }

  process(fn: IrFunction): void {
    for (let round = 0; round < MOST_ROUNDS; round++) {
      this.callerSize = weightOf(fn.body);
      this.inlined = 0;
      fn.body = this.body(fn, fn.body, this.graph.frequencyOf(fn));
      if (this.inlined === 0) break;
      this.options.tidy(fn);
    }
    const hasLoop = someInstruction(fn.body, ({ op }) => op === "loop");
    const callsItself = someInstruction(fn.body, (each) => each.op === "call" && each.callee === fn);
    this.profiles.set(fn, { size: weightOf(fn.body), hasLoop, callsItself });
  }

  private body(caller: IrFunction, body: Body, frequency: Frequency, isInLoop = false): Body {
    return body.map((each) => {
      resolveArgs(each);
      const isInnerInLoop = isInLoop || each.op === "loop";
      replaceBodies(each, (inner) => this.body(caller, inner, frequencyWithin(each, inner, frequency), isInnerInLoop));
      // Outside a loop, a callee is called just as often as its caller, and so is optimised just as soon.
      const mayBringLoops = caller.isLibrary === true && !isInLoop;
      if (each.op !== "call" || !this.isWorthwhile(each, frequency, mayBringLoops)) return each;
      this.options.observer?.noteInlined(caller, each.callee);
      return this.expand(each);
    });
  }

  private callCount(fn: IrFunction): number {
    return this.callCounts.get(fn) ?? this.graph.sitesOf(fn).length;
  }

  private isWorthwhile({ callee, args }: InstructionOf<"call">, frequency: Frequency, mayBringLoops: boolean): boolean {
    const profile = this.profiles.get(callee);
    if (!profile || profile.callsItself || callee.inlining === "never") return false;
    if (this.options.debug && callee.span && !callee.span.file.isLibrary) return false;
    const { size, hasLoop } = profile;
    const mattersToSpeed = frequency === "often" && !hasLoop && size <= WHEN_OFTEN;
    if (!mattersToSpeed && this.options.observer?.keepsApart(callee)) return false;
    const isOnlyCall = this.callCount(callee) <= 1 && this.graph.isPrivate(callee);
    // With the top-level code and `main` in one function, most globals become constants or locals.
    if (size <= TINY || (isOnlyCall && this.opening.has(callee))) return true;
    if (this.callerSize + size > MOST_GROWN) return false;
    if (isOnlyCall && (!hasLoop || mayBringLoops)) return size <= WHEN_ONLY_CALL;
    if (this.options.forSize || frequency !== "often") return false;
    if (callee.inlining === "always") return size <= WHEN_ASKED;
    // A loop gains little from its caller's context, and reaches the optimising tier only in a function of its own.
    return !hasLoop && size <= WHEN_OFTEN + TINY * args.filter(isConstant).length;
  }

  private expand(call: InstructionOf<"call">): Instruction {
    const { callee } = call;
    const block = blockFor(call, callee.body);
    if (this.options.debug) {
      forEachInstruction([block], (each) => {
        each.span = call.span;
      });
    }
    this.inlined++;
    this.callerSize += this.profiles.get(callee)?.size ?? 0;
    if (this.callCount(callee) > 1 || !this.graph.isPrivate(callee)) this.countCallsIn([block]);
    return block;
  }

  private countCallsIn(body: Body): void {
    forEachInstruction(body, (each) => {
      if (each.op === "call") this.callCounts.set(each.callee, this.callCount(each.callee) + 1);
    });
  }
}
