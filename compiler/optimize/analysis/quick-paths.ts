// Finds the short paths through a function that return without having had any effect. partial-inline.ts copies them.
import { Cloner } from "../../ir/clone.ts";
import {
  type Body,
  type Instruction,
  type IrFunction,
  instruction,
  type Label,
  newLabel,
  newValue,
  type Value,
} from "../../ir/ir.ts";
import { isConstant, replaceAll, typesOf } from "../../ir/values.ts";
import { bodiesOf, hasBodies, isFailure, overwrite, sizeOf } from "../../ir/walk.ts";
import { runSteps, type Walk } from "../../support/recursion.ts";
import { weightOf } from "../inline.ts";

/** What is tried before giving up is done twice, so it must be little. */
const MAX_WEIGHT = 32;
/** It bounds the time for the search, which works on a copy. */
const MAX_CALLEE_SIZE = 1500;

const EFFECT_FREE: ReadonlySet<Instruction["op"]> = new Set(["primitive", "checked", "index", "load", "own", "keep"]);

export interface QuickPaths {
  readonly params: readonly Value[];
  readonly exit: Label;
  /** Every other path ends in a jump to this, before it has had any effect. */
  readonly giveUp: Label;
  readonly body: Body;
  readonly weight: number;
}

export function findQuickPaths(fn: IrFunction): QuickPaths | undefined {
  if (sizeOf(fn.body) > MAX_CALLEE_SIZE) return undefined;
  const params = fn.params.map(({ type }) => newValue(type));
  const exit = newLabel(typesOf(fn.exit.values));
  const cloner = new Cloner().bind(fn.params, params);
  cloner.labels.set(fn.exit, exit);
  const body = cloner.body(fn.body);
  const pruner = new Pruner(exit);
  runSteps(pruner.cutAtEffects(body));
  runSteps(pruner.cutDeadEnds(body));
  const weight = weightOf(body);
  return pruner.returning.has(body) && weight <= MAX_WEIGHT
    ? { params, exit, giveUp: pruner.giveUp, body, weight }
    : undefined;
}

class Pruner {
  readonly giveUp = newLabel([]);
  /** The bodies and labels from which some path returns. */
  readonly returning: Set<Body | Label>;
  private readonly loops = new Set<Label>();

  constructor(exit: Label) {
    this.returning = new Set([exit]);
  }

  /** Of a loop, only the first iteration stays. */
  *cutAtEffects(body: Body): Walk {
    for (let index = 0; index < body.length; index++) {
      const each = body[index];
      // A loop that counts from a constant seldom ends at once.
      if (each.op === "loop" && !each.args.some(isConstant)) {
        this.loops.add(each.label);
        replaceAll(each.label.values, each.args);
        overwrite(body, body.slice(0, index--).concat(each.body));
      } else if (hasBodies(each) && each.op !== "loop") {
        for (const inner of bodiesOf(each)) if (!isCheck(each, inner)) yield this.cutAtEffects(inner);
      } else if (each.op === "br" ? this.loops.has(each.label) : !EFFECT_FREE.has(each.op)) {
        this.cut(body, index);
      }
    }
  }

  /** Gives up as soon as no return is left to reach. */
  *cutDeadEnds(body: Body): Walk {
    let end = 0;
    for (let index = body.length - 1; index >= 0; index--) {
      const each = body[index];
      if (each.op === "block" && end > 0) this.returning.add(each.label);
      const inners = bodiesOf(each).filter((inner) => !isCheck(each, inner));
      for (const inner of inners) yield this.cutDeadEnds(inner);
      const returns = each.op === "br" ? this.returning.has(each.label) : inners.some((one) => this.returning.has(one));
      if (returns && end === 0) end = index + 1;
    }
    if (end > 0) this.returning.add(body);
    if (end < body.length) this.cut(body, end);
  }

  private cut(body: Body, index: number): void {
    body.length = index;
    body.push(instruction({ op: "br", label: this.giveUp }, []));
  }
}

/** A test that leads straight to one of the stdlib's panics stays as it is. */
function isCheck(parent: Instruction, body: Body): boolean {
  const isHarmless = (each: Instruction): boolean =>
    EFFECT_FREE.has(each.op) || each.op === "unreachable" || (each.op === "call" && each.callee.isPanic === true);
  return parent.op === "when" && isFailure(body) && body.every(isHarmless);
}
