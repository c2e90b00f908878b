// Where a loop's checks will probably all pass, tests that once, in front, and keeps the original for when they may not:
//   loop { … xs[i] … }   →   if every i is within xs { loop without the check } else { loop { … xs[i] … } }
import { Builder } from "../../ir/builder.ts";
import { Cloner } from "../../ir/clone.ts";
import {
  type Body,
  type Instruction,
  type InstructionOf,
  type IrFunction,
  instruction,
  newLabel,
  type Value,
} from "../../ir/ir.ts";
import { ITEMS, isCounted, LENGTH } from "../../ir/memory.ts";
import { i32, i64, integerOf, resolved } from "../../ir/values.ts";
import { rewriteBody, sizeOf } from "../../ir/walk.ts";
import type { Effects } from "../analysis/effects.ts";
import { Hoister } from "./hoist.ts";
import { Induction } from "./induction.ts";
import { Loop } from "./loop.ts";

const MOST_COPIED_SIZE = 300;
/** What removing each kind of check is worth, and the least that pays for a second loop. */
const WORTH = { index: 4, item: 2, mul: 4, add: 1, sub: 1 } as const;
const LEAST_WORTH = 4;

export function versionLoops(fn: IrFunction, effects: Effects): boolean {
  let changed = false;
  fn.body = rewriteBody(fn.body, (each, out) => {
    const quick = each.op === "loop" && isCandidate(each) ? quickVersionOf(each, effects) : undefined;
    if (quick && each.op === "loop") {
      out.push(quick);
      each.isRare = true;
      changed = true;
    }
    out.push(each);
  });
  return changed;
}

function isCandidate(loop: InstructionOf<"loop">): boolean {
  // Beside a call on every pass, a few checks cost little.
  const alwaysCalls = loop.body.some(({ op }) => op === "call" || op === "callIndirect");
  return !alwaysCalls && sizeOf(loop.body) <= MOST_COPIED_SIZE && new Loop(loop).isInnermost;
}

/** A block that runs the loop without its checks, or ends early if they are needed. */
function quickVersionOf(original: InstructionOf<"loop">, effects: Effects): Instruction | undefined {
  const loop = new Loop(new Cloner().instruction(original) as InstructionOf<"loop">);
  const careful = newLabel([]);
  const front: Body = [];
  const code = new Builder(front);
  const bailIf = (condition: Value): void => {
    front.push(instruction({ op: "when", body: [instruction({ op: "br", label: careful }, [])] }, [condition]));
  };
  const induction = new Induction(loop, code, bailIf);
  const hoister = new Hoister(loop, effects, front);
  let worth = 0;

  /** Gives the value that a check has when it passes, having made sure in front that it does. */
  const prove = (each: Instruction): Value | Instruction | undefined => {
    if (each.op === "index") {
      const [index, length] = each.args.map(resolved);
      const mayBeFromFront = (integerOf(index) ?? 0n) >= 0n;
      const bounds =
        mayBeFromFront && loop.isInvariant(length) && (loop.isInvariant(index) || induction.boundsOf(index));
      if (!bounds) return undefined;
      if (bounds === true) bailIf(code.primitive("i64.ge_u", index, length));
      else {
        bailIf(code.primitive("i64.lt_s", bounds.low(), i64(0)));
        bailIf(code.primitive("i64.ge_s", bounds.high(), length));
      }
      worth += WORTH.index;
      return index;
    }
    const bounds = each.op === "checked" && induction.boundsOf(each.results[0]);
    if (!bounds) return undefined;
    // Working the bounds out is what tests their assumptions.
    bounds.low();
    bounds.high();
    worth += WORTH[each.name];
    return instruction({ op: "primitive", name: `i64.${each.name}` }, each.args.slice(0, 2), each.results, each.span);
  };

  hoister.hoist({
    item: (list, address) => {
      const size = isCounted(list.type) ? list.type.forms[0].size : 0;
      const offset = code.primitive("i32.sub", address, code.field(list, ITEMS));
      bailIf(code.primitive("i32.ge_u", offset, code.primitive("i32.mul", code.field(list, LENGTH), i32(size))));
      worth += WORTH.item;
    },
    check: (each) => {
      const proved = prove(each);
      if (proved && "op" in proved) front.push(proved);
      else if (proved) each.results[0].replacement = proved;
      return proved !== undefined;
    },
  });
  const repeated = new Set(loop.repeated);
  loop.instruction.body = loop.instruction.body.flatMap((top) => {
    const rewritten = rewriteBody([top], (each, out) => {
      const proved = repeated.has(each) ? prove(each) : undefined;
      if (proved && !("op" in proved)) each.results[0].replacement = proved;
      else out.push(proved ?? each);
    });
    induction.pass(top);
    return rewritten;
  });
  if (worth < LEAST_WORTH) return undefined;
  return instruction({ op: "block", label: careful, body: [...front, loop.instruction] }, [], careful.values);
}
