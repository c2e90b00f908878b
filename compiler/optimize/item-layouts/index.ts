// Chooses how each list of ints, or of plain records with ints, is stored: an int whose range is proved takes 1, 2 or 4
// bytes. Until now the address and the size of such an item were symbolic.
//
// Invariant: all the lists of a class (classes.ts) get one shape, in which every value that the class is ever given
// (range-analysis/whole-program.ts) fits, so a load gives back what was stored. A function of the stdlib is copied for
// each set of shapes that it is used with.
//
// Before:
//   func f(%i: i64, %x: i64) -> i64 {
//     %size: i64 = itemSize
//     %block: i64 = call allocate 0, %size
//     %address: i32 = i32.wrap_i64 %block
//     %xs: list = adopt %address
//     sized %xs, %size
//     %at: i32 = item %xs, %address, %i
//     %low: i64 = i64.and %x, 1023
//     store [items+0] %xs, %at, %low
//     br return %size
//   }
// After item-layouts:
//   func f(%i: i64, %x: i64) -> i64 {
//     %block: i64 = call allocate 0, 2
//     %address: i32 = i32.wrap_i64 %block
//     %xs: list = adopt %address
//     %index: i32 = i32.wrap_i64 %i
//     %offset: i32 = i32.mul %index, 2
//     %at: i32 = i32.add %address, %offset
//     %low: i64 = i64.and %x, 1023
//     store [items.u16+0] %xs, %at, %low
//     br return 2
//   }
import { Builder } from "../../ir/builder.ts";
import { cloneFunction } from "../../ir/clone.ts";
import type { Instruction, IrFunction, IrModule, Value } from "../../ir/ir.ts";
import { hasLayouts, isGrid, isNarrowable, type Shape, type ValueType } from "../../ir/memory.ts";
import { i64 } from "../../ir/values.ts";
import { forEachInstruction, rewriteBody, someInstruction } from "../../ir/walk.ts";
import { CALL_GRAPH } from "../analysis/call-graph.ts";
import type { PassContext } from "../manager/pass.ts";
import { ProgramRanges } from "../range-analysis/whole-program.ts";
import { type ListClass, ListClasses } from "./classes.ts";
import { type Instance, Instances } from "./instances.ts";
import { fieldIn, NarrowShapes, repack, retype } from "./shapes.ts";

export function chooseItemLayouts(module: IrModule, context: PassContext): boolean {
  if (context.has("program-ranges")) {
    const graph = context.get(CALL_GRAPH);
    const instances = new Instances(module, new ListClasses(module, graph));
    const ranges = new ProgramRanges(module, graph, instances);
    ranges.annotate();
    if (context.has("narrow-lists") && context.options.optimize === "speed") {
      new Narrowing(instances, ranges).run();
      context.prune();
    }
  }
  for (const fn of module.functions) if (makeConcrete(fn)) context.runOn(fn, "simplify");
  return true;
}

/** Says whether that left something to fold. */
function makeConcrete(fn: IrFunction): boolean {
  if (!someInstruction(fn.body, ({ op }) => op === "item" || op === "itemSize" || op === "sized")) return false;
  fn.body = rewriteBody(fn.body, (each, out) => {
    const { op, args, results } = each;
    if (op === "itemSize") results[0].replacement = i64(each.size);
    else if (op === "item") results[0].replacement = new Builder(out).itemAddress(args[1], args[2], each.size);
    else if (op !== "sized") out.push(each);
  });
  return true;
}

function instructionsOf({ body }: IrFunction): Instruction[] {
  const all: Instruction[] = [];
  forEachInstruction(body, (each) => all.push(each));
  return all;
}

class Narrowing {
  private readonly shapes = new NarrowShapes();
  /** Of the classes that are narrow. */
  private readonly chosen = new Map<ListClass, Shape>();
  private readonly versions = new Map<Instance, IrFunction>();
  /** Classes are found by types, so those change last. */
  private readonly changes: (() => void)[] = [];

  constructor(
    private readonly instances: Instances,
    private readonly ranges: ProgramRanges,
  ) {}

  run(): void {
    const { lists } = this.instances;
    const made = [...lists.users].flatMap((fn) => this.makeVersions(fn));
    for (const instance of made) this.rewrite(instance);
    for (const access of lists.holders) {
      const narrow = this.shapeIn(lists.classHeldBy(access), access.type);
      if (narrow) this.changes.push(() => retype(access, narrow));
    }
    const repacked = new Set<object>();
    for (const value of lists.statics.all) {
      const { constant, type } = value;
      const narrow = this.shapeIn(lists.classOf(value), type);
      if (!narrow || !hasLayouts(type) || typeof constant !== "object" || constant.kind !== "data") continue;
      if (isNarrowable(type) && !repacked.has(constant)) repack(constant, type, narrow);
      repacked.add(constant);
      this.changes.push(() => retype(value, narrow));
    }
    for (const change of this.changes) change();
  }

  /** What becomes of a list's type, or a grid's. */
  private shapeIn(listClass: ListClass | undefined, type: ValueType): Shape | undefined {
    const row = this.narrowShape(listClass);
    return row && isGrid(type) ? this.shapes.gridOf(type, row) : row;
  }

  private narrowShape(listClass: ListClass | undefined): Shape | undefined {
    const wide = listClass?.shape;
    if (!listClass || !wide || this.instances.lists.isExposed(listClass)) return undefined;
    const shape =
      this.chosen.get(listClass) ?? this.shapes.shapeFor(wide, (field) => this.ranges.rangeOfItems(listClass, field));
    this.chosen.set(listClass, shape);
    return shape === wide ? undefined : shape;
  }

  /** Gives one instance for each version. The function itself serves as that for wide lists. */
  private makeVersions(fn: IrFunction): Instance[] {
    const made: Instance[] = [];
    const shapesOf = ({ classes }: Instance): (Shape | undefined)[] => classes.map((each) => this.narrowShape(each));
    for (const instance of this.instances.of(fn)) {
      const shapes = shapesOf(instance);
      const twin = made.find((other) => shapesOf(other).every((shape, index) => shape === shapes[index]));
      const version = twin ? this.versions.get(twin) : shapes.some(Boolean) ? cloneFunction(fn) : undefined;
      this.versions.set(instance, version ?? fn);
      if (!twin) made.push(instance);
    }
    return made;
  }

  private rewrite(instance: Instance): void {
    const { instances, changes } = this;
    const { fn } = instance;
    const version = this.versions.get(instance) ?? fn;
    const shapeOf = (value: Value): Shape | undefined => this.shapeIn(instances.classOf(value, instance), value.type);
    const retypeAll = (originals: readonly Value[], copies: readonly Value[]): void => {
      for (const [index, original] of originals.entries()) {
        const narrow = hasLayouts(original.type) && shapeOf(original);
        if (narrow) changes.push(() => retype(copies[index], narrow));
      }
    };
    retypeAll([...fn.params, ...fn.exit.values], [...version.params, ...version.exit.values]);
    const copies = instructionsOf(version);
    for (const [index, each] of instructionsOf(fn).entries()) {
      const copy = copies[index];
      const { op, args, results, access } = each;
      if (op === "loop" && copy.op === "loop") retypeAll(each.label.values, copy.label.values);
      else retypeAll(results, copy.results);
      const callee = instances.lists.sites.has(each) && instances.calledBy(each, instance);
      const target = callee && this.versions.get(callee);
      if (target && copy.op === "call") changes.push(() => Object.assign(copy, { callee: target }));
      else if (op === "unique" || op === "uniqueAt") {
        const [narrow, { type }] = [shapeOf(results[0]), results[0]];
        if (narrow && hasLayouts(type)) narrow.copy = target || type.copy;
      } else if (op === "item" || op === "itemSize") {
        const narrow = shapeOf(op === "item" ? args[0] : results[0]);
        if (narrow) changes.push(() => Object.assign(copy, { size: narrow.forms[0].size }));
      }
      if (access?.region.kind === "value") {
        const [narrow, { type }] = [shapeOf(args[0]), args[0]];
        if (narrow && hasLayouts(type))
          changes.push(() => Object.assign(copy, { access: fieldIn(narrow, type, access.offset) }));
      }
    }
  }
}
