// Loop-invariant code motion (LICM). Value semantics makes it legal for a list's length, items pointer and uniqueness,
// which no other name can change.
//
// Invariant: what moves gives the same result in every iteration, because its operands are invariant and the loop does
// not write what it reads; and it is safe where the loop would not have run it, because it cannot trap or read outside
// its object. Making a list unique early costs at most a copy that no one can observe, and lasts if the loop retains
// nothing of that shape.
//
// Before:
//   func f(%xs: list) {
//     loop @next(%i: i32 = 0) {
//       %length: i32 = load [frozen+4] %xs, %xs
//       %over: i32 = i32.ge_u %i, %length
//       when %over { br return }
//       %j: i32 = i32.add %i, 1
//       br @next %j
//     }
//   }
// After licm:
//   func f(%xs: list) {
//     %length: i32 = load [frozen+4] %xs, %xs
//     loop @next(%i: i32 = 0) {
//       %over: i32 = i32.ge_u %i, %length
//       when %over { br return }
//       %j: i32 = i32.add %i, 1
//       br @next %j
//     }
//   }

import { Builder } from "../../ir/builder.ts";
import {
  type Body,
  type Instruction,
  type InstructionOf,
  type IrFunction,
  instruction,
  newValue,
  type Value,
} from "../../ir/ir.ts";
import { type Access, isCounted, isTracked, type ValueType } from "../../ir/memory.ts";
import { mayTrap } from "../../ir/opcodes.ts";
import { resolved, sameValue } from "../../ir/values.ts";
import { hasOperation, resolveArgs, rewriteBody } from "../../ir/walk.ts";
import { EFFECTS, type Effect, type Effects } from "../analysis/effects.ts";
import type { PassContext } from "../manager/pass.ts";
import { Loop } from "./loop.ts";

export function hoistInvariants(fn: IrFunction, context: PassContext): boolean {
  if (!hasOperation(fn.body, "loop")) return false;
  const effects = context.get(EFFECTS);
  // A recursive function's effects must be read off it now, while it is whole.
  effects.ofAll(fn.body);
  let changed = false;
  fn.body = rewriteBody(fn.body, (each, out) => {
    if (each.op === "loop") {
      const before = out.length;
      const hoister = new Hoister(new Loop(each), effects, out);
      hoister.hoistUniqueness(context.options.inlineObserver !== undefined);
      hoister.hoist();
      changed ||= out.length > before;
    }
    out.push(each);
  });
  return changed;
}

/** Ways to move more, for a caller that has another loop to fall back on. */
export interface Guards {
  /** Makes sure, in front of the loop, that an address is that of an item of the list. */
  readonly item: (list: Value, address: Value) => void;
  /** Makes sure that two lists are not one. */
  readonly apart?: (list: Value, other: Value) => void;
  /** Says whether it has put something in front that stands for the instruction. */
  readonly check: (each: Instruction) => boolean;
}

export class Hoister {
  constructor(
    private readonly loop: Loop,
    private readonly effects: Effects,
    private readonly front: Body,
  ) {}

  /** `loop(xs) { ys = unique xs; …; br ys }`  →  `ys = unique xs; loop { … }`, if nothing in the loop shares it. */
  hoistUniqueness(isProfiled: boolean): void {
    const { loop } = this;
    const effect = this.effectOf(loop.repeated);
    const repeated = new Set(loop.repeated);
    for (const [position, value] of loop.values.entries()) {
      const names = this.isUnshared(value.type, effect) ? this.namesOf(value, repeated) : undefined;
      const uniques = new Set([...(names ?? [])].flatMap(({ definition }) => definition ?? []));
      if (!names || uniques.size === 0) continue;
      const unique = newValue(value.type);
      // A profile blames the copy on the first change. For a debugger it happens where the loop starts.
      const { span } = (isProfiled && loop.repeated.find((each) => uniques.has(each))) || loop.instruction;
      this.front.push(instruction({ op: "unique" }, [loop.firstValueOf(value)], [unique], span));
      loop.instruction.args[position] = unique;
      for (const name of names) name.replacement = unique;
      loop.remove(uniques);
    }
  }

  hoist(guards?: Guards): void {
    const { loop } = this;
    for (let again = true; again; ) {
      const effect = this.effectOf(loop.repeated);
      const overwritten = this.effectOf(loop.repeated.filter(({ op }) => op !== "uniqueAt"));
      const moved = new Set<Instruction>();
      for (const each of loop.repeated) {
        resolveArgs(each);
        if (!each.args.every((arg) => loop.isInvariant(arg))) continue;
        const isRepeatable = this.isRepeatable(each, effect, overwritten) || (guards && this.setApart(each, guards));
        if (isRepeatable && canRunEarly(each, guards)) this.front.push(each);
        else if (!guards?.check(each)) continue;
        moved.add(each);
        loop.markInvariant(each.results);
      }
      loop.remove(moved);
      // With a `uniqueAt` gone, its region may no longer be written in the loop. And a list that has moved can
      // be told from another.
      again = [...moved].some(
        ({ op, results }) => op === "uniqueAt" || (guards && isCounted(results[0]?.type ?? "i32")),
      );
    }
  }

  /**
   * For `c[i][j] += …`: a number that the loop stores at a fixed address is also kept in a local, and read from there.
   * The stores stay, for whatever reads it by another name. Gives the accesses that are now carried.
   */
  carryStored(guards: Guards): Access[] {
    const { loop } = this;
    const carried: Access[] = [];
    for (const load of loop.repeated) {
      if (load.op !== "load" || !load.args.every((arg) => loop.isInvariant(arg))) continue;
      const { access, args: base } = load;
      const { region, type, bytes } = access;
      if (!isTracked(region) || bytes !== 8) continue;
      const aliases = new Set(loop.repeated.filter((each) => isSameLocation(each, load)));
      if (![...aliases].some(({ op }) => op === "store")) continue;
      const others = this.effectOf(loop.repeated.filter((each) => !aliases.has(each)));
      if (this.effects.writes(others, region) || !canRunEarly(load, guards)) continue;
      const local: Access = { region: { name: "carried", kind: "local" }, type, offset: 0, bytes };
      const code = new Builder(this.front);
      code.store(local, [], code.load(access, base));
      carried.push(access);
      loop.instruction.body = rewriteBody(loop.instruction.body, (each, out) => {
        if (aliases.has(each) && each.op === "store") new Builder(out).store(local, [], each.args[base.length]);
        out.push(aliases.has(each) && each.op === "load" ? Object.assign(each, { access: local, args: [] }) : each);
      });
    }
    return carried;
  }

  /** Whether it gives the same result on every iteration. */
  private isRepeatable(each: Instruction, effect: Effect, overwritten: Effect): boolean {
    if (each.op === "primitive") return true;
    if (each.op !== "load" && each.op !== "uniqueAt") return false;
    const { region, type } = each.access;
    if (!isTracked(region)) return false;
    if (each.op === "load") return region.kind === "frozen" || !this.effects.writes(effect, region);
    return this.isUnshared(type, effect) && !this.effects.writes(overwritten, region);
  }

  /** For the load of an item, if the loop writes such items only in other lists: guards that they are others. */
  private setApart({ op, access, args: [list] }: Instruction, { apart }: Guards): boolean {
    const { loop, effects } = this;
    if (!apart) return false;
    if (op !== "load" || access.region.kind !== "value" || !isCounted(list.type) || list.type.kind !== "list")
      return false;
    const written = new Set<Value>();
    for (const each of loop.repeated) {
      if (!effects.writes(effects.of(each), access.region)) continue;
      if (each.op !== "store" || each.access.region !== access.region) return false;
      written.add(resolved(each.args[0]));
    }
    if ([...written].some((other) => !loop.isInvariant(other) || isSameList(list, other))) return false;
    // A list that is written has no views, so two lists overlap only if they are one.
    for (const other of written) apart(list, other);
    return true;
  }

  private isUnshared(type: ValueType, effect: Effect): boolean {
    return isCounted(type) && !this.effects.shares(effect, type);
  }

  /** Every name that a loop's object goes by, if it is only ever made unique and passed on. */
  private namesOf(value: Value, repeated: ReadonlySet<Instruction>): Set<Value> | undefined {
    const names = new Set([value]);
    for (const name of names) {
      const { definition } = name;
      const isCopy = definition?.op === "unique" && repeated.has(definition);
      if (isCopy) resolveArgs(definition);
      const sources = isCopy ? definition.args : this.loop.sourcesOf(name);
      if (!sources || (name !== value && this.loop.values.includes(name))) return undefined;
      for (const source of sources) names.add(source);
    }
    return names;
  }

  private effectOf(instructions: readonly Instruction[]): Effect {
    return instructions.reduce((effect, each) => effect | this.effects.of(each), 0n);
  }
}

/** A row has one name where it is read, and another where it is made unique. */
function isSameList(a: Value, b: Value): boolean {
  const [first, second] = [a.definition, b.definition];
  if (!first?.access || first.access.region !== second?.access?.region) return a === b;
  return first.access.offset === second.access.offset && hasSameBase(first.args, second);
}

function hasSameBase(base: readonly Value[], { args }: Instruction): boolean {
  return base.every((arg, index) => sameValue(resolved(arg), resolved(args[index])));
}

function isSameLocation(each: Instruction, { access, args }: InstructionOf<"load">): boolean {
  if (each.op !== "load" && each.op !== "store") return false;
  const { region, offset, type, bytes } = each.access;
  const isSameAccess =
    region === access.region && offset === access.offset && type === access.type && bytes === access.bytes;
  return isSameAccess && hasSameBase(args, each);
}

/** The loop may not have run it at all: a divisor may be zero, a payload another variant's, an item past the end. */
function canRunEarly(each: Instruction, guards: Guards | undefined): boolean {
  if (each.op === "primitive") return !mayTrap(each.opcode, each.args);
  const [owner, address] = each.args;
  if (!owner) return true;
  if (!isCounted(owner.type)) return false;
  if (sameValue(address, owner)) return !owner.type.tagged || owner.type.isFormKnown === true;
  if (owner.type.kind !== "list" || !guards) return false;
  guards.item(owner, address);
  return true;
}
