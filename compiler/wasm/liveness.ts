// Where each local holds a value that may yet be read, found in one walk from the end of the code.
//
// One walk is enough because the code came from SSA (Wimmer and Franz, "Linear scan register allocation on SSA form"):
// a loop changes only the locals that it carries, and any other that is live at its start is live all through it.
import { type FunctionCode, type Op, op, type Target } from "./code.ts";

/** Pairs of an end and a start, as positions in the code, from the last range to the first. An end is not included. */
export type Ranges = number[];

/** With more locals than this, a jump out of an `if` leaves no gap in their ranges, which could be that many each. */
const MAX_EXACT_LOCALS = 2000;

/** One bit for each local. */
type Bits = number[];

/** By the index of the local. A write that nothing reads is taken out of the code. */
export function liveRanges(code: FunctionCode): Ranges[] {
  return new Liveness(code).run();
}

class Liveness {
  private readonly ranges: Ranges[];
  /** For a local that is live, where the range that is open ends. */
  private readonly ends: number[];
  private readonly live: Bits;
  private readonly nothing: Bits;
  private readonly atTarget = new Map<Target, Bits>();
  private readonly atElse = new Map<Target, Bits>();
  private readonly loopEnds: number[] = [];

  constructor(private readonly code: FunctionCode) {
    this.ranges = code.locals.map(() => []);
    this.ends = code.locals.map(() => 0);
    this.nothing = new Array<number>((code.locals.length + 31) >> 5).fill(0);
    this.live = this.nothing.slice();
  }

  run(): Ranges[] {
    const { ops, type } = this.code;
    for (let position = ops.length - 1; position >= 0; position--) this.step(ops[position], position);
    for (let index = 0; index < type.params.length; index++) this.read(index, 0);
    this.become(this.nothing, -1);
    return this.ranges;
  }

  private step(each: Op, position: number): void {
    switch (each.name) {
      case "local.get":
        this.read(each.operand.index, position);
        break;
      case "local.set":
      case "local.tee":
        if (this.write(each.operand.index, position)) break;
        this.code.ops[position] = op(each.name === "local.set" ? "drop" : "nop", undefined);
        break;
      case "end":
        this.atTarget.set(
          each.operand,
          each.operand.kind === "loop" ? this.carriedBy(each.operand) : this.live.slice(),
        );
        if (each.operand.kind === "loop") this.loopEnds.push(position);
        break;
      case "else":
        this.atElse.set(each.operand, this.live.slice());
        this.become(this.liveAt(each.operand), position);
        break;
      case "if":
        this.include(this.atElse.get(each.operand) ?? this.liveAt(each.operand), position);
        this.atElse.delete(each.operand);
        this.atTarget.delete(each.operand);
        break;
      case "loop":
        this.extendThrough(each.operand, this.loopEnds.pop() ?? position);
        this.atTarget.delete(each.operand);
        break;
      case "block":
        this.atTarget.delete(each.operand);
        break;
      case "br_if":
        this.include(this.liveAt(each.operand), position);
        break;
      case "br":
        this.leave(this.liveAt(each.operand), position);
        break;
      case "br_table":
        this.become(this.nothing, position);
        for (const target of new Set(each.operand)) this.include(this.liveAt(target), position);
        break;
      case "unreachable":
        this.leave(this.nothing, position);
    }
  }

  private liveAt(target: Target): Bits {
    return this.atTarget.get(target) ?? this.nothing;
  }

  private carriedBy({ carried }: Target): Bits {
    const bits = this.nothing.slice();
    for (const { index } of carried) bits[index >> 5] |= 1 << index;
    return bits;
  }

  private read(index: number, position: number): void {
    if (this.live[index >> 5] & (1 << index)) return;
    this.live[index >> 5] |= 1 << index;
    this.ends[index] = position;
  }

  /** Says whether the local was live. */
  private write(index: number, position: number): boolean {
    if (!(this.live[index >> 5] & (1 << index))) return false;
    this.live[index >> 5] &= ~(1 << index);
    this.ranges[index].push(this.ends[index], position);
    return true;
  }

  /** What is live after an `if` without an `else` is live before it too, so it may as well be taken as live inside. */
  private leave(destination: Bits, position: number): void {
    const { ops, locals } = this.code;
    const next = ops[position + 1];
    const endsIf = next?.name === "end" && next.operand.kind === "if" && !next.operand.outer;
    if (endsIf && (destination === this.nothing || locals.length > MAX_EXACT_LOCALS))
      this.include(destination, position);
    else this.become(destination, position);
  }

  private include(bits: Bits, position: number): void {
    for (let word = 0; word < bits.length; word++) {
      for (let rest = bits[word] & ~this.live[word]; rest !== 0; rest &= rest - 1)
        this.read(lowest(word, rest), position);
    }
  }

  private become(bits: Bits, position: number): void {
    for (let word = 0; word < bits.length; word++) {
      for (let rest = this.live[word] & ~bits[word]; rest !== 0; rest &= rest - 1)
        this.write(lowest(word, rest), position);
    }
    this.include(bits, position);
  }

  private extendThrough(loop: Target, end: number): void {
    const carried = this.liveAt(loop);
    for (let word = 0; word < carried.length; word++) {
      for (let rest = this.live[word] & ~carried[word]; rest !== 0; rest &= rest - 1) {
        const index = lowest(word, rest);
        const ranges = this.ranges[index];
        this.ends[index] = Math.max(this.ends[index], end);
        while (ranges.length > 0 && ranges[ranges.length - 1] <= end) {
          this.ends[index] = Math.max(this.ends[index], ranges[ranges.length - 2]);
          ranges.length -= 2;
        }
      }
    }
  }
}

/** The local of the lowest bit that is set in a word. */
function lowest(word: number, bits: number): number {
  return (word << 5) + 31 - Math.clz32(bits & -bits);
}
