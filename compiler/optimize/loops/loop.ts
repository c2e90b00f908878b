// What the loop passes need to know about one loop.
import type { Body, Instruction, InstructionOf, Label, Value } from "../../ir/ir.ts";
import { resolved } from "../../ir/values.ts";
import {
  definedIn,
  filterInstructions,
  forEachInContext,
  hasBodies,
  type Jump,
  jumpsIn,
  overwrite,
  someInstruction,
} from "../../ir/walk.ts";

export class Loop {
  /** The instructions after which the loop may go round again, in order. The rest are on the way out. */
  readonly repeated: Instruction[] = [];
  private readonly defined: Set<Value>;
  private readonly sources = new Map<Value, Value[]>();
  private readonly labels = new Set<Label>();

  constructor(readonly instruction: InstructionOf<"loop">) {
    this.defined = definedIn([instruction]);
    for (const [label, jumps] of jumpsIn(instruction.body)) {
      for (const [index, value] of label.values.entries()) {
        if (this.defined.has(value))
          this.sources.set(
            value,
            jumps.map((jump: Jump) => jump.args[index]),
          );
      }
    }
    this.labels.add(instruction.label);
    this.collect(instruction.body);
  }

  get values(): readonly Value[] {
    return this.instruction.label.values;
  }

  get isInnermost(): boolean {
    return !this.repeated.some(({ op }) => op === "loop");
  }

  isInvariant(value: Value): boolean {
    return !this.defined.has(resolved(value));
  }

  /** What the jumps inside the loop give to one of its labels' values. */
  sourcesOf(value: Value): Value[] | undefined {
    return this.sources.get(value)?.map(resolved);
  }

  /** Whether going round either leaves one of the loop's values alone or sets it to `other`. */
  isOnlyGiven(value: Value, other: Value): boolean {
    const names = new Set([value]);
    for (const name of names) {
      const sources = name !== value && this.values.includes(name) ? undefined : this.sourcesOf(name);
      if (!sources) return false;
      for (const source of sources) if (source !== other) names.add(source);
    }
    return true;
  }

  firstValueOf(value: Value): Value {
    return resolved(this.instruction.args[this.values.indexOf(value)]);
  }

  /** Takes instructions out of the loop. Their results are from then on invariant. */
  remove(gone: ReadonlySet<Instruction>): void {
    if (gone.size === 0) return;
    const stays = (each: Instruction): boolean => !gone.has(each);
    filterInstructions(this.instruction.body, stays);
    overwrite(this.repeated, this.repeated.filter(stays));
  }

  markInvariant(values: readonly Value[]): void {
    for (const value of values) this.defined.delete(value);
  }

  /** Whether a body can only leave the loop. */
  isExit(body: Body): boolean {
    return !someInstruction(body, (each) => each.op === "br" && this.labels.has(each.label));
  }

  /** The straight code with which a body leaves the loop, if that is how it ends. */
  exitAtEndOf(body: Body): Body {
    const last = body[body.length - 1];
    const leaves = last.op === "unreachable" || (last.op === "br" && !this.labels.has(last.label));
    return leaves ? body.slice(body.findLastIndex(hasBodies) + 1) : [];
  }

  private collect(body: Body): void {
    const visit = (each: Instruction, exit: Body): void => {
      if (!exit.includes(each)) this.repeated.push(each);
    };
    forEachInContext(body, this.exitAtEndOf(body), visit, (parent, inner) => {
      if (parent.op === "block" || parent.op === "loop") this.labels.add(parent.label);
      else if (this.isExit(inner)) return undefined;
      return this.exitAtEndOf(inner);
    });
  }
}

export function isCall({ op }: Instruction): boolean {
  return op === "call" || op === "callIndirect";
}

/** A call that the standard library marks as rarely made, such as the one that grows a list. */
export function isSlowPath(each: Instruction): boolean {
  return each.op === "call" && each.callee.isCold === true;
}
