// One IR function as WebAssembly's structured code. Each value that needs a local gets its own, and locals.ts shares
// them out afterwards.
import type { Body, InstructionOf, IrFunction, Label, Value } from "../ir/ir.ts";
import { scalarOf } from "../ir/memory.ts";
import { runSteps, type Walk } from "../support/recursion.ts";
import { branch, type FunctionCode, newTarget, op, type Target } from "./code.ts";
import type { ModuleContext } from "./context.ts";
import { ExpressionEmitter } from "./expressions.ts";
import { functionType, widenedResults } from "./results.ts";
import type { Survey } from "./survey.ts";
import { emitDispatch } from "./switch.ts";

/** Tools recurse over nested code, so a longer chain of tests is written flat. */
const MAX_ELSE_DEPTH = 64;

/** The label that control reaches by running off the end of a body, if there is one. */
type Tail = Label | undefined;

export class FunctionEmitter {
  private readonly code: FunctionCode;
  private readonly values: ExpressionEmitter;
  private readonly targets = new Map<Label, Target>();
  /** For the failures of the loops that are open. */
  private readonly failures = new Map<Body, Target>();
  private elseDepth = 0;

  constructor(
    private readonly fn: IrFunction,
    private readonly survey: Survey,
    context: ModuleContext,
  ) {
    this.code = { type: functionType(fn.params, fn.exit.values), locals: [], ops: [], exit: newTarget("function") };
    this.values = new ExpressionEmitter(this.code, survey, context, context.isPausable(fn));
  }

  emit(): FunctionCode {
    const { fn, code } = this;
    for (const param of fn.params) this.values.localOf(param);
    this.targets.set(fn.exit, code.exit);
    const hasResults = fn.exit.values.length > 0;
    runSteps(this.body(fn.body, hasResults ? undefined : fn.exit));
    const last = code.ops.at(-1);
    if (last?.name === "br" && last.operand === code.exit) code.ops.pop();
    else if (hasResults && last?.name === "end") code.ops.push(op("unreachable", undefined));
    return code;
  }

  private *body(body: Body, tail: Tail, from = 0): Walk {
    const { values } = this;
    for (let index = from; index < body.length; index++) {
      const each = body[index];
      if (each.op === "when") {
        values.push(each.args[0]);
        const waiting = values.setAside();
        const failure = this.failures.get(each.body);
        const joins = tail !== undefined && this.elseDepth < MAX_ELSE_DEPTH && mayEndAt(each.body, tail);
        if (failure) values.add(branch("br_if", failure));
        else if (joins) {
          const target = this.openAtTail(each, tail);
          yield this.body(each.body, tail);
          values.add(op("else", target));
          values.resumeWith(waiting);
          yield this.body(body, tail, index + 1);
          this.closeAtTail(target, tail);
          return;
        } else {
          const target = newTarget("if");
          values.add(op("if", target, each.span));
          yield this.body(each.body, undefined);
          values.add(op("end", target));
        }
        values.resumeWith(waiting);
      } else if (each.op === "block") yield this.block(each);
      else if (each.op === "loop") yield this.loop(each, tail);
      else if (each.op === "switch") yield this.switch(each, tail);
      else if (each.op === "br") this.jump(each, tail);
      else if (each.op === "unreachable") {
        values.flush();
        values.add(op("unreachable", undefined, each.span));
      } else values.instruction(each);
    }
  }

  /** Within it, a jump to the tail goes to its end. So the tail's own block is often not needed. */
  private openAtTail({ span }: InstructionOf<"when">, tail: Label): Target {
    const outer = this.targetOf(tail);
    const target = newTarget("if", outer.result, outer);
    this.values.add(op("if", target, span));
    if (outer.kind !== "function") this.targets.set(tail, target);
    this.elseDepth++;
    return target;
  }

  private closeAtTail(target: Target, tail: Label): void {
    this.values.add(op("end", target));
    if (target.outer) this.targets.set(tail, target.outer);
    this.elseDepth--;
  }

  private *block({ label, body }: InstructionOf<"block">): Walk {
    const { values } = this;
    const target = newTarget("block", this.survey.prefersStack(label) ? scalarOf(label.values[0].type) : undefined);
    values.flush();
    this.targets.set(label, target);
    values.add(op("block", target));
    yield this.body(body, label);
    values.add(op("end", target));
    if (target.result) values.pop(label.values[0]);
  }

  /** Failures go after the loop: V8 unrolls only a loop that has no call in it. */
  private *loop({ label, body, args, span }: InstructionOf<"loop">, tail: Tail): Walk {
    const { values } = this;
    this.assign(label, args);
    const failures = (this.survey.failures.get(body) ?? []).map((failure) => ({ failure, start: newTarget("block") }));
    for (const { failure, start } of failures.toReversed()) {
      this.failures.set(failure, start);
      values.add(op("block", start));
    }
    const next = failures.length > 0 ? undefined : tail;
    const carried = label.values.map((value) => values.localOf(value));
    const target = newTarget("loop", next && this.targetOf(next).result, undefined, carried);
    this.targets.set(label, target);
    values.add(op("loop", target, span));
    yield this.body(body, next);
    values.add(op("end", target));
    if (failures.length > 0) values.add(op("unreachable", undefined));
    for (const { failure, start } of failures) {
      values.add(op("end", start));
      yield this.body(failure, undefined);
    }
  }

  private *switch({ args: [subject], cases, otherwise }: InstructionOf<"switch">, tail: Tail): Walk {
    const { values } = this;
    values.flush();
    const placed: { readonly body: Body; readonly start: Target }[] = [];
    const startOf = (body: Body): Target => {
      if (body[0].op === "br" && body[0].args.length === 0) return this.targetOf(body[0].label);
      placed.push({ body, start: newTarget("block") });
      return placed[placed.length - 1].start;
    };
    const destinations = cases.map(({ key, body }) => ({ key, target: startOf(body) }));
    const fallback = startOf(otherwise);
    for (const { start } of placed.toReversed()) values.add(op("block", start));
    emitDispatch(values, subject, destinations, fallback);
    for (const [index, { body, start }] of placed.entries()) {
      values.add(op("end", start));
      yield this.body(body, index === placed.length - 1 ? tail : undefined);
    }
  }

  private jump({ label, args, span }: InstructionOf<"br">, tail: Tail): void {
    const { values } = this;
    const target = this.targetOf(label);
    if (target.kind === "loop") this.assignAtOnce(label, args);
    else if (target.kind !== "function" && !target.result) this.assign(label, args);
    else {
      for (const [index, isWidened] of widenedResults(args).entries()) {
        values.push(args[index]);
        if (isWidened) values.add(op("i64.extend_i32_u", undefined));
      }
      values.flush();
    }
    if (label !== tail) values.add(Object.assign(branch("br", target), { span }));
  }

  private assign(label: Label, args: readonly Value[]): void {
    for (let index = 0; index < args.length; index++) {
      this.values.push(args[index]);
      this.values.pop(label.values[index]);
    }
    this.values.flush();
  }

  /**
   * Going round a loop, the new values may be made from the old, so they wait on the stack until all are known. A plain
   * copy is written as one where it can be, since it vanishes if both values get one local.
   */
  private assignAtOnce(label: Label, args: readonly Value[]): void {
    const { values } = this;
    const moves = label.values
      .map((target, index) => ({ target, source: args[index], isCopy: values.isInLocal(args[index]) }))
      .filter(({ target, source }) => target !== source);
    const read = new Set(moves.filter(({ isCopy }) => isCopy).map(({ source }) => source));
    const staged = moves.filter(({ target, isCopy }) => !isCopy || read.has(target));
    for (const { source } of staged) values.push(source);
    values.flush();
    for (const { target, source, isCopy } of moves) {
      if (!isCopy || read.has(target)) continue;
      values.push(source);
      values.pop(target);
    }
    for (const { target } of staged.reverse()) values.pop(target);
  }

  private targetOf(label: Label): Target {
    const target = this.targets.get(label);
    if (!target) throw new Error("a jump to a label that is not open");
    return target;
  }
}

function mayEndAt(body: Body, label: Label): boolean {
  const last = body[body.length - 1];
  return last.op === "br" ? last.label === label : last.op !== "unreachable";
}
