// Unroll-and-jam: runs an inner loop that only reads for four or eight iterations of the outer loop at once. A walk
// down a column then loads each row once for them all, and sums of floats no longer wait for one another. nest.ts
// finds such loops, and jammed-loop.ts writes the one that does the work of several.
//
// Invariant: the jammed loop has no effect, and reads nothing that the outer loop changes. It stops at the start of the
// iteration in which any copy would leave or panic. Each outer iteration still runs its own inner loop, from the values
// that its copy reached, so all effects and panics keep their order.
//
// Before:
//   func f(%n: i64) {
//     loop @outer(%i: i64 = 0) {
//       %over: i32 = i64.ge_s %i, %n
//       when %over { br return }
//       block @done {
//         %x: f64 = f64.convert_i64_s %i
//         loop @inner(%y: f64 = %x) {
//           %small: i32 = f64.lt %y, 2.5
//           when %small { br @done }
//           %root: f64 = f64.sqrt %y
//           br @inner %root
//         }
//       }
//       %j: i64 = i64.add %i, 1
//       br @outer %j
//     }
//   }
// After unroll-and-jam:
//   func f(%n: i64) {
//     loop @outer(%i: i64 = 0, %until: i64 = -9223372036854775808, %a: f64 = 0, %b: f64 = 0, %c: f64 = 0) {
//       %over: i32 = i64.ge_s %i, %n
//       when %over { br return }
//       %nextUntil: i64, %nextA: f64, %nextB: f64, %nextC: f64 = block @done {
//         %x: f64 = f64.convert_i64_s %i
//         %first: f64, %end: i64, %ya: f64, %yb: f64, %yc: f64 = block @start {
//           %isAhead: i32 = i64.lt_s %i, %until
//           when %isAhead {
//             %left: i64 = i64.sub %until, %i
//             %isSecond: i32 = i64.eq %left, 3
//             when %isSecond { br @start %a, %until, %a, %b, %c }
//             %isThird: i32 = i64.eq %left, 2
//             when %isThird { br @start %b, %until, %a, %b, %c }
//             br @start %c, %until, %a, %b, %c
//           }
//           %i1: i64 = i64.add %i, 1
//           %i2: i64 = i64.add %i, 2
//           %i3: i64 = i64.add %i, 3
//           %over1: i32 = i64.ge_s %i1, %n
//           when %over1 { br @start %x, %until, %a, %b, %c }
//           %x1: f64 = f64.convert_i64_s %i1
//           %over2: i32 = i64.ge_s %i2, %n
//           when %over2 { br @start %x, %until, %a, %b, %c }
//           %x2: f64 = f64.convert_i64_s %i2
//           %over3: i32 = i64.ge_s %i3, %n
//           when %over3 { br @start %x, %until, %a, %b, %c }
//           %x3: f64 = f64.convert_i64_s %i3
//           %z0: f64, %z1: f64, %z2: f64, %z3: f64 = block @stopped {
//             loop @four(%y0: f64 = %x, %y1: f64 = %x1, %y2: f64 = %x2, %y3: f64 = %x3) {
//               %small0: i32 = f64.lt %y0, 2.5
//               %small1: i32 = f64.lt %y1, 2.5
//               %small2: i32 = f64.lt %y2, 2.5
//               %small3: i32 = f64.lt %y3, 2.5
//               when %small0 { br @stopped %y0, %y1, %y2, %y3 }
//               when %small1 { br @stopped %y0, %y1, %y2, %y3 }
//               when %small2 { br @stopped %y0, %y1, %y2, %y3 }
//               when %small3 { br @stopped %y0, %y1, %y2, %y3 }
//               %root0: f64 = f64.sqrt %y0
//               %root1: f64 = f64.sqrt %y1
//               %root2: f64 = f64.sqrt %y2
//               %root3: f64 = f64.sqrt %y3
//               br @four %root0, %root1, %root2, %root3
//             }
//           }
//           %i4: i64 = i64.add %i, 4
//           br @start %z0, %i4, %z1, %z2, %z3
//         }
//         loop @inner(%y: f64 = %first) {
//           %small: i32 = f64.lt %y, 2.5
//           when %small { br @done %end, %ya, %yb, %yc }
//           %root: f64 = f64.sqrt %y
//           br @inner %root
//         }
//       }
//       %j: i64 = i64.add %i, 1
//       br @outer %j, %nextUntil, %nextA, %nextB, %nextC
//     }
//   }
import { Builder } from "../../../ir/builder.ts";
import type { Body, Instruction, InstructionOf, IrFunction, Value } from "../../../ir/ir.ts";
import type { Access } from "../../../ir/memory.ts";
import { promoteLocals } from "../../../ir/promote.ts";
import { INT_MIN, i64, typesOf, zeroOf } from "../../../ir/values.ts";
import { hasOperation, isFailure, rewriteBody, sizeOf } from "../../../ir/walk.ts";
import { EFFECTS } from "../../analysis/effects.ts";
import type { PassContext } from "../../manager/pass.ts";
import { counterOf, tripsOf } from "../counter.ts";
import { isCall, Loop } from "../loop.ts";
import { emitJammedLoop } from "./jammed-loop.ts";
import { type Nest, nestOf } from "./nest.ts";

const MAX_OUTER_SIZE = 400;
/** More than this keeps the processor busy as it is, and four copies would not fit its registers. */
const MAX_INNER_SIZE = 40;
const MAX_LIGHT_LENGTH = 20;
const MIN_TRIPS = 8n;

export function jamLoops(fn: IrFunction, context: PassContext): boolean {
  if (fn.isStdlib || !hasOperation(fn.body, "loop")) return false;
  let changed = false;
  const body = rewriteBody(fn.body, (each, out) => {
    const nest = each.op === "loop" && !each.isFallback ? chooseNest(each, context) : undefined;
    if (nest) jam(nest, new Builder(out));
    changed ||= nest !== undefined;
    out.push(each);
  });
  fn.body = body;
  if (changed) promoteLocals(fn);
  return changed;
}

function chooseNest(loop: InstructionOf<"loop">, context: PassContext): Nest | undefined {
  if (!hasOperation(loop.body, "loop") || sizeOf(loop.body) > MAX_OUTER_SIZE) return undefined;
  const outer = new Loop(loop);
  const counter = counterOf(outer);
  const inner = outer.repeated.find(({ op }) => op === "loop");
  if (!counter || inner?.op !== "loop" || inner.isFallback || isShort(outer)) return undefined;
  if (inner.body.some(isCall) || sizeOf(inner.body) > MAX_INNER_SIZE) return undefined;
  const nest = nestOf(outer, counter, inner, context.get(EFFECTS));
  return nest && isProfitable(nest) ? nest : undefined;
}

function isShort(loop: Loop): boolean {
  return (tripsOf(loop) ?? MIN_TRIPS) < MIN_TRIPS;
}

function isProfitable({ inner, varying, parent }: Nest): boolean {
  const carried = inner.values.filter((value) => varying.has(value));
  if (carried.length === 0 || isShort(inner) || inner.values.some(({ type }) => typeof type !== "string")) return false;
  if (carried.some(({ type }) => type === "f64")) return true;
  // Ints gain only by the loads that are shared, and not at all in a search, which stops as soon as one copy does.
  const { body } = inner.instruction;
  const varies = ({ args }: Instruction): boolean => args.some((arg) => varying.has(arg));
  const targetOf = (way: Body): unknown => way[way.length - 1].label;
  const end = counterOf(inner)?.test;
  const isGuard = (way: Body): boolean =>
    isFailure(way) || (end !== undefined && targetOf(way) === parent.label && targetOf(end.body) !== parent.label);
  const isSearch = body.some((each) => each.op === "when" && each !== end && varies(each) && !isGuard(each.body));
  return !isSearch && body.some((each) => each.op === "load" && !varies(each));
}

/** One int each leaves registers for eight, which halves the cache misses of a walk down columns again. */
function countOfCopies({ inner, varying }: Nest): number {
  const carried = inner.values.filter((value) => varying.has(value));
  const isLight = inner.instruction.body.length <= MAX_LIGHT_LENGTH;
  return isLight && carried.length === 1 && carried[0].type === "i64" ? 8 : 4;
}

/** What the later copies reached is kept in locals, for the outer iterations below `until`. */
function jam(nest: Nest, front: Builder): void {
  const { counter, home, inner, varying } = nest;
  const count = countOfCopies(nest);
  const local = (first: Value): Access => {
    const access: Access = { region: { name: "ahead", kind: "local" }, type: first.type, offset: 0, bytes: 8 };
    front.store(access, [], first);
    return access;
  };
  const until = local(i64(INT_MIN));
  const saved = inner.values.map((value) =>
    Array.from({ length: varying.has(value) ? count - 1 : 1 }, () => local(zeroOf(value.type))),
  );
  const [original] = home.splice(-1);
  const code = Object.assign(new Builder(home), { span: original.span });
  original.args = code.block(typesOf(original.args), (start) => {
    const end = code.load(until, []);
    code.when(code.primitive("i64.lt_s", counter.value, end), () => {
      const left = code.primitive("i64.sub", end, counter.value);
      const cases = Array.from({ length: count - 1 }, (_, index) => ({
        key: BigInt(count - 1 - index),
        build: (): never =>
          code.jump(
            start,
            saved.map((locals) => code.load(locals[index] ?? locals[0], [])),
          ),
      }));
      return code.switch(left, cases);
    });
    const [own, ...later] = emitJammedLoop(code, nest, count, () => code.jump(start, original.args));
    code.store(until, [], code.primitive("i64.add", counter.value, i64(count)));
    for (const [position, locals] of saved.entries())
      for (const [index, access] of locals.entries()) code.store(access, [], later[index][position]);
    return own;
  });
  home.push(original);
}
