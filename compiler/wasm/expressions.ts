// Emits the instructions that have no bodies, and keeps values on the stack where it can. An instruction with one result
// waits, and is emitted where that is first used.
//
// Invariant: effects keep their order. Before an instruction reads or writes, those that wait and would notice are
// emitted into locals. Such code leaves the stack as it was, so it may stand between an instruction and its operands.
import { accessOpcodeOf } from "../ir/access-opcodes.ts";
import type { Instruction, InstructionOf, Value } from "../ir/ir.ts";
import { scalarOf } from "../ir/memory.ts";
import { mayTrap } from "../ir/opcodes.ts";
import { addLocal, constant, type FunctionCode, type Local, type Op, op } from "./code.ts";
import type { ModuleContext } from "./context.ts";
import { isStackSwitch } from "./pausing.ts";
import { append } from "./peephole.ts";
import { functionType, widenedResults } from "./results.ts";
import { firstOperand, type Survey, type Usage } from "./survey.ts";

/** Both keep the work for one instruction small, and with it this file's recursion. */
const MAX_DEPTH = 24;
const MAX_WAITING = 32;

function writes({ op: kind }: Instruction): boolean {
  return kind !== "primitive" && kind !== "load";
}

export class ExpressionEmitter {
  /** In the program's order. A pure value with one use is not here, since it can be emitted wherever that is. */
  private waiting: Usage[] = [];

  constructor(
    private readonly code: FunctionCode,
    private readonly survey: Survey,
    private readonly context: ModuleContext,
    private readonly mayPause: boolean,
  ) {}

  add(next: Op): void {
    append(this.code.ops, next);
  }

  localOf(value: Value): Local {
    const usage = this.survey.of(value);
    usage.local ??= addLocal(this.code, scalarOf(value.type));
    return usage.local;
  }

  isInLocal(value: Value): boolean {
    return value.constant === undefined && !this.survey.of(value).deferred;
  }

  push(value: Value): void {
    const { ops } = this.code;
    if (value.constant !== undefined) {
      ops.push(constant(scalarOf(value.type), this.context.image.numberOf(value)));
      return;
    }
    const usage = this.survey.of(value);
    const last = ops[ops.length - 1];
    if (usage.deferred) this.emitDeferred(usage, usage.deferred);
    else if (last?.name === "local.set" && last.operand === usage.local) ops.pop();
    else {
      ops.push(op("local.get", this.localOf(value)));
      return;
    }
    if (usage.uses > 1) ops.push(op("local.tee", this.localOf(value)));
  }

  pop(value: Value): void {
    this.code.ops.push(op("local.set", this.localOf(value)));
  }

  instruction(each: Instruction): void {
    const pauses = this.mayPause && this.context.pauses(each);
    const usage = each.results.length === 1 && !pauses ? this.survey.of(each.results[0]) : undefined;
    if (usage && usage.uses > 0) this.defer(each, usage);
    else if (pauses) {
      this.flush();
      this.add(op("resume", undefined));
      this.emit(each, 0);
      this.add(op("paused", undefined));
      this.popResults(each.results);
    } else if (writes(each)) {
      this.emit(each, this.waiting.length);
      this.popResults(each.results);
    }
  }

  /** Emits all that waits. */
  flush(): void {
    for (let index = 0; index < this.waiting.length; index++) this.settle(this.waiting[index]);
    this.waiting.length = 0;
  }

  /** Before a body that never comes back: emits what it may need, and gives the rest, for `resumeWith` after it. */
  setAside(): Usage[] {
    const { waiting } = this;
    for (let index = 0; index < waiting.length; index++) {
      const usage = waiting[index];
      if (usage.deferred && (usage.isWantedElsewhere || writes(usage.deferred))) this.settle(usage);
    }
    this.waiting = [];
    return waiting.filter((usage) => usage.deferred);
  }

  resumeWith(waiting: Usage[]): void {
    this.waiting = waiting;
  }

  private defer(each: Instruction, usage: Usage): void {
    const { args } = each;
    for (let index = firstOperand(each); index < args.length; index++) {
      if (args[index].constant !== undefined) continue;
      const operand = this.survey.of(args[index]);
      operand.isWantedElsewhere = true;
      if (operand.deferred && operand.depth >= usage.depth) usage.depth = operand.depth + 1;
    }
    usage.deferred = each;
    if (each.op !== "primitive" || usage.uses > 1 || mayTrap(each.opcode, args)) this.waiting.push(usage);
    if (usage.depth >= MAX_DEPTH) this.settle(usage);
    if (this.waiting.length < MAX_WAITING) return;
    this.waiting = this.waiting.filter((other) => other.deferred);
    if (2 * this.waiting.length > MAX_WAITING) this.flush();
  }

  private settle(usage: Usage): void {
    const { deferred } = usage;
    if (!deferred) return;
    this.emitDeferred(usage, deferred);
    this.pop(deferred.results[0]);
  }

  private emitDeferred(usage: Usage, each: Instruction): void {
    usage.deferred = undefined;
    this.emit(each, each.op === "primitive" ? 0 : this.waiting.lastIndexOf(usage));
  }

  /** `earlier` is how many of those that wait come before it, and may have to stay there. */
  private emit(each: Instruction, earlier: number): void {
    const { args, span } = each;
    // The address of static data is known only now.
    if (each.opcode === "i64.extend_i32_u" && args[0].constant !== undefined) {
      this.add(constant("i64", BigInt.asUintN(32, BigInt(this.context.image.numberOf(args[0])))));
      return;
    }
    const isVariable = each.access !== undefined && firstOperand(each) === 0;
    const home = isVariable ? each.access.region.home : undefined;
    if (home) this.add(constant("i32", this.context.image.addressOf(home.data)));
    for (let index = firstOperand(each); index < args.length; index++) this.push(args[index]);
    for (let index = 0; index < earlier; index++) {
      const { deferred } = this.waiting[index];
      if (deferred && deferred.op !== "primitive" && (writes(each) || writes(deferred)))
        this.settle(this.waiting[index]);
    }
    switch (each.op) {
      case "primitive":
      case "memory":
        this.add(op(each.opcode, undefined, span));
        break;
      case "load":
      case "store":
        this.access(each, isVariable && !home);
        break;
      case "opaque": {
        const global = this.context.opaqueGlobal(scalarOf(each.results[0].type));
        this.code.ops.push(op("global.set", global, span), op("global.get", global));
        break;
      }
      case "call":
        this.add(isStackSwitch(each.callee) ? op("global.set", this.context.cursor) : op("call", each.callee, span));
        break;
      case "callIndirect":
        this.add(op("call_indirect", functionType(args.slice(0, -1), each.results), span));
        break;
      default:
        throw new Error(`${each.op} was not expanded`);
    }
  }

  private access({ op: direction, access, span }: InstructionOf<"load" | "store">, isGlobal: boolean): void {
    if (isGlobal)
      this.add(op(direction === "load" ? "global.get" : "global.set", this.context.globalFor(access), span));
    else this.add(op(accessOpcodeOf(direction, access), access.offset, span));
  }

  private popResults(results: readonly Value[]): void {
    if (results.length === 0) return;
    const widened = widenedResults(results);
    for (let index = results.length - 1; index >= 0; index--) {
      if (this.survey.of(results[index]).uses === 0) this.add(op("drop", undefined));
      else {
        if (widened[index]) this.add(op("i32.wrap_i64", undefined));
        this.pop(results[index]);
      }
    }
  }
}
