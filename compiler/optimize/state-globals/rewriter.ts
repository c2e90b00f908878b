// Rewrites one function for `state-globals`, whose invariant index.ts gives.
import {
  type Body,
  type Instruction,
  type InstructionOf,
  type IrFunction,
  instruction,
  type Label,
  newValue,
  type Value,
} from "../../ir/ir.ts";
import { append, bodiesOf, filterInstructions, forEachInContext, overwrite, resolveArgs } from "../../ir/walk.ts";
import { runSteps, type Walk } from "../../support/recursion.ts";
import { targetsOf } from "../analysis/call-graph.ts";
import type { Home } from "./homes.ts";

/** The value that each home is known to hold. */
type Contents = Map<Home, Value>;

interface Target {
  /** For each of the label's values. */
  readonly homes: readonly (Home | undefined)[];
  /** What a jump must also see to be in its home. */
  readonly kept: Contents;
  /** What all the jumps so far agree on. */
  agreed?: Contents;
}

/** A loop with no call that writes a home. It keeps its values in locals, and loads what it needs in front of it. */
interface QuietLoop {
  readonly before: Body;
  readonly loaded: Map<Value, Value>;
}

interface Nest {
  readonly loop?: Instruction;
  readonly outer?: Nest;
}

export class Rewriter {
  private readonly targets = new Map<Label, Target>();
  private readonly busyLoops = new Set<Instruction>();
  /** The values that arrive in a home, and the loads that define them, until one turns out to be needed. */
  private readonly arrivals = new Map<Value, Home>();
  private readonly unneeded = new Set<Instruction | undefined>();
  /** The parameters that must be back in their homes at the end. */
  private readonly preserved: Contents = new Map();

  constructor(
    private readonly fn: IrFunction,
    private readonly homes: ReadonlyMap<Value, Home>,
    private readonly written: ReadonlyMap<IrFunction, bigint>,
  ) {}

  run(): void {
    const { fn } = this;
    this.findBusyLoops();
    const contents: Contents = new Map();
    const loads = this.receive(fn.params, this.homesOf(fn.params), contents);
    const homes = this.homesOf(fn.exit.values);
    for (const [home, param] of contents) if (!homes.includes(home)) this.preserved.set(home, param);
    this.targets.set(fn.exit, { homes, kept: this.preserved });
    runSteps(this.walk(fn.body, loads, contents, undefined));
    filterInstructions(fn.body, (each) => !this.unneeded.has(each));
  }

  private homesOf(values: readonly Value[]): (Home | undefined)[] {
    return values.map((value) => this.homes.get(value));
  }

  private writesOf(each: Instruction): bigint {
    return targetsOf(each).reduce((bits, callee) => bits | (this.written.get(callee) ?? 0n), 0n);
  }

  private findBusyLoops(): void {
    const visit = (each: Instruction, nest: Nest): void => {
      if (this.writesOf(each) === 0n) return;
      for (let at = nest; at.loop && !this.busyLoops.has(at.loop); at = at.outer ?? {}) this.busyLoops.add(at.loop);
    };
    forEachInContext<Nest>(this.fn.body, {}, visit, (loop, _, outer) => (loop.op === "loop" ? { loop, outer } : outer));
  }

  /** `out` starts the new body. `contents` is used up. */
  private *walk(body: Body, out: Body, contents: Contents, quiet: QuietLoop | undefined): Walk {
    let known = contents;
    for (const each of body) {
      resolveArgs(each);
      if (each.op === "block") {
        const { values } = each.label;
        const target: Target = { homes: quiet ? [] : this.homesOf(values), kept: new Map() };
        this.targets.set(each.label, target);
        yield this.walk(each.body, [], known, quiet);
        known = target.agreed ?? new Map();
        out.push(each);
        append(out, this.receive(values, target.homes, known));
        overwrite(values, withoutHomes(values, target.homes));
        each.results = values;
      } else if (each.op === "loop") {
        yield this.walkLoop(each, out, known, quiet);
      } else if (each.op === "br") {
        const target = this.targets.get(each.label) as Target;
        this.send(each, target, out, known, quiet);
        target.agreed = new Map([...known].filter(([home, value]) => (target.agreed ?? known).get(home) === value));
        out.push(each);
      } else if (each.op === "call" || each.op === "callIndirect") {
        this.call(each, out, known, quiet);
      } else {
        each.args = each.args.map((arg) => this.use(arg, out, known, quiet));
        for (const inner of bodiesOf(each)) yield this.walk(inner, [], new Map(known), quiet);
        out.push(each);
      }
    }
    overwrite(body, out);
  }

  private *walkLoop(loop: InstructionOf<"loop">, out: Body, known: Contents, quiet: QuietLoop | undefined): Walk {
    const { values } = loop.label;
    const isBusy = this.busyLoops.has(loop);
    const homes = isBusy ? this.homesOf(values) : [];
    const isKept = ([home, value]: [Home, Value]): boolean => known.get(home) === value && !homes.includes(home);
    const target = { homes, kept: new Map(isBusy ? [...this.preserved].filter(isKept) : []) };
    this.targets.set(loop.label, target);
    this.send(loop, target, out, known, quiet);
    const inside = isBusy ? new Map(target.kept) : known;
    const loads = this.receive(values, homes, inside);
    yield this.walk(loop.body, loads, inside, isBusy ? undefined : (quiet ?? { before: out, loaded: new Map() }));
    overwrite(values, withoutHomes(values, homes));
    out.push(loop);
  }

  private call(each: Instruction, out: Body, known: Contents, quiet: QuietLoop | undefined): void {
    const homes = this.homesOf(each.callee?.params ?? []);
    this.send(each, { homes, kept: new Map() }, out, known, quiet);
    const writes = this.writesOf(each);
    for (const home of known.keys()) if ((home.bit & writes) !== 0n && !homes.includes(home)) known.delete(home);
    out.push(each);
    const returned = this.homesOf(each.callee?.exit.values ?? []);
    append(out, this.receive(each.results, returned, known));
    each.results = withoutHomes(each.results, returned);
  }

  /** Puts the arguments that have homes there, unless they are there already. All are read before any is written. */
  private send(each: Instruction, target: Target, out: Body, known: Contents, quiet: QuietLoop | undefined): void {
    const wanted = new Map(target.kept);
    for (const [index, home] of target.homes.entries()) if (home) wanted.set(home, each.args[index]);
    each.args = withoutHomes(each.args, target.homes).map((arg) => this.use(arg, out, known, quiet));
    const stores = [...wanted]
      .filter(([home, value]) => known.get(home) !== value)
      .map(([{ access }, value]) => instruction({ op: "store", access }, [this.use(value, out, known, quiet)]));
    append(out, stores);
    for (const [home, value] of wanted) known.set(home, value);
  }

  private receive(values: readonly Value[], homes: Target["homes"], known: Contents): Body {
    return values.flatMap((value, index) => {
      const home = homes[index];
      if (!home) return [];
      const load = instruction({ op: "load", access: home.access }, [], [value]);
      known.set(home, value);
      this.arrivals.set(value, home);
      this.unneeded.add(load);
      return [load];
    });
  }

  private use(value: Value, out: Body, known: Contents, quiet: QuietLoop | undefined): Value {
    const home = this.arrivals.get(value);
    if (!home) return value;
    if (known.get(home) !== value) {
      this.unneeded.delete(value.definition);
      return value;
    }
    let copy = quiet?.loaded.get(value);
    if (copy) return copy;
    copy = newValue(value.type);
    (quiet?.before ?? out).push(instruction({ op: "load", access: home.access }, [], [copy]));
    quiet?.loaded.set(value, copy);
    return copy;
  }
}

function withoutHomes(values: readonly Value[], homes: Target["homes"]): Value[] {
  return values.filter((_, index) => !homes[index]);
}
