// One IR function as a Binaryen function. Values become locals, which Binaryen then merges.

import binaryen from "binaryen";
import {
  type Body,
  type Instruction,
  type InstructionOf,
  type IrFunction,
  type Label,
  newLabel,
  type Value,
} from "../ir/ir.ts";
import { scalarOf } from "../ir/memory.ts";
import { mayTrap } from "../ir/opcodes.ts";
import { isConstant } from "../ir/values.ts";
import { append, forEachInContext, hasBodies, isFailure } from "../ir/walk.ts";
import { runSteps, type Walk } from "../support/recursion.ts";
import { type Expression, tupleType, wasmType } from "./instructions.ts";
import { refuseIfTooLarge, shareLocals } from "./large-functions.ts";
import type { ModuleEmitter } from "./module.ts";
import { resultType, widenedResults } from "./results.ts";
import { emitDispatch } from "./switch.ts";

/** Binaryen and the engines recurse over an expression, so a long sum is cut into pieces. */
const MAX_EXPRESSION_DEPTH = 24;

interface Failure {
  readonly name: string;
  readonly body: Body;
}

export class FunctionEmitter {
  private readonly module: binaryen.Module;
  private readonly locals = new Map<Value, number>();
  private readonly localTypes: binaryen.Type[] = [];
  private readonly scratchLocals = new Map<string, number>();
  private readonly labels = new Map<Label, string>();
  private readonly loops = new Set<Label>();
  /** Pure instructions that are emitted where their one use is, with the depth of their expression. */
  private readonly nested = new Map<Value, number>();
  /** Inside a loop: the failure paths that wait to be emitted after it. */
  private failures: Failure[] | undefined;
  private readonly located: [Expression, Instruction][] = [];

  constructor(
    private readonly whole: ModuleEmitter,
    private readonly fn: IrFunction,
    private readonly isLarge: boolean,
    private readonly isDeep: boolean,
  ) {
    this.module = whole.module;
    for (const [index, param] of fn.params.entries()) this.locals.set(param, index);
  }

  emit(): void {
    const { fn } = this;
    this.chooseNested();
    if (this.isLarge) this.shareLocals();
    const code: Expression[] = [];
    runSteps(this.body(fn.body, code));
    const made = this.module.addFunction(
      this.whole.nameOf(fn),
      tupleType(fn.params),
      resultType(fn.exit.values),
      this.localTypes,
      this.sequence(code),
    );
    for (const [expression, { span }] of this.located)
      if (span && !span.file.isStdlib) this.whole.locate(made, expression, span);
  }

  private shareLocals(): void {
    const isNested = (value: Value): boolean => this.nested.has(value);
    const shared = shareLocals(this.fn, isNested, ({ type }) => this.newLocal(wasmType(type)));
    for (const [value, index] of shared) this.locals.set(value, index);
    refuseIfTooLarge(this.fn, this.localTypes.length);
  }

  private chooseNested(): void {
    const uses = new Map<Value, number>();
    const loopOf = new Map<Value, Body>();
    const candidates: InstructionOf<"primitive">[] = [];
    const count = (each: Instruction, loop: Body): void => {
      for (let index = each.access && each.args.length > 1 ? 1 : 0; index < each.args.length; index++) {
        const arg = each.args[index];
        if (arg.definition?.op !== "primitive") continue;
        // A use inside a further loop counts twice, so that nothing moves into a loop.
        uses.set(arg, (uses.get(arg) ?? 0) + (loopOf.get(arg) === loop && each.op !== "switch" ? 1 : 2));
      }
      if (each.op === "primitive" && !mayTrap(each.opcode, each.args)) {
        candidates.push(each);
        loopOf.set(each.results[0], loop);
      }
    };
    forEachInContext(this.fn.body, this.fn.body, count, ({ op }, inner, loop) => (op === "loop" ? inner : loop));
    for (const { args, results } of candidates) {
      if (uses.get(results[0]) !== 1) continue;
      const depth = 1 + args.reduce((deepest, arg) => Math.max(deepest, this.nested.get(arg) ?? 0), 0);
      if (depth <= MAX_EXPRESSION_DEPTH) this.nested.set(results[0], depth);
    }
  }

  private *body(body: Body, out: Expression[]): Walk {
    for (let index = 0; index < body.length; index++) {
      const each = body[index];
      if (each.op === "primitive" && this.nested.has(each.results[0])) continue;
      const start = out.length;
      if (each.op === "block") yield this.block(each, out);
      else if (each.op === "when") yield this.when(each, out);
      else if (each.op === "loop") yield this.loop(each, out);
      else if (each.op === "switch") yield this.switch(each, out);
      else append(out, this.statements(each));
      if (this.whole.tracksLocations && !(this.isDeep && hasBodies(each))) this.located.push([out[start], each]);
    }
  }

  private sequence(code: Expression[]): Expression {
    return code.length === 1 ? code[0] : this.module.block(null, code, binaryen.auto);
  }

  /** Makes the end of the code so far a place to jump to, by putting all of it in a block. */
  private placeLabel(name: string, code: Expression[]): void {
    code.push(this.whole.instructions.jumpTarget(name, code.splice(0)));
  }

  /**
   * Appends a nested body. Binaryen recurses over nested code, except into a block that is the first thing in another.
   * So a deep function is laid out as assembly is, in one run of code with labels, where only loops nest.
   */
  private *inner(body: Body, out: Expression[]): Walk {
    const code = this.isDeep ? out : [];
    yield this.body(body, code);
    if (!this.isDeep) out.push(this.sequence(code));
  }

  private *block({ label, body }: InstructionOf<"block">, out: Expression[]): Walk {
    const name = this.labelName(label);
    const code = this.isDeep ? out : [];
    yield this.inner(body, code);
    this.placeLabel(name, code);
    if (!this.isDeep) append(out, code);
  }

  private *when({ args: [condition], body }: InstructionOf<"when">, out: Expression[]): Walk {
    const { module } = this;
    if (this.failures && isFailure(body)) {
      const name = this.labelName(newLabel([]));
      this.failures.push({ name, body });
      out.push(module.br(name, this.get(condition)));
    } else if (this.isDeep) {
      const past = this.labelName(newLabel([]));
      out.push(module.br(past, module.i32.eqz(this.get(condition))));
      yield this.body(body, out);
      this.placeLabel(past, out);
    } else {
      const test = this.get(condition);
      const code: Expression[] = [];
      yield this.body(body, code);
      out.push(module.if(test, this.sequence(code)));
    }
  }

  /** Failures go after the loop: V8 unrolls only a loop that has no call in it. */
  private *loop({ label, body, args }: InstructionOf<"loop">, out: Expression[]): Walk {
    const { module, failures: outer } = this;
    append(out, this.assign(label, args));
    const name = this.labelName(label);
    const failures: Failure[] = [];
    const repeated: Expression[] = [];
    this.loops.add(label);
    this.failures = failures;
    yield this.body(body, repeated);
    this.failures = undefined;
    const code = this.isDeep ? out : [];
    code.push(module.loop(name, this.sequence(repeated)), module.unreachable());
    for (const failure of failures) {
      this.placeLabel(failure.name, code);
      yield this.inner(failure.body, code);
    }
    this.failures = outer;
    if (!this.isDeep) append(out, code);
  }

  private *switch({ args: [subject], cases, otherwise }: InstructionOf<"switch">, out: Expression[]): Walk {
    const name = this.labelName(newLabel([]));
    const targets = cases.map((each, index) => ({ ...each, label: `${name}.${index}` }));
    const code = this.isDeep ? out : [];
    append(
      code,
      emitDispatch(this.whole.instructions, scalarOf(subject.type), () => this.get(subject), targets, name),
    );
    for (const { label, body } of [...targets, { label: name, body: otherwise }]) {
      this.placeLabel(label, code);
      yield this.inner(body, code);
    }
    if (!this.isDeep) out.push(this.sequence(code));
  }

  private statements(each: Instruction): Expression[] {
    const { module } = this;
    if (each.op === "unreachable") return [module.unreachable()];
    if (each.op !== "br") return this.setResults(each.results, this.expression(each));
    if (each.label === this.fn.exit) return [module.return(this.bundle(each.args))];
    return [...this.assign(each.label, each.args), module.br(this.labelName(each.label))];
  }

  private expression(each: Instruction): Expression {
    const { module, whole } = this;
    const args = (from = 0): Expression[] => each.args.slice(from).map((arg) => this.get(arg));
    switch (each.op) {
      case "primitive":
        // The address of static data is known only now.
        if (each.opcode === "i64.extend_i32_u" && isConstant(each.args[0])) return whole.widenedConstant(each.args[0]);
        return whole.instructions.apply(each.opcode, ...args());
      case "memory":
        return whole.instructions.apply(each.opcode, ...args());
      case "load":
        return each.args.length === 0 ? whole.getGlobal(each.access) : whole.instructions.load(each.access, args(1)[0]);
      case "store": {
        if (each.args.length === 1) return whole.setGlobal(each.access, args()[0]);
        const [address, value] = args(1);
        return whole.instructions.store(each.access, address, value);
      }
      case "opaque":
        return whole.opaque(each.results[0].type, args()[0]);
      case "call":
        return module.call(whole.nameOf(each.callee), args(), resultType(each.results));
      case "callIndirect": {
        const operands = args();
        const index = operands.pop() ?? 0;
        return module.call_indirect(
          whole.table(),
          index,
          operands,
          tupleType(each.args.slice(0, -1)),
          resultType(each.results),
        );
      }
      default:
        throw new Error(`${each.op} was not expanded`);
    }
  }

  private setResults(results: readonly Value[], expression: Expression): Expression[] {
    const { local, tuple, i32 } = this.module;
    if (results.length <= 1)
      return [results.length === 0 ? expression : local.set(this.localOf(results[0]), expression)];
    const type = resultType(results);
    const all = this.scratchLocal(type, 0);
    const parts = widenedResults(results).map((isWidened, index) => {
      const part = tuple.extract(local.get(all, type), index);
      return local.set(this.localOf(results[index]), isWidened ? i32.wrap(part) : part);
    });
    return [local.set(all, expression), ...parts];
  }

  private bundle(values: readonly Value[]): Expression | undefined {
    const parts = widenedResults(values).map((isWidened, index) => {
      const part = this.get(values[index]);
      return isWidened ? this.module.i64.extend_u(part) : part;
    });
    return parts.length > 1 ? this.module.tuple.make(parts) : parts[0];
  }

  /** Going round a loop, the new values may be made from the old, so all are worked out before any is set. */
  private assign(label: Label, args: readonly Value[]): Expression[] {
    const { local } = this.module;
    const moves = label.values
      .map((target, index) => ({ target, source: args[index] }))
      .filter((move) => move.target !== move.source);
    const direct = ({ target, source }: (typeof moves)[number]): Expression =>
      local.set(this.localOf(target), this.get(source));
    if (!this.loops.has(label) || moves.length < 2) return moves.map(direct);
    const staged = moves.map(({ target, source }, position) => {
      const type = wasmType(target.type);
      const spare = this.scratchLocal(type, position);
      return [local.set(spare, this.get(source)), local.set(this.localOf(target), local.get(spare, type))];
    });
    return [...staged.map(([first]) => first), ...staged.map(([, second]) => second)];
  }

  private get(value: Value): Expression {
    if (isConstant(value)) return this.whole.constant(value);
    if (value.definition && this.nested.has(value)) return this.expression(value.definition);
    return this.module.local.get(this.localOf(value), wasmType(value.type));
  }

  private localOf(value: Value): number {
    let index = this.locals.get(value);
    if (index === undefined) {
      index = this.newLocal(wasmType(value.type));
      this.locals.set(value, index);
    }
    return index;
  }

  /** For use within one instruction. */
  private scratchLocal(type: binaryen.Type, position: number): number {
    const key = `${type} ${position}`;
    const index = this.scratchLocals.get(key) ?? this.newLocal(type);
    if (this.isLarge) this.scratchLocals.set(key, index);
    return index;
  }

  private newLocal(type: binaryen.Type): number {
    return this.fn.params.length + this.localTypes.push(type) - 1;
  }

  private labelName(label: Label): string {
    const name = this.labels.get(label) ?? `l${this.labels.size}`;
    this.labels.set(label, name);
    return name;
  }
}
