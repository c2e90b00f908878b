// Whole-program range analysis: the range of all that a parameter, a result, a global, a field or a class of lists is
// ever given. Loads, parameters and the results of calls get that as their `range`, for check elimination to use.
//
// Invariant: a cell holds every int that is stored there or passed. Cells start with what static data and zeroed memory
// hold, and a function is walked again whenever a cell that it read has grown, so in the end each walk has assumed only
// what is so. A cell that keeps growing is widened; its readers then assume more than it was given, which stays sound.
//
// Before:
//   func half(%x: i64) -> i64 {
//     %y: i64 = i64.div_s %x, 2
//     br return %y
//   }
//   func f(%a: i64) -> i64 {
//     %low: i64 = i64.and %a, 255
//     %b: i64 = call half %low
//     br return %b
//   }
// After item-layouts:
//   func half(%x: i64 in 0..255) -> i64 {
//     %y: i64 = i64.div_s %x, 2
//     br return %y
//   }
//   func f(%a: i64) -> i64 {
//     %low: i64 = i64.and %a, 255
//     %b: i64 in 0..127 = call half %low
//     br return %b
//   }
import type { Instruction, Interval, IrFunction, IrModule, Value } from "../../ir/ir.ts";
import { type Access, isCounted, isNarrowable, isTracked } from "../../ir/memory.ts";
import { integerOf } from "../../ir/values.ts";
import { forEachInstruction, someInstruction } from "../../ir/walk.ts";
import type { CallGraph } from "../analysis/call-graph.ts";
import type { ListClass } from "../item-layouts/classes.ts";
import type { Instance, Instances } from "../item-layouts/instances.ts";
import { fieldsOfStatic, placeOf } from "../item-layouts/places.ts";
import { Facts } from "./facts.ts";
import { anyOf, contains, isInteger, union, widenToStorage } from "./intervals.ts";
import { type Observer, RangeWalker } from "./walker.ts";

const ZERO: Interval = { min: 0n, max: 0n };
/** In how many rounds a cell may grow before it is widened. */
const EXACT_ROUNDS = 3;
/** A cell that has outgrown this is widened at once. */
const WORTH_CARE: Interval = { min: -(1n << 48n), max: 1n << 48n };

const NOTHING_KNOWN = new Facts();

class Cell {
  /** All that it was given, and the part of that or more that its readers take it to hold. */
  given: Interval | undefined;
  assumed: Interval | undefined;
  readonly readers = new Set<Analysed>();
  rounds = 0;
  lastRound = -1;
}

interface Analysed {
  readonly instance: Instance;
  /** Without one, the function is only skimmed: all that it gives is a constant or may be anything. */
  readonly walker: RangeWalker | undefined;
  readonly params: readonly Cell[];
  readonly results: readonly Cell[];
  /** The values that come from a cell. */
  readonly sources: Map<Value, Cell>;
  isReached: boolean;
  isStale: boolean;
}

export class ProgramRanges {
  private readonly analysed = new Map<Instance, Analysed>();
  private readonly cells = new Map<object, Map<number, Cell>>();
  private round = 0;

  constructor(
    module: IrModule,
    private readonly graph: CallGraph,
    private readonly instances: Instances,
  ) {
    const relevant = relevantFunctions(module, graph);
    const walked = new Set<IrFunction>();
    // Callers first, so that a parameter has most of its range before it is used.
    for (const fn of module.functions.toReversed()) {
      if (!relevant.has(fn)) continue;
      if (isWorthWalking(fn, graph, walked)) walked.add(fn);
      for (const instance of instances.of(fn)) this.add(instance, walked.has(fn));
    }
    const { lists } = instances;
    for (const data of lists.statics.all) {
      for (const { access, value } of fieldsOfStatic(data)) {
        const cell = isNarrowable(data.type) ? this.itemCell(lists.classOf(data), access) : this.fieldCell(access);
        this.give(cell, rangeOfConstant(value));
      }
    }
    for (let isSettled = false; !isSettled; this.round++) {
      isSettled = true;
      for (const each of this.analysed.values()) {
        if (!each.isStale) continue;
        isSettled = each.isStale = false;
        const { walker, instance } = each;
        if (walker) walker.settle(instance.fn);
        else forEachInstruction(instance.fn.body, (one) => this.visit(one, each, NOTHING_KNOWN));
      }
    }
  }

  /** Of one int field of the items of a class. */
  rangeOfItems(listClass: ListClass, field: Access): Interval {
    return this.itemCell(listClass, field)?.given ?? anyOf("i64");
  }

  /** The instances of a function share its code, so a value gets the range that holds in all of them. */
  annotate(): void {
    const ranges = new Map<Value, Interval>();
    for (const { sources } of this.analysed.values()) {
      for (const [value, { given = ZERO }] of sources) ranges.set(value, union(ranges.get(value) ?? given, given));
    }
    for (const [value, range] of ranges) if (!contains(range, anyOf(value.type))) value.range = range;
  }

  private add(instance: Instance, isWalked: boolean): void {
    const { fn } = instance;
    const isRoot = !this.graph.isPrivate(fn);
    const observer: Observer = {
      enter: (facts) => {
        for (const [index, param] of fn.params.entries())
          this.read(this.graph.hasKnownArguments(fn) ? self.params[index] : undefined, param, self, facts);
      },
      visit: (each, facts) => this.visit(each, self, facts),
    };
    const self: Analysed = {
      instance,
      walker: isWalked ? new RangeWalker(observer) : undefined,
      params: fn.params.map(() => new Cell()),
      results: fn.exit.values.map(() => new Cell()),
      sources: new Map(),
      isReached: isRoot,
      isStale: isRoot,
    };
    this.analysed.set(instance, self);
  }

  private visit(each: Instruction, self: Analysed, facts: Facts): void {
    const { args, results } = each;
    const pass = (cells: readonly (Cell | undefined)[]): void => {
      for (const [index, cell] of cells.entries())
        if (isInteger(args[index])) this.give(cell, facts.intervalOf(args[index]));
    };
    switch (each.op) {
      case "load":
        if (each.access.type === "i64") this.read(this.cellOf(each.access, args[0], self), results[0], self, facts);
        break;
      case "store":
        if (each.access.type !== "i64") break;
        this.give(this.cellOf(each.access, args[0], self), facts.intervalOf(args[args.length - 1]));
        break;
      case "construct":
        pass(each.form.fields.map((field) => this.fieldCell(field)));
        break;
      case "br":
        if (each.label === self.instance.fn.exit) pass(self.results);
        break;
      case "call": {
        const instance = this.instances.calledBy(each, self.instance);
        const callee = instance && this.analysed.get(instance);
        if (!callee) break;
        if (!callee.isReached) callee.isReached = callee.isStale = true;
        pass(callee.params);
        for (const [index, result] of results.entries()) this.read(callee.results[index], result, self, facts);
      }
    }
  }

  private read(cell: Cell | undefined, value: Value, reader: Analysed, facts: Facts): void {
    if (!isInteger(value) || !reader.walker) return;
    // Another instance may have a cell here, and must not speak for this one.
    reader.sources.set(value, cell ?? UNKNOWN);
    if (!cell) return;
    cell.readers.add(reader);
    facts.narrow(value, cell.assumed ?? ZERO);
  }

  private give(cell: Cell | undefined, range: Interval): void {
    if (!cell) return;
    const { given = range, assumed } = cell;
    cell.given = union(given, range);
    if (assumed && contains(assumed, range)) return;
    if (cell.lastRound !== this.round) cell.rounds++;
    cell.lastRound = this.round;
    const isExact = cell.rounds <= (contains(WORTH_CARE, range) ? EXACT_ROUNDS : 1);
    if (!assumed) cell.assumed = range;
    else cell.assumed = isExact ? union(assumed, range) : widenToStorage(assumed, range);
    for (const reader of cell.readers) reader.isStale = true;
  }

  private cellOf(access: Access, owner: Value | undefined, { instance }: Analysed): Cell | undefined {
    const isItem = owner && access.region.kind === "value" && isNarrowable(owner.type);
    return isItem ? this.itemCell(this.instances.classOf(owner, instance), access) : this.fieldCell(access);
  }

  private itemCell(listClass: ListClass | undefined, { type, offset }: Access): Cell | undefined {
    if (type !== "i64" || !listClass || this.instances.lists.isExposed(listClass)) return undefined;
    return this.memoryCell(listClass, offset, ZERO);
  }

  private fieldCell(access: Access): Cell | undefined {
    const place = access.type === "i64" ? placeOf(access) : undefined;
    const { initial } = access.region;
    return place && this.memoryCell(place, 0, initial ? union(ZERO, rangeOfConstant(initial)) : ZERO);
  }

  private memoryCell(owner: object, offset: number, first: Interval): Cell {
    const cells = this.cells.get(owner) ?? new Map<number, Cell>();
    const cell = cells.get(offset) ?? Object.assign(new Cell(), { given: first, assumed: first });
    this.cells.set(owner, cells.set(offset, cell));
    return cell;
  }
}

const UNKNOWN: Cell = Object.assign(new Cell(), { given: anyOf("i64") });

function rangeOfConstant(value: Value): Interval {
  const constant = integerOf(value);
  return constant === undefined ? anyOf("i64") : { min: constant, max: constant };
}

/** The program's own functions, those of the stdlib that give a cell something, and all that call these. */
function relevantFunctions({ functions }: IrModule, graph: CallGraph): Set<IrFunction> {
  const fills = (each: Instruction): boolean =>
    each.op === "construct" || (each.op === "store" && each.access.type === "i64" && isTracked(each.access.region));
  const relevant = new Set(functions.filter((fn) => !fn.host && (!fn.isStdlib || someInstruction(fn.body, fills))));
  for (const fn of relevant) for (const { caller } of graph.sitesOf(fn)) relevant.add(caller);
  return relevant;
}

/** Most of a program is the stdlib's, so of that only the code that works on the program's lists is given the time. */
function isWorthWalking(fn: IrFunction, graph: CallGraph, walked: ReadonlySet<IrFunction>): boolean {
  const hasList = [...fn.params, ...fn.exit.values].some(({ type }) => isCounted(type) && type.kind === "list");
  return !fn.isStdlib || (hasList && graph.sitesOf(fn).some(({ caller }) => walked.has(caller)));
}
