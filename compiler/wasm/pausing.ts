// Lets a spawned thread pause: each function that may be on its stack gets the code to save its live locals and return,
// and later to restore them and go on. stdlib/core/threads/stacks.mux is the other half.
//
// The calls that may pause are numbered from 1. While frames are moving, the global cursor is not 0: after such a call
// that means "save", and at the start of a function "restore". To resume is to make the same call again, with a jump
// table at the start of the function and of each loop on the way. A branch can reach only the end of a block that it is
// in, so the blocks around such calls are all opened before that table.
import { SCALAR_BYTES } from "../ir/access-opcodes.ts";
import type { IrFunction } from "../ir/ir.ts";
import { append as appendAll } from "../ir/walk.ts";
import {
  addLocal,
  branch,
  branchTable,
  constant,
  type FunctionCode,
  type Global,
  type Local,
  newTarget,
  type Op,
  op,
  type Target,
} from "./code.ts";
import { append } from "./peephole.ts";

/** Whether a call of it stands for setting the cursor. */
export function isStackSwitch({ host }: IrFunction): boolean {
  return host?.module === "stack";
}

/** A function's body or a loop's. */
interface Region {
  /** The number of its first call. */
  readonly first: number;
  /** For each call in it, where its table goes. */
  readonly entries: Target[];
  /** The blocks that it must open, innermost first. */
  readonly blocks: Target[];
  readonly ops: Op[];
}

/** `live` has the locals to save, and `reserve` makes room for them. */
export function makePausable(code: FunctionCode, live: ReadonlySet<Local>, cursor: Global, reserve: IrFunction): void {
  const call = addLocal(code, "i32");
  const address = addLocal(code, "i32");
  const save = newTarget("block", "i32");
  const body = new Layout(code.ops, call, cursor, save).run();
  let size = 0;
  const frame = [call, ...live].map((local) => {
    size += SCALAR_BYTES[local.type];
    return { local, offset: size - SCALAR_BYTES[local.type] };
  });
  const moveCursor = (...change: Op[]): Op[] => [
    op("global.get", cursor),
    op("global.get", cursor),
    op("i32.load", 0),
    ...change,
    op("i32.store", 0),
  ];
  const restoring = [
    ...moveCursor(constant("i32", size), op("i32.sub", undefined), op("local.tee", address)),
    ...frame.flatMap(({ local, offset }) => [
      op("local.get", address),
      op(`${local.type}.load`, offset),
      op("local.set", local),
    ]),
  ];
  const saving = [
    op("local.set", call),
    constant("i64", 0),
    constant("i64", size),
    op("call", reserve),
    ...moveCursor(op("local.tee", address), constant("i32", size), op("i32.add", undefined)),
    ...frame.flatMap(({ local, offset }) => [
      op("local.get", address),
      op("local.get", local),
      op(`${local.type}.store`, offset),
    ]),
  ];
  code.ops = [
    op("block", save),
    ...withTable(body, call, op("global.get", cursor), restoring),
    branch("br", code.exit),
    op("end", save),
    ...saving,
    ...code.type.results.map((type) => constant(type, 0)),
  ];
}

/** The region's code, behind a table that is used if `test` is not 0. */
function withTable({ first, entries, blocks, ops }: Region, call: Local, test: Op, before: readonly Op[] = []): Op[] {
  const target = newTarget("if");
  const index = [op("local.get", call), constant("i32", first), op("i32.sub", undefined)];
  const jump = entries.every((entry) => entry === entries[0])
    ? [branch("br", entries[0])]
    : [...index, branchTable(entries)];
  const opened = blocks.toReversed().map((block) => op("block", block));
  return [...opened, test, op("if", target), ...before, ...jump, op("end", target), ...ops];
}

class Layout {
  private readonly outer: Region[] = [];
  private region: Region = { first: 1, entries: [], blocks: [], ops: [] };
  private calls = 0;
  private hasLoops = false;
  /** The targets around a call that may pause. For an `if` with an `else`, it has the start of that. */
  private readonly pausing = new Map<Target, Target | undefined>();

  constructor(
    private readonly ops: readonly Op[],
    private readonly call: Local,
    private readonly cursor: Global,
    private readonly save: Target,
  ) {}

  run(): Region {
    this.findPausing();
    for (const each of this.ops) this.add(each);
    return this.region;
  }

  private findPausing(): void {
    const open: Target[] = [];
    const elses = new Set<Target>();
    for (const each of this.ops) {
      if (each.name === "block" || each.name === "loop" || each.name === "if") open.push(each.operand);
      else if (each.name === "else") elses.add(each.operand);
      else if (each.name === "end") open.pop();
      else if (each.name === "resume") {
        for (let at = open.length - 1; at >= 0 && !this.pausing.has(open[at]); at--)
          this.pausing.set(open[at], undefined);
      }
    }
    this.hasLoops = [...this.pausing.keys()].some(({ kind }) => kind === "loop");
    for (const target of elses) if (this.pausing.has(target)) this.pausing.set(target, newTarget("block"));
  }

  private add(each: Op): void {
    const { ops } = this.region;
    switch (each.name) {
      case "resume":
        this.region.entries.push(this.place(newTarget("block")));
        this.calls++;
        // The tables of loops must not be used again.
        if (this.hasLoops) ops.push(constant("i32", 0), op("local.set", this.call));
        return;
      case "paused":
        ops.push(constant("i32", this.calls), op("global.get", this.cursor));
        ops.push(branch("br_if", this.save), op("drop", undefined));
        return;
      case "block":
      case "if":
      case "else":
      case "loop":
      case "end":
        if (this.pausing.has(each.operand)) {
          this.flatten(each.name, each.operand);
          return;
        }
    }
    ops.push(each);
  }

  private flatten(name: "block" | "if" | "else" | "loop" | "end", target: Target): void {
    const { ops } = this.region;
    const otherwise = this.pausing.get(target);
    if (name === "if") {
      append(ops, op("i32.eqz", undefined));
      append(ops, branch("br_if", otherwise ?? target));
    } else if (name === "else" && otherwise) {
      ops.push(branch("br", target));
      this.place(otherwise);
    } else if (name === "loop") {
      this.outer.push(this.region);
      this.region = { first: this.calls + 1, entries: [], blocks: [], ops: [] };
    } else if (name === "end" && target.kind === "loop") this.closeLoop(target);
    else if (name === "end") this.place(target);
  }

  private closeLoop(loop: Target): void {
    const inner = this.region;
    this.region = this.outer.pop() ?? inner;
    const { ops, entries } = this.region;
    const start = this.place(newTarget("block"));
    appendAll(entries, new Array<Target>(inner.entries.length).fill(start));
    ops.push(op("loop", loop));
    appendAll(ops, withTable(inner, this.call, op("local.get", this.call)));
    ops.push(op("end", loop));
  }

  /** Makes the end of the code so far a place to jump to. */
  private place(block: Target): Target {
    this.region.blocks.push(block);
    this.region.ops.push(op("end", block));
    return block;
  }
}
