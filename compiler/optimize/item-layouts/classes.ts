// Representation classes: which lists of ints must be stored alike, by unification of where they flow.
//
// Invariant: two values that may be the same list, or between which raw code moves items, are in one class. What a
// field or a global holds is one class. A class is exposed if code that is out of sight, or that relies on the size of
// its items, may get at it. A function of the stdlib is generic in the classes of its parameters and results that meet
// nothing outside it, as in Hindley-Milner typing, so `push_back` does not join the lists of its callers.
// A grid is in the class of its rows, so two grids of one type may be stored differently.
import type { Instruction, IrFunction, IrModule, Value } from "../../ir/ir.ts";
import { type Access, hasLayouts, isGrid, isNarrowable, type Shape, type ValueType } from "../../ir/memory.ts";
import { isConstant } from "../../ir/values.ts";
import { forEachInstruction, resolveArgs } from "../../ir/walk.ts";
import type { CallGraph } from "../analysis/call-graph.ts";
import { fieldsOfStatic, placeOf, Statics } from "./places.ts";

/** More functions than these that call each other are not worth copying. */
const MAX_GENERIC_CYCLE = 3;

export class ListClass {
  private parent: ListClass | undefined;

  /** A global class is the same in every call of a function. */
  constructor(
    public isGlobal: boolean,
    /** As it was lowered; for a grid, that of its rows. Unknown for an `itemSize` that has met no list. */
    public shape?: Shape,
  ) {}

  root(): ListClass {
    let root: ListClass = this;
    while (root.parent) root = root.parent;
    for (let next: ListClass = this; next.parent && next.parent !== root; ) [next.parent, next] = [root, next.parent];
    return root;
  }

  unite(other: ListClass): void {
    const [kept, merged] = [this.root(), other.root()];
    if (kept === merged) return;
    merged.parent = kept;
    kept.isGlobal ||= merged.isGlobal;
    kept.shape ??= merged.shape;
  }
}

export interface Site {
  readonly callee: IrFunction;
  /** What the caller has for each of the callee's generic classes. */
  readonly classes: readonly ListClass[];
}

export class ListClasses {
  readonly statics = new Statics();
  /** The calls of generic functions, with the `unique`s that may call a list's `copy`. */
  readonly sites = new Map<Instruction, Site>();
  /** The accesses whose value is a list. */
  readonly holders = new Set<Access>();
  /** The functions that have anything to do with such lists. */
  readonly users = new Set<IrFunction>();
  private readonly exposed = new ListClass(true);
  private readonly classes = new Map<object, ListClass>();
  private readonly generics = new Map<IrFunction, ListClass[]>();
  /** Functions that call each other are generalised together, once the last of them has been seen. */
  private readonly cycle = new Set<IrFunction>();
  private readonly awaited = new Set<IrFunction>();
  private readonly cycleCalls: { call: Instruction; callee: IrFunction }[] = [];

  /** Callees must come before their callers. */
  constructor(module: IrModule, graph: CallGraph) {
    const copies = new Set(module.shapes.map((shape) => (hasLayouts(shape) ? shape.copy : undefined)));
    for (const fn of module.functions) {
      const ends = this.classesOf([...fn.params, ...fn.exit.values]);
      if (ends.length > 0) this.users.add(fn);
      if (graph.isInTable(fn) || (fn.pinned && !copies.has(fn))) for (const end of ends) end.unite(this.exposed);
      const calls = this.cycleCalls.length;
      forEachInstruction(fn.body, (each) => this.note(each, fn));
      if (!this.awaited.delete(fn) && this.cycleCalls.length === calls) {
        this.generalize([fn]);
        continue;
      }
      this.cycle.add(fn);
      if (this.awaited.size > 0) continue;
      this.generalize([...this.cycle]);
      this.cycle.clear();
      for (const { call, callee } of this.cycleCalls.splice(0)) {
        const classes = this.genericsOf(callee);
        if (classes.length > 0) this.sites.set(call, { callee, classes });
      }
    }
    for (const data of this.statics.all) {
      for (const { access, value } of fieldsOfStatic(data)) this.holdIn(data, access, value);
    }
    for (const { forms } of module.shapes.filter((shape) => !isGrid(shape))) {
      for (const { fields } of forms) for (const each of fields) this.hold(each);
    }
  }

  /** Of a list, or of an `itemSize`. The empty list fits every class, and has none. */
  classOf(value: Value): ListClass | undefined {
    if (!hasLayouts(value.type) && value.definition?.op !== "itemSize") return undefined;
    if (typeof value.constant === "object") return this.classAt(value.constant, true, value.type);
    return isConstant(value) ? undefined : this.classAt(value, false, value.type);
  }

  classHeldBy(access: Access): ListClass {
    const place = placeOf(access);
    return place ? this.classAt(place, true, access.type) : this.exposed.root();
  }

  isExposed(listClass: ListClass): boolean {
    return listClass.root() === this.exposed.root();
  }

  genericsOf(fn: IrFunction): readonly ListClass[] {
    return this.generics.get(fn) ?? [];
  }

  private generalize(functions: readonly IrFunction[]): void {
    const endsOfEach = functions.map(({ params, exit }) => this.classesOf([...params, ...exit.values]));
    const ends = endsOfEach.flat();
    // Whatever calls a generic function must be among the `users`, and so must pass it a list or get one.
    const isCopied = functions.every(({ isStdlib }, index) => isStdlib && endsOfEach[index].length > 0);
    if (!isCopied || functions.length > MAX_GENERIC_CYCLE) for (const end of ends) end.isGlobal = true;
    const generics = [...new Set(ends)].filter((end) => !end.isGlobal);
    for (const fn of functions) this.generics.set(fn, generics);
  }

  private classAt(key: object, isGlobal: boolean, type: ValueType): ListClass {
    const known = this.classes.get(key);
    if (known) return known.root();
    const row = isGrid(type) ? type.forms[0].fields[0].type : type;
    const made = new ListClass(isGlobal, isNarrowable(row) ? row : undefined);
    this.classes.set(key, made);
    return made;
  }

  private classesOf(values: readonly Value[]): ListClass[] {
    return values.flatMap((value) => this.classOf(value) ?? []);
  }

  private note(each: Instruction, fn: IrFunction): void {
    resolveArgs(each);
    const { op, args, results, access } = each;
    for (let index = 0; index < args.length; index++) {
      const { definition, type } = args[index];
      this.statics.add(args[index]);
      if (hasLayouts(type)) this.users.add(fn);
      // An item's address that is not used on the spot has become a reference.
      if (definition?.op === "item" && !(access && index === 1)) this.expose(definition.args[0]);
    }
    if (op === "itemSize" || results.some(({ type }) => hasLayouts(type))) this.users.add(fn);
    if (access?.region.initial) {
      this.statics.add(access.region.initial);
      this.hold(access, access.region.initial);
    }
    switch (op) {
      case "br":
      case "loop":
        for (const [index, value] of each.label.values.entries()) this.join(value, args[index]);
        break;
      case "load":
      case "take":
        this.holdIn(args[0], each.access, results[0]);
        break;
      case "store":
        this.holdIn(args.length > 1 ? args[0] : undefined, each.access, args[args.length - 1]);
        break;
      case "construct":
        for (const [index, field] of each.form.fields.entries()) this.hold(field, args[index]);
        break;
      case "unique":
      case "uniqueAt": {
        const [list] = results;
        if (access) this.holdIn(args[0], access, list);
        else this.join(list, args[0]);
        const copy = hasLayouts(list.type) ? list.type.copy : undefined;
        if (copy) this.call(each, copy, [...copy.params.map(() => list), list]);
        break;
      }
      case "own":
      case "update":
      case "opaque":
        this.join(results[0], args[0]);
        break;
      case "primitive":
        if (each.opcode === "select") for (const arg of args) this.join(results[0], arg);
        break;
      case "sized":
        if (isConstant(args[1])) this.expose(args[0]);
        else if (args[1].definition?.op === "itemSize") this.join(args[0], args[1]);
        else throw new Error("a list's item size was parted from its `itemSize`");
        break;
      case "call":
        this.call(each, each.callee, [...args, ...results]);
        break;
      case "callIndirect":
        for (const value of [...args, ...results]) this.expose(value);
    }
  }

  /** `given` has the arguments, and then the results. */
  private call(call: Instruction, callee: IrFunction, given: readonly Value[]): void {
    const generics = this.generics.get(callee);
    const fresh = generics?.map(({ shape }) => new ListClass(false, shape)) ?? [];
    if (fresh.length > 0) this.sites.set(call, { callee, classes: fresh });
    if (!generics) this.cycleCalls.push({ call, callee });
    if (!generics && !this.cycle.has(callee)) this.awaited.add(callee);
    for (const [index, end] of [...callee.params, ...callee.exit.values].entries()) {
      const inner = this.classOf(end);
      if (!inner) continue;
      const position = generics?.indexOf(inner) ?? -1;
      if (generics && position < 0) inner.isGlobal = true;
      this.classOf(given[index])?.unite(fresh[position] ?? inner);
    }
  }

  private holdIn(owner: Value | undefined, access: Access, value: Value): void {
    if (!owner || !isGrid(owner.type) || !isNarrowable(access.type)) {
      this.hold(access, value);
      return;
    }
    this.join(owner, value);
    if (placeOf(access) && this.classOf(owner)) return;
    this.expose(owner);
    this.expose(value);
  }

  private hold(access: Access, value?: Value): void {
    if (!hasLayouts(access.type)) return;
    this.holders.add(access);
    if (value) this.classOf(value)?.unite(this.classHeldBy(access));
  }

  private join(a: Value, b: Value): void {
    const other = this.classOf(b);
    if (other) this.classOf(a)?.unite(other);
  }

  private expose(value: Value): void {
    this.classOf(value)?.unite(this.exposed);
  }
}
