// Vectorisation: runs an element-wise loop over floats two items at a time, in front of the original, which finishes an
// odd one.
//
// Invariant: each lane does what one iteration does, in the same order, so no result changes; a sum would, and is left
// alone. Two iterations can meet only if a store and another access are one item apart, which is tested first. The loop
// has no checks left, so it cannot panic part of the way.
//
// Before:
//   func f(%xs: list, %n: i64) {
//     loop @next(%i: i64 = 0) {
//       %over: i32 = i64.ge_s %i, %n
//       when %over { br return }
//       %small: i32 = i32.wrap_i64 %i
//       %at: i32 = i32.mul %small, 8
//       %x: f64 = load [items+0] %xs, %at
//       %y: f64 = f64.neg %x
//       store [items+0] %xs, %at, %y
//       %j: i64 = i64.add %i, 1
//       br @next %j
//     }
//   }
// After vectorize:
//   func f(%xs: list, %n: i64) {
//     %rest: i64 = block @pairs {
//       %empty: i32 = i64.ge_s 0, %n
//       when %empty { br @pairs 0 }
//       %odd: i64 = i64.and %n, 1
//       %end: i64 = i64.sub %n, %odd
//       loop @pair(%k: i64 = 0) {
//         %done: i32 = i64.ge_s %k, %end
//         when %done { br @pairs %k }
//         %small2: i32 = i32.wrap_i64 %k
//         %at2: i32 = i32.mul %small2, 8
//         %xx: v128 = load [items+0] %xs, %at2
//         %yy: v128 = f64x2.neg %xx
//         store [items+0] %xs, %at2, %yy
//         %l: i64 = i64.add %k, 2
//         br @pair %l
//       }
//     }
//     loop @next(%i: i64 = %rest) {
//       %over: i32 = i64.ge_s %i, %n
//       when %over { br return }
//       %small: i32 = i32.wrap_i64 %i
//       %at: i32 = i32.mul %small, 8
//       %x: f64 = load [items+0] %xs, %at
//       %y: f64 = f64.neg %x
//       store [items+0] %xs, %at, %y
//       %j: i64 = i64.add %i, 1
//       br @next %j
//     }
//   }

import { Builder } from "../../ir/builder.ts";
import { Cloner } from "../../ir/clone.ts";
import type { Body, Instruction, InstructionOf, IrFunction, Value } from "../../ir/ir.ts";
import { findOpcode, OPCODES, type PureOpcode } from "../../ir/opcodes.ts";
import { i32, i64, integerOf, operandsOf } from "../../ir/values.ts";
import { hasOperation, rewriteBody } from "../../ir/walk.ts";
import { Loop } from "./loop.ts";

const ITEM_SIZE = 8;
const LANES = 2;

type LoadOrStore = InstructionOf<"load" | "store">;

export function vectorizeLoops(fn: IrFunction): boolean {
  if (!hasOperation(fn.body, "loop")) return false;
  let changed = false;
  fn.body = rewriteBody(fn.body, (each, out) => {
    const plan = each.op === "loop" && !each.isFallback ? planFor(each) : undefined;
    if (plan) each.args = [emitVectorLoop(new Builder(out), plan)];
    changed ||= plan !== undefined;
    out.push(each);
  });
  return changed;
}

interface Plan {
  readonly loop: Loop;
  readonly limit: Value;
  /** What works out addresses, and what works on floats. */
  readonly addressing: Body;
  readonly work: Body;
}

function isAccess(each: Instruction): each is LoadOrStore {
  return each.op === "load" || each.op === "store";
}

function lanewiseOpcodeOf(each: Instruction): PureOpcode | undefined {
  const info = each.op === "primitive" ? OPCODES[each.opcode] : undefined;
  return info?.family === "f64" ? findOpcode("f64x2", info.operator) : undefined;
}

/** For `loop(i) { when i >= limit { … }; straight code; br i + 1 }`. */
function planFor(instruction: InstructionOf<"loop">): Plan | undefined {
  const { body, label } = instruction;
  const [comparison, test, ...rest] = body;
  const back = rest.pop();
  if (label.values.length !== 1 || test?.op !== "when" || back?.op !== "br" || back.label !== label) return undefined;
  const [counter] = label.values;
  const [compared, limit] = operandsOf(test.args[0], "i64.ge_s") ?? [];
  const [stepped, step] = operandsOf(back.args[0], "i64.add") ?? [];
  if (compared !== counter || stepped !== counter || integerOf(step) !== 1n) return undefined;
  const loop = new Loop(instruction);
  if (test.args[0].definition !== comparison || !loop.isInvariant(limit) || !loop.isExit(test.body)) return undefined;

  // How much each value grows from one iteration to the next.
  const strides = new Map([[counter, 1]]);
  const strideOf = (value: Value): number | undefined => (loop.isInvariant(value) ? 0 : strides.get(value));
  const addressing: Body = [];
  const work: Body = [];
  for (const each of rest) {
    const stride = strideGiven(each, each.args.map(strideOf));
    const isLanewise = lanewiseOpcodeOf(each) !== undefined;
    const isItem = isAccess(each) && each.access.type === "f64" && each.access.region.kind === "value";
    if (stride !== undefined) strides.set(each.results[0], stride);
    else if (!isLanewise && !(isItem && strideOf(each.args[1]) === ITEM_SIZE && loop.isInvariant(each.args[0])))
      return undefined;
    (stride === undefined ? work : addressing).push(each);
  }
  return work.some(({ op }) => op === "store") ? { loop, limit, addressing, work } : undefined;
}

function strideGiven(each: Instruction, [a, b]: readonly (number | undefined)[]): number | undefined {
  if (each.op !== "primitive" || a === undefined) return undefined;
  if (each.opcode === "i32.wrap_i64") return a;
  if (b === undefined) return undefined;
  if (each.opcode === "i32.add" || each.opcode === "i64.add") return a + b;
  if (each.opcode === "i64.sub") return a - b;
  const factor = each.opcode === "i32.mul" ? integerOf(each.args[1]) : undefined;
  return factor === undefined ? undefined : a * Number(factor);
}

/** Gives the counter's value for the original loop to start from. */
function emitVectorLoop(code: Builder, { loop, limit, addressing, work }: Plan): Value {
  const [counter] = loop.values;
  const first = loop.firstValueOf(counter);
  const addressesAt = (index: Value): Cloner => {
    const cloner = new Cloner().bind([counter], [index]);
    for (const each of cloner.body(addressing)) code.append(each);
    return cloner;
  };
  return code.block(["i64"], (done) => {
    const leaveIf = (condition: Value, index: Value): void => code.when(condition, () => code.jump(done, [index]));
    leaveIf(code.primitive("i64.ge_s", first, limit), first);
    const start = addressesAt(first);
    for (const [a, b] of pairsThatMayClash(work.filter(isAccess))) {
      // One lane would read or overwrite what the other writes.
      const distance = code.primitive("i32.sub", start.value(a), start.value(b));
      for (const apart of [ITEM_SIZE, -ITEM_SIZE]) leaveIf(code.primitive("i32.eq", distance, i32(apart)), first);
    }
    const odd = code.primitive("i64.and", code.primitive("i64.sub", limit, first), i64(LANES - 1));
    const end = code.primitive("i64.sub", limit, odd);
    const vectors = new Map<Value, Value>();
    for (const arg of work.flatMap(({ args }) => args)) {
      if (arg.type === "f64" && loop.isInvariant(arg)) vectors.set(arg, code.primitive("f64x2.splat", arg));
    }
    return code.loop([first], ([index]) => {
      leaveIf(code.primitive("i64.ge_s", index, end), index);
      const addresses = addressesAt(index);
      for (const each of work)
        emitLanes(
          code,
          each,
          each.args.map((arg) => vectors.get(arg) ?? addresses.value(arg)),
          vectors,
        );
      return [code.primitive("i64.add", index, i64(LANES))];
    });
  })[0];
}

function emitLanes(code: Builder, each: Instruction, args: Value[], vectors: Map<Value, Value>): void {
  const opcode = lanewiseOpcodeOf(each);
  if (opcode) {
    vectors.set(each.results[0], code.primitive(opcode, ...args));
  } else if (isAccess(each)) {
    const access = { ...each.access, type: "v128", bytes: ITEM_SIZE * LANES } as const;
    if (each.op === "load") vectors.set(each.results[0], code.load(access, args));
    else code.store(access, args.slice(0, 2), args[2]);
  }
}

/** The distinct addresses of a store and of any other access to the same kind of list. */
function pairsThatMayClash(accesses: readonly LoadOrStore[]): [Value, Value][] {
  const pairs: [Value, Value][] = [];
  for (const store of accesses.filter(({ op }) => op === "store")) {
    for (const other of accesses) {
      const pair: [Value, Value] = [store.args[1], other.args[1]];
      const isNew = !pairs.some((known) => pair.every((address) => known.includes(address)));
      if (other.access.region === store.access.region && isNew && pair[0] !== pair[1]) pairs.push(pair);
    }
  }
  return pairs;
}
