// Folds constants and straightens control flow. Other passes leave their loose ends to it.
//
// Invariant: afterwards no operand is a replaced value, and nothing follows a terminator. Effects keep their order:
// code is dropped only if no path reaches it or dead-code.ts finds no use for it, and a block is opened up only if it
// has at most one way out, so that what followed it follows that jump.
//
// Before:
//   func f(%a: i64, %c: i32) -> i64 {
//     %x: i64 = block @b {
//       when %c { br @b %a }
//       unreachable
//     }
//     %y: i64 = i64.mul %x, 1
//     br return %y
//   }
// After simplify:
//   func f(%a: i64, %c: i32) -> i64 {
//     %not: i32 = i32.eqz %c
//     when %not { unreachable }
//     br return %a
//   }

import {
  type Body,
  type Instruction,
  type InstructionOf,
  type IrFunction,
  instruction,
  type Label,
  newValue,
  nextId,
  type Value,
} from "../ir/ir.ts";
import { integerOf, isConstant, replaceAll, resolved, sameValue } from "../ir/values.ts";
import {
  append,
  bodiesOf,
  hasBodies,
  isTerminator,
  type Jump,
  overwrite,
  resolveArgs,
  someInstruction,
} from "../ir/walk.ts";
import { runSteps, type Walk } from "../support/recursion.ts";
import { removeDeadCode } from "./dead-code.ts";
import { fold } from "./fold.ts";

const MAX_ROUNDS = 4;

export function simplify(fn: IrFunction): boolean {
  if (fn.host) return false;
  for (let round = 0, again = true; again && round < MAX_ROUNDS; round++) {
    const simplifier = new Simplifier();
    const out: Body = [];
    runSteps(simplifier.body(fn.body, out));
    fn.body = out;
    again = simplifier.wantsAnotherRound;
    removeDeadCode(fn);
  }
  return true;
}

/** Keeps only some of a label's values, and the arguments that go with them. */
function keepValues(label: Label, jumps: readonly Jump[], isKept: (value: Value) => boolean): void {
  if (label.values.every(isKept)) return;
  const kept = label.values.map(isKept);
  for (const jump of jumps) jump.args = jump.args.filter((_, index) => kept[index]);
  overwrite(
    label.values,
    label.values.filter((_, index) => kept[index]),
  );
}

class Simplifier {
  wantsAnotherRound = false;
  private readonly jumps = new Map<Label, InstructionOf<"br">[]>();
  private readonly loops = new Set<Label>();

  *body(body: Body, out: Body): Walk {
    for (let index = 0; index < body.length; index++) {
      const each = body[index];
      resolveArgs(each);
      const decided = decidedBody(each);
      if (decided) yield this.body(decided, out);
      else if (each.op === "block") {
        const start = nextId();
        yield this.nested(each);
        this.closeBlock(each, start, body[index + 1], out);
      } else if (each.op === "loop") {
        this.loops.add(each.label);
        this.define(each.label.values);
        yield this.nested(each);
        this.closeLoop(each, out);
      } else if (each.op === "when") {
        yield this.nested(each);
        out.push(each);
      } else if (each.op === "switch") {
        for (const one of each.cases) yield this.nested(one);
        const { otherwise } = each;
        each.otherwise = [];
        yield this.body(otherwise, each.otherwise);
        out.push(each);
      } else if (each.op === "br") {
        this.jumpsTo(each.label).push(each);
        out.push(each);
      } else this.plain(each, out);
      if (out.length > 0 && isTerminator(out[out.length - 1])) break;
    }
  }

  private nested(parent: { body: Body }): Walk {
    const { body } = parent;
    parent.body = [];
    return this.body(body, parent.body);
  }

  private plain(each: Instruction, out: Body): void {
    const folded = fold(each);
    if (!folded) {
      this.define(each.results);
      out.push(each);
    } else if ("op" in folded) this.plain(folded, out);
    else each.results[0].replacement = folded;
  }

  private closeBlock(block: InstructionOf<"block">, start: number, next: Instruction | undefined, out: Body): void {
    const { label } = block;
    const jumps = this.jumpsTo(label);
    if (next?.op === "br" && !this.loops.has(next.label)) this.forward(label, next);
    const straight = jumps.length === 1 ? straighten(block.body, jumps[0]) : undefined;
    if (straight) replaceAll(label.values, jumps[0].args);
    if (straight || jumps.length === 0) {
      append(out, straight ?? block.body);
      return;
    }
    this.removeUniformValues(label, jumps, (value) => isConstant(value) || value.mark < start);
    this.define(label.values);
    out.push(block);
  }

  /** `block L { … br L }; br M`  →  `… br M` */
  private forward(label: Label, next: InstructionOf<"br">): void {
    resolveArgs(next);
    for (const jump of this.jumpsTo(label).splice(0)) {
      const given = jump.args;
      jump.args = next.args.map((arg) => given[label.values.indexOf(arg)] ?? arg);
      jump.label = next.label;
      this.jumpsTo(next.label).push(jump);
    }
  }

  private closeLoop(loop: InstructionOf<"loop">, out: Body): void {
    const { label } = loop;
    const jumps = this.jumpsTo(label);
    const count = label.values.length;
    this.removeUniformValues(label, [loop, ...jumps], () => true);
    this.wantsAnotherRound ||= label.values.length < count;
    if (jumps.length > 0) out.push(loop);
    else append(out, loop.body);
  }

  /** A label's value that is given the same thing by every jump is that thing. */
  private removeUniformValues(label: Label, jumps: readonly Jump[], isVisible: (value: Value) => boolean): void {
    for (let index = 0; index < label.values.length; index++) {
      const value = label.values[index];
      const first = resolved(jumps[0].args[index]);
      const agrees = ({ args }: Jump): boolean =>
        resolved(args[index]) === value || sameValue(resolved(args[index]), first);
      if (isVisible(first) && jumps.every(agrees)) value.replacement = first;
    }
    keepValues(label, jumps, (value) => !value.replacement);
  }

  /** Marks when each value was defined. One from before a block began is visible after it. */
  private define(values: readonly Value[]): void {
    for (let index = 0; index < values.length; index++) values[index].mark = nextId();
  }

  private jumpsTo(label: Label): InstructionOf<"br">[] {
    let jumps = this.jumps.get(label);
    if (!jumps) {
      jumps = [];
      this.jumps.set(label, jumps);
    }
    return jumps;
  }
}

/** What stands for a test of a constant. */
function decidedBody(each: Instruction): Body | undefined {
  if (each.op !== "when" && each.op !== "switch") return undefined;
  const known = integerOf(each.args[0]);
  if (known === undefined) return undefined;
  if (each.op === "when") return known === 0n ? [] : each.body;
  return each.cases.find(({ key }) => key === known)?.body ?? each.otherwise;
}

/**
 * The body of a block with one way out, as code that runs on past its end:
 *   when c { a; br L }; b   →   when !c { b }; a
 */
function straighten(body: Body, jump: Instruction): Body | undefined {
  const isJump = (each: Instruction): boolean => each === jump;
  const leadsOut = (each: Instruction): boolean =>
    hasBodies(each) && bodiesOf(each).some((inner) => someInstruction(inner, isJump));
  const out: Body = [];
  let rest = body;
  while (rest[rest.length - 1] !== jump) {
    const position = rest.findIndex(leadsOut);
    const test = rest[position];
    if (test.op !== "when") return undefined;
    const negation = instruction({ op: "primitive", opcode: "i32.eqz" }, test.args, [newValue("i32")], test.span);
    const inverted = instruction({ op: "when", body: rest.slice(position + 1) }, [...negation.results], [], test.span);
    append(out, [...rest.slice(0, position), negation, inverted]);
    rest = test.body;
  }
  return out.concat(rest.slice(0, -1));
}
