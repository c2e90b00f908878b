// Global value numbering (GVN) and load elimination: reuses arithmetic, checks, loads, uniqueness, and calls that only
// read, such as a map's lookup. A store of what is already there is dropped.
//
// Invariant: `known` holds only what has been worked out on every path to this point. Dominance is lexical, so a scoped
// table does that. A check that passed once passes again. A fact about memory has in its key the version of its region,
// and whatever may write the region (effects.ts) makes a new version: on entering a loop for all of its body, and on
// leaving a block for all paths through it.
//
// Before:
//   func f(%a: i64) -> i64 {
//     %x: i64 = checked i64.mul %a, %a, 0
//     store [total+0] %x
//     %y: i64 = checked i64.mul %a, %a, 0
//     %z: i64 = load [total+0]
//     %sum: i64 = i64.add %y, %z
//     br return %sum
//   }
// After gvn:
//   func f(%a: i64) -> i64 {
//     %x: i64 = checked i64.mul %a, %a, 0
//     store [total+0] %x
//     %sum: i64 = i64.add %x, %x
//     br return %sum
//   }

import {
  type Body,
  type Instruction,
  type InstructionOf,
  type IrFunction,
  instruction,
  newValue,
  type Value,
} from "../ir/ir.ts";
import { type Access, isCounted, isTracked, LENGTH_OFFSET, type Region, type Shape } from "../ir/memory.ts";
import { ScopedMap } from "../ir/scoped-map.ts";
import { i32, integerOf, operandsOf, replaceAll, resolved, sameValue } from "../ir/values.ts";
import { bodiesOf, hasBodies, jumpsTo, overwrite, resolveArgs } from "../ir/walk.ts";
import { runSteps, type Walk } from "../support/recursion.ts";
import { EFFECTS, type Effect, type Effects } from "./analysis/effects.ts";
import { Lookups } from "./analysis/lookups.ts";
import { fold } from "./fold.ts";
import type { PassContext } from "./manager/pass.ts";

export function numberValues(fn: IrFunction, context: PassContext): boolean {
  const numbering = new Numbering(context.get(EFFECTS));
  runSteps(numbering.body(fn.body));
  return numbering.hasChanged;
}

/** What facts depend on: a region's contents, the counts of a shape, or anything that a call may read. */
type Subject = Region | Shape | "calls";

/** With more than these, going through them at every call takes too long, and a call forgets them all. */
const MAX_SUBJECTS = 500;
/** Known under this key is a value that stands for the time since all was last forgotten. */
const EPOCH = "epoch";

class Numbering {
  hasChanged = false;
  private readonly known = new ScopedMap<string, readonly Value[]>();
  /** A fact's key holds its subject's version, so that a new version forgets it. */
  private readonly versions = new ScopedMap<Subject, number>();
  /** As `versions`, but making one object unique leaves those that already were as they are. */
  private readonly slotVersions = new ScopedMap<Region, number>();
  private readonly scopes = [this.known, this.versions, this.slotVersions];
  /** For a unique object, the one that it may be a copy of. */
  private readonly originals = new Map<Value, Value>();
  private readonly lookups = new Lookups();
  private readonly ids = new Map<object, number>();
  private lastVersion = 0;

  constructor(private readonly effects: Effects) {}

  *body(body: Body): Walk {
    const out: Body = [];
    for (const scope of this.scopes) scope.enter();
    yield this.sequence(body, out);
    for (const scope of this.scopes) scope.leave();
    overwrite(body, out);
  }

  private *sequence(body: Body, out: Body): Walk {
    for (let each of body) {
      resolveArgs(each);
      if (each.op === "block") {
        // What runs before the first way out moves in front, where the code after the block can see it.
        const { label, body: whole } = each;
        const first = whole.findIndex((inner) => (inner.op === "br" || hasBodies(inner)) && jumpsTo(label, [inner]));
        if (first > 0) {
          this.hasChanged = true;
          yield this.sequence(whole.slice(0, first), out);
          // The function stays whole meanwhile: if it is recursive, its effects may yet be read off it.
          each = instruction({ op: "block", label, body: whole.slice(first) }, [], each.results, each.span);
        }
      }
      if (each.op === "loop") this.forget(this.effects.ofAll(each.body));
      if (hasBodies(each)) for (const inner of bodiesOf(each)) yield this.body(inner);
      if (each.op === "block") this.forget(this.effects.ofAll(each.body));
      this.instruction(each, out);
    }
  }

  private instruction(each: Instruction, out: Body): void {
    const folded = fold(each);
    if (folded && "op" in folded) {
      this.hasChanged = true;
      this.instruction(folded, out);
      return;
    }
    const key = folded ? undefined : this.computationKey(each);
    const same = folded ? [folded] : key === undefined ? this.lookUp(each) : this.resultOf(each, key);
    this.hasChanged ||= same !== undefined || each.op === "take";
    if (same) {
      replaceAll(each.results, same);
      return;
    }
    // Once counts are explicit, taking a value out is only a load.
    const kept =
      each.op === "take" ? instruction({ op: "load", access: each.access }, each.args, each.results, each.span) : each;
    out.push(kept);
    this.learn(kept, key);
  }

  /** An `index` that has passed also answers the same question where that is asked without a panic. */
  private resultOf({ op, opcode, args }: Instruction, key: string): readonly Value[] | undefined {
    const same = this.known.get(key);
    if (same || op !== "primitive") return same;
    if (opcode === "i64.ge_u")
      return this.known.get(`index ${this.keyOf(args)}`)?.[0] === args[0] ? [i32(false)] : same;
    const [length, sign] = (opcode === "i64.add" && operandsOf(args[1], "i64.and")) || [];
    const [index, shift] = (sign && operandsOf(sign, "i64.shr_s")) || [];
    const isFromEitherEnd = index === args[0] && integerOf(shift) === 63n;
    return isFromEitherEnd ? this.known.get(`index ${this.keyOf([index, length])}`) : same;
  }

  private lookUp(each: Instruction): readonly Value[] | undefined {
    switch (each.op) {
      case "unique":
        return this.isUnique(each.args[0]) ? each.args : undefined;
      case "isUnique":
        return this.isUnique(each.args[0]) ? [i32(true)] : undefined;
      case "load":
      case "take":
        return this.contentsOf(each.access, each.args);
      case "store": {
        const [contents] = this.contentsOf(each.access, each.args.slice(0, -1)) ?? [];
        return contents && sameValue(resolved(contents), each.args[each.args.length - 1]) ? [] : undefined;
      }
      case "uniqueAt": {
        const contents = this.contentsOf(each.access, each.args);
        return contents && this.isUnique(contents[0]) ? contents : undefined;
      }
      default:
        return undefined;
    }
  }

  private learn(each: Instruction, key: string | undefined): void {
    const result = each.results[0];
    if (each.op === "unique") this.originals.set(result, each.args[0]);
    if (each.op === "uniqueAt") {
      const [previous] = this.contentsOf(each.access, each.args) ?? [];
      if (previous) this.originals.set(result, previous);
    }
    const written = each.op === "store" && isTracked(each.access.region) ? each.access.region : undefined;
    if (written) this.forgetRegion(written);
    else if (each.op !== "load") this.forget(this.effects.of(each), each.op === "uniqueAt");
    const given = each.op === "index" ? [result ?? each.args[0]] : each.results;
    if (key !== undefined) this.known.set(key, given);
    if (each.op === "index") this.known.set(`index ${this.keyOf([given[0], each.args[1]])}`, given);
    if (each.access && each.op !== "update" && isTracked(each.access.region)) {
      const [contents] = each.op === "store" ? each.args.slice(-1) : each.results;
      const base = each.op === "store" ? each.args.slice(0, -1) : each.args;
      this.known.set(this.loadKey(each.access, base[1]), [contents]);
      if (each.op === "uniqueAt") this.known.set(this.slotKey(each.access, base[1]), [contents]);
    }
    const staysUnique = each.op === "update" && this.isUnique(each.args[0]);
    if (each.op === "unique" || each.op === "uniqueAt" || each.op === "construct" || staysUnique) {
      this.known.set(this.uniqueKey(result), []);
    }
  }

  /** As `forget`, without going through all that is known. */
  private forgetRegion(region: Region): void {
    if (region.kind !== "frozen") this.versions.set(region, ++this.lastVersion);
    this.versions.set("calls", ++this.lastVersion);
    this.slotVersions.set(region, ++this.lastVersion);
  }

  private forget(effect: Effect, onlyCopies = false): void {
    if (effect === 0n) return;
    const { effects } = this;
    if (this.versions.size > MAX_SUBJECTS) {
      this.known.set(EPOCH, [newValue("i32")]);
      return;
    }
    for (const subject of [...this.versions.keys()]) {
      const isStale =
        subject === "calls"
          ? !effects.writesNothing(effect)
          : "forms" in subject
            ? effects.shares(effect, subject)
            : subject.kind !== "frozen" && effects.writes(effect, subject);
      if (isStale) this.versions.set(subject, ++this.lastVersion);
    }
    for (const region of onlyCopies ? [] : [...this.slotVersions.keys()]) {
      if (effects.writes(effect, region)) this.slotVersions.set(region, ++this.lastVersion);
    }
  }

  private contentsOf(access: Access, [, address]: readonly Value[]): readonly Value[] | undefined {
    if (!isTracked(access.region)) return undefined;
    if (access.region.kind !== "frozen") {
      return this.known.get(this.loadKey(access, address)) ?? this.known.get(this.slotKey(access, address));
    }
    for (let object: Value | undefined = address; object; object = this.withSameHeaderWord(object, access)) {
      const { definition } = object;
      if (definition?.op === "update" && definition.access.offset === access.offset)
        return [resolved(definition.args[1])];
      const found = this.known.get(this.loadKey(access, object));
      if (found) return found;
    }
    return undefined;
  }

  /** A copy has its original's length, and a change to one word of a header leaves the others. */
  private withSameHeaderWord(object: Value, { offset }: Access): Value | undefined {
    if (object.definition?.op === "update") return resolved(object.definition.args[0]);
    const isLength = isCounted(object.type) && object.type.kind === "list" && offset === LENGTH_OFFSET;
    return isLength ? this.originals.get(object) : undefined;
  }

  private isUnique(object: Value): boolean {
    return isCounted(object.type) && this.known.get(this.uniqueKey(object)) !== undefined;
  }

  private computationKey(each: Instruction): string | undefined {
    if (each.op === "primitive") return `${each.opcode} ${each.results[0].type} ${this.keyOf(each.args)}`;
    if (each.op === "checked") return `checked ${each.opcode} ${this.keyOf(each.args.slice(0, 2))}`;
    if (each.op === "index") return `index ${this.keyOf(each.args.slice(0, 2))}`;
    if (each.op !== "call" || !this.onlyReads(each)) return undefined;
    const search = this.lookups.searchOf(each);
    if (search) return `lookup ${each.callee.id} ${this.keyOf([search.index, ...search.key])}`;
    return `call ${each.callee.id} ${this.epoch()} ${this.versionOf("calls")} ${this.keyOf(each.args)}`;
  }

  private onlyReads(call: InstructionOf<"call">): boolean {
    const passesOwnership = call.callee.owned.size > 0 || call.results.some(({ type }) => isCounted(type));
    return call.results.length > 0 && !passesOwnership && this.effects.writesNothing(this.effects.of(call));
  }

  private loadKey(access: Access, address: Value | undefined): string {
    return this.memoryKey(this.versionOf(access.region), access, address);
  }

  private slotKey(access: Access, address: Value | undefined): string {
    if (this.slotVersions.get(access.region) === undefined) this.slotVersions.set(access.region, ++this.lastVersion);
    return this.memoryKey(this.slotVersions.get(access.region) ?? 0, access, address);
  }

  private memoryKey(version: number, { region, offset, bytes, type }: Access, address: Value | undefined): string {
    return `load ${region.kind === "frozen" ? "" : this.epoch()} ${version} ${address ? this.keyOf([address]) : ""} ${offset} ${bytes} ${isCounted(type) ? this.idOf(type) : type}`;
  }

  private uniqueKey(object: Value): string {
    return `unique ${this.epoch()} ${isCounted(object.type) && this.versionOf(object.type)} ${this.keyOf([object])}`;
  }

  private epoch(): number {
    return this.known.get(EPOCH)?.[0].id ?? 0;
  }

  private versionOf(subject: Subject): number {
    const version = this.versions.get(subject) ?? ++this.lastVersion;
    if (version === this.lastVersion) this.versions.set(subject, version);
    return version;
  }

  private keyOf(values: readonly Value[]): string {
    let key = "";
    for (let index = 0; index < values.length; index++) {
      const { id, constant } = values[index];
      if (constant === undefined) key += `%${id}`;
      else
        key +=
          typeof constant === "object" ? `&${this.idOf(constant)}` : `#${Object.is(constant, -0) ? "-0" : constant}`;
    }
    return key;
  }

  private idOf(thing: object): number {
    const id = this.ids.get(thing) ?? this.ids.size;
    this.ids.set(thing, id);
    return id;
  }
}
