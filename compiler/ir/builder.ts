import type { Span } from "../diagnostics/source.ts";
import {
  type Body,
  type Instruction,
  type IrFunction,
  instruction,
  type Label,
  newLabel,
  newValue,
  type Operation,
  type Value,
} from "./ir.ts";
import { type Access, LENGTH, type ValueType } from "./memory.ts";
import { evaluate, isPure, OPCODES, type Opcode, opcodeFor, type PureOpcode } from "./opcodes.ts";
import { i32, integerOf, typesOf } from "./values.ts";
import { isTerminator, resolveArgs } from "./walk.ts";

/** Thrown after a terminator and caught where its body was opened, so that no caller has to handle dead code. */
const ENDED = new Error("the body has ended");

function resultTypes(opcode: Opcode, args: readonly Value[]): ValueType[] {
  const { result } = OPCODES[opcode];
  return result === undefined ? [] : [result === "any" ? args[0].type : result];
}

/** Appends instructions to a body, folding constants as it goes. */
export class Builder {
  span: Span | undefined;
  private readonly reached = new Set<Label>();

  constructor(private body: Body = []) {}

  /** Gives a function the body that `build` makes; it returns the results. */
  static define(fn: IrFunction, build: (code: Builder) => Value[]): IrFunction {
    const code = new Builder();
    fn.body = code.nested(() => code.jump(fn.exit, build(code)));
    return fn;
  }

  emit(operation: Operation, args: Value[], types: readonly ValueType[] = []): Value[] {
    const results = types.map((type) => newValue(type));
    this.body.push(instruction(operation, args, results, this.span));
    return [...results];
  }

  primitive(opcode: PureOpcode, ...args: Value[]): Value {
    return evaluate(opcode, args) ?? this.emit({ op: "primitive", opcode }, args, resultTypes(opcode, args))[0];
  }

  /** Any opcode, pure or not. */
  apply(opcode: Opcode, args: Value[]): Value[] {
    if (isPure(opcode)) return [this.primitive(opcode, ...args)];
    return this.emit({ op: "memory", opcode }, args, resultTypes(opcode, args));
  }

  not(condition: Value): Value {
    return this.primitive("i32.eqz", condition);
  }

  narrow(value: Value): Value {
    return this.primitive("i32.wrap_i64", value);
  }

  widen(value: Value): Value {
    return this.primitive("i64.extend_i32_u", value);
  }

  /** The address of the item at a 64-bit index. */
  itemAddress(items: Value, index: Value, size: number): Value {
    return this.primitive("i32.add", items, this.primitive("i32.mul", this.narrow(index), i32(size)));
  }

  load(access: Access, base: readonly Value[]): Value {
    return this.emit({ op: "load", access }, [...base], [access.type])[0];
  }

  /** Loads from the object itself: from its header, or a box's field. */
  field(object: Value, access: Access): Value {
    return this.load(access, [object, object]);
  }

  /** Of a list, in items; of a string, in bytes. */
  length(object: Value): Value {
    return this.widen(this.field(object, LENGTH));
  }

  take(access: Access, base: readonly Value[]): Value {
    return this.emit({ op: "take", access }, [...base], [access.type])[0];
  }

  store(access: Access, base: readonly Value[], value: Value): void {
    this.emit({ op: "store", access }, [...base, value]);
  }

  call(callee: IrFunction, args: Value[]): Value[] {
    return this.emit({ op: "call", callee }, args, typesOf(callee.exit.values));
  }

  /** Calls a function that does not return. */
  fail(callee: IrFunction, args: Value[]): never {
    this.call(callee, args);
    return this.unreachable();
  }

  /** `build` gives the block's values for the path that reaches its end. */
  block(types: readonly ValueType[], build: (exit: Label) => Value[]): Value[] {
    const label = newLabel(types);
    const body = this.nested(() => this.jump(label, build(label)));
    this.body.push(instruction({ op: "block", label, body }, [], label.values, this.span));
    if (!this.reached.has(label)) this.unreachable();
    return [...label.values];
  }

  when(condition: Value, build: () => never): void {
    const known = integerOf(condition);
    if (known === undefined) this.emit({ op: "when", body: this.nested(build) }, [condition]);
    else if (known !== 0n) build();
  }

  choose(condition: Value, types: readonly ValueType[], then: () => Value[], otherwise: () => Value[]): Value[] {
    const known = integerOf(condition);
    if (known !== undefined) return known === 0n ? otherwise() : then();
    return this.block(types, (exit) => {
      this.when(condition, () => this.jump(exit, then()));
      return otherwise();
    });
  }

  /** Runs `build` only if the condition holds, and goes on either way. */
  provided(condition: Value, build: () => void): void {
    const then = (): Value[] => {
      build();
      return [];
    };
    this.choose(condition, [], then, () => []);
  }

  /** `build` gives the values for the next iteration. */
  loop(first: Value[], build: (values: Value[], again: Label) => Value[]): never {
    const label = newLabel(typesOf(first));
    const body = this.nested(() => this.jump(label, build([...label.values], label)));
    return this.end({ op: "loop", label, body }, first);
  }

  /** Runs `build` for each 64-bit index from `from` up to `to`. */
  count(from: Value, to: Value, build: (index: Value, exit: Label) => void): void {
    this.block([], (exit) =>
      this.loop([from], ([index]) => {
        this.when(this.primitive("i64.ge_s", index, to), () => this.jump(exit));
        build(index, exit);
        return [this.primitive("i64.add", index, newValue("i64", 1n))];
      }),
    );
  }

  /** Without `otherwise`, the last case takes every other value. */
  switch(value: Value, cases: readonly { key: bigint; build: () => never }[], otherwise?: () => never): never {
    const listed = otherwise ? cases : cases.slice(0, -1);
    const rest = otherwise ?? cases.at(-1)?.build ?? ((): never => this.unreachable());
    if (listed.length > 2) {
      const bodies = listed.map(({ key, build }) => ({ key, body: this.nested(build) }));
      return this.end({ op: "switch", cases: bodies, otherwise: this.nested(rest) }, [value]);
    }
    const type = value.type === "i64" ? "i64" : "i32";
    for (const { key, build } of listed)
      this.when(this.primitive(opcodeFor(type, "eq"), value, newValue(type, key)), build);
    return rest();
  }

  jump(label: Label, values: readonly Value[] = []): never {
    this.reached.add(label);
    return this.end({ op: "br", label }, [...values]);
  }

  unreachable(): never {
    return this.end({ op: "unreachable" }, []);
  }

  /** Appends an instruction that already exists. */
  append(existing: Instruction): void {
    this.body.push(existing);
    if (isTerminator(existing)) throw ENDED;
  }

  /** Makes a body again, of what `rewrite` appends for each instruction. Nested bodies are left to it. */
  rebuild(body: Body, rewrite: (each: Instruction) => void): Body {
    return this.nested(() => {
      for (const each of body) {
        resolveArgs(each);
        this.span = each.span;
        rewrite(each);
      }
      throw new Error("a body without a terminator");
    });
  }

  nested(build: () => never): Body {
    const outer = this.body;
    const { span } = this;
    const inner: Body = [];
    this.body = inner;
    try {
      build();
    } catch (error) {
      if (error !== ENDED) throw error;
    }
    this.body = outer;
    this.span = span;
    return inner;
  }

  private end(terminator: Operation, args: Value[]): never {
    this.emit(terminator, args);
    throw ENDED;
  }
}
