// A function's code as a list of WebAssembly's instructions, in which locals, labels and callees have no numbers yet.
import type { Span } from "../diagnostics/source.ts";
import type { AccessOpcode } from "../ir/access-opcodes.ts";
import type { IrFunction } from "../ir/ir.ts";
import type { Region, Scalar } from "../ir/memory.ts";
import type { Opcode } from "../ir/opcodes.ts";

export interface Local {
  readonly type: Scalar;
  /** Its place in the function's list. Once locals are allocated, that is its index in the module too. */
  index: number;
}

/** What a branch goes to: the start of a loop, or the end of anything else. */
export interface Target {
  readonly kind: "function" | "block" | "loop" | "if";
  /** What it leaves on the stack. */
  readonly result: Scalar | undefined;
  /** For a loop: the locals that each jump to it sets. */
  readonly carried: readonly Local[];
  /** A target that this one ends just before, so that a branch may go to either. */
  readonly outer: Target | undefined;
  isBranchedTo: boolean;
}

export interface FunctionType {
  readonly params: readonly Scalar[];
  readonly results: readonly Scalar[];
}

export interface Global {
  readonly region: Region;
  readonly type: Scalar;
  readonly isExported?: boolean;
}

interface Operands {
  local: ["local.get" | "local.set" | "local.tee", Local];
  global: ["global.get" | "global.set", Global];
  control: ["block" | "loop" | "if" | "else" | "end" | "br" | "br_if", Target];
  /** The default comes last. */
  table: ["br_table", readonly Target[]];
  constant: [`${Scalar}.const`, bigint | number];
  /** The operand is the offset. */
  access: [AccessOpcode, number];
  call: ["call", IrFunction];
  indirect: ["call_indirect", FunctionType];
  /** `resume` and `paused` stand around a call that may pause, until pausing.ts replaces them. */
  plain: [Opcode | "nop" | "drop" | "unreachable" | "resume" | "paused", undefined];
}

export type Op = {
  [Kind in keyof Operands]: { name: Operands[Kind][0]; operand: Operands[Kind][1]; span: Span | undefined };
}[keyof Operands];

type OpNamed<Name extends Op["name"]> = Op & { name: Name };

export interface FunctionCode {
  readonly type: FunctionType;
  /** The parameters come first. */
  locals: Local[];
  ops: Op[];
  /** A branch to it returns. */
  readonly exit: Target;
}

/** Makes every op, so that all have one layout. */
export function op<Name extends Op["name"]>(name: Name, operand: OpNamed<Name>["operand"], span?: Span): Op {
  return { name, operand, span } as Op;
}

export function newTarget(
  kind: Target["kind"],
  result?: Scalar,
  outer?: Target,
  carried: readonly Local[] = [],
): Target {
  return { kind, result, carried, outer, isBranchedTo: false };
}

export function addLocal({ locals }: FunctionCode, type: Scalar): Local {
  const local = { type, index: locals.length };
  locals.push(local);
  return local;
}

export function constant(type: Scalar, value: bigint | number): Op {
  if (type === "i32") return op("i32.const", Number(value));
  if (type === "i64") return op("i64.const", BigInt(value));
  return op(type === "f64" ? "f64.const" : "v128.const", Number(value));
}

export function branch(name: "br" | "br_if", target: Target): Op {
  target.isBranchedTo = true;
  return op(name, target);
}

export function branchTable(targets: readonly Target[]): Op {
  for (const target of targets) target.isBranchedTo = true;
  return op("br_table", targets);
}
