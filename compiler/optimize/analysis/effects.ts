// Mod/ref analysis: which regions an instruction may read and write, through calls too.
//
// Invariant: an effect is an upper bound. A function's is the union over all that it can reach, and one that lets other
// threads run may do anything. Regions never overlap, except as `aliasesOf` says. Value semantics gives more: a callee
// changes only objects that it owns, so no call writes the items or fields of an object that its caller holds, but for a
// list that it is lent. Here the call makes `a` stale, and not `b`.
//
// Before:
//   func set() {
//     store [a+0] 1
//     br return
//   }
//   func f(%x: i64) -> i64, i64 {
//     store [a+0] %x
//     store [b+0] %x
//     call set
//     %a: i64 = load [a+0]
//     %b: i64 = load [b+0]
//     br return %a, %b
//   }
// After gvn:
//   func set() {
//     store [a+0] 1
//     br return
//   }
//   func f(%x: i64) -> i64, i64 {
//     store [a+0] %x
//     store [b+0] %x
//     call set
//     %a: i64 = load [a+0]
//     br return %a, %x
//   }

import type { Body, Instruction, InstructionOf, IrFunction, Signature } from "../../ir/ir.ts";
import { ANY, holdsHandle, isCounted, RAW, type Region, type Shape, type ValueType } from "../../ir/memory.ts";
import { type GraphNode, TransitiveClosure } from "../../ir/transitive.ts";
import { forEachInstruction } from "../../ir/walk.ts";
import type { Analysis } from "../manager/pass.ts";

/** Two bits for each region: read, then written. A shape counts as a region, which a `retain` writes. */
export type Effect = bigint;

const EVERYTHING: Effect = -1n;
/** Stands for the host, and for whatever else makes a call worth making. */
const OUTSIDE: Region = { name: "outside", kind: "raw" };
/** The items of all of this function's own lists. */
const ITEMS: Region = { name: "items", kind: "value" };

export const EFFECTS: Analysis<Effects> = {
  name: "effects",
  compute: () => new Effects(),
  findStale: (cached, { functions }) => cached.findUnderstated(functions),
};

export class Effects {
  private readonly readBits = new Map<Region | Shape, bigint>();
  private readonly handleHolders = new Map<ValueType, boolean>();
  private regionWrites = 0n;
  private readonly solver = new TransitiveClosure<IrFunction | Signature>((key) => this.describe(key));

  /** Of the instruction itself, and not of those nested in it. */
  of(each: Instruction): Effect {
    const callee = calleeOf(each);
    if (!callee) return this.direct(each);
    const effect = this.solver.bitsOf(callee);
    return each.op === "call" && isRawHelper(each) && this.writes(effect, RAW) ? effect | this.writeBit(ITEMS) : effect;
  }

  ofAll(body: Body): Effect {
    let effect = 0n;
    forEachInstruction(body, (each) => {
      effect |= this.of(each);
    });
    return effect;
  }

  reads(effect: Effect, region: Region): boolean {
    return (effect & this.aliasesOf(region)) !== 0n;
  }

  writes(effect: Effect, region: Region): boolean {
    return (effect & (this.aliasesOf(region) << 1n)) !== 0n;
  }

  /** Whether an object of this shape that was unique may have gained an owner. */
  shares(effect: Effect, shape: Shape): boolean {
    return (effect & this.writeBit(shape)) !== 0n;
  }

  writesNothing(effect: Effect): boolean {
    return effect >= 0n && (effect & this.regionWrites) === 0n;
  }

  /** A function that may do more than was worked out for it. */
  findUnderstated(functions: readonly IrFunction[]): IrFunction | undefined {
    const fresh = new TransitiveClosure<IrFunction | Signature>((key) => this.describe(key));
    return functions.find((fn) => {
      const known = this.solver.knownBitsOf(fn);
      return known !== undefined && (fresh.bitsOf(fn) & ~known) !== 0n;
    });
  }

  private aliasesOf(region: Region): bigint {
    const hasAddress = region.kind !== "global" || region.home !== undefined;
    const others = (hasAddress ? this.readBit(ANY) : 0n) | (region.kind === "value" ? this.readBit(ITEMS) : 0n);
    return this.readBit(region) | others;
  }

  private readBit(region: Region | Shape): bigint {
    let bit = this.readBits.get(region);
    if (bit === undefined) {
      bit = 1n << BigInt(2 * this.readBits.size);
      this.readBits.set(region, bit);
      if (!("forms" in region)) this.regionWrites |= bit << 1n;
    }
    return bit;
  }

  private writeBit(region: Region | Shape): bigint {
    return this.readBit(region) << 1n;
  }

  private direct(each: Instruction): Effect {
    switch (each.op) {
      case "load":
        return each.access.region.kind === "frozen" ? 0n : this.readBit(each.access.region);
      case "store":
        return this.writeBit(each.access.region) | (each.access.region === RAW ? this.writeBit(ITEMS) : 0n);
      case "take":
      case "uniqueAt":
        return this.readBit(each.access.region) * 3n;
      case "memory":
        return (this.readBit(RAW) * 3n) | this.writeBit(ITEMS);
      case "opaque":
        return this.writeBit(OUTSIDE);
      case "retain": {
        const { type } = each.args[0];
        return isCounted(type) ? this.writeBit(type) : 0n;
      }
      case "release":
        return this.runsFinalizer(each.args[0].type) ? this.writeBit(OUTSIDE) : 0n;
      default:
        return 0n;
    }
  }

  private runsFinalizer(type: ValueType): boolean {
    const holds = this.handleHolders.get(type) ?? holdsHandle(type);
    this.handleHolders.set(type, holds);
    return holds;
  }

  private describe(key: IrFunction | Signature): GraphNode<IrFunction | Signature> {
    if ("members" in key) return { bits: 0n, edges: key.members };
    if (key.yields) return { bits: EVERYTHING, edges: [] };
    if (key.host) return { bits: this.writeBit(OUTSIDE) | (this.readBit(RAW) * 3n), edges: [] };
    // Nothing resumes after a panic to see what it wrote, and the stdlib's panics read nothing of the program's.
    if (key.isPanic) return { bits: 0n, edges: [] };
    let bits = 0n;
    for (const region of key.writesLent ?? []) bits |= this.writeBit(region);
    const edges = new Set<IrFunction | Signature>();
    forEachInstruction(key.body, (each) => {
      const callee = calleeOf(each);
      if (callee) edges.add(callee);
      // A callee changes only objects that it owns, so its caller's items and fields are safe from it.
      else if (each.access?.region.kind === "value") bits |= each.op === "load" ? 0n : this.writeBit(OUTSIDE);
      else bits |= this.direct(each) & ~this.writeBit(ITEMS);
    });
    return { bits, edges: [...edges] };
  }
}

function calleeOf(each: Instruction): IrFunction | Signature | undefined {
  return each.op === "call" ? each.callee : each.op === "callIndirect" ? each.signature : undefined;
}

/** The one kind of callee that may write its caller's items: it is given their address, and no object. */
function isRawHelper({ callee, args }: InstructionOf<"call">): boolean {
  return (callee.isStdlib === true || callee.host !== undefined) && !args.some(({ type }) => isCounted(type));
}
