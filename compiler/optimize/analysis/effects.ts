// Which regions an instruction may read and write, through calls too.
import type { Instruction, IrFunction, Signature } from "../../ir/ir.ts";
import { ANY, holdsHandle, isCounted, RAW, type Region, type ValueType } from "../../ir/memory.ts";
import { type Node, TransitiveClosure } from "../../ir/transitive.ts";
import { forEachInstruction } from "../../ir/walk.ts";

/** Two bits for each region: read, then written. */
export type Effect = bigint;

const EVERYTHING: Effect = -1n;
/** Stands for the host, and for whatever else makes a call worth making. */
const OUTSIDE: Region = { name: "outside", kind: "raw" };

export class Effects {
  private readonly readBits = new Map<Region, bigint>();
  private readonly handleHolders = new Map<ValueType, boolean>();
  private allWrites = 0n;
  private readonly solver = new TransitiveClosure<IrFunction | Signature>((key) => this.describe(key));

  /** Of the instruction itself, and not of those nested in it. */
  of(each: Instruction): Effect {
    const callee = calleeOf(each);
    return callee ? this.solver.bitsOf(callee) : this.direct(each);
  }

  reads(effect: Effect, region: Region): boolean {
    return (effect & this.aliasesOf(region)) !== 0n;
  }

  writes(effect: Effect, region: Region): boolean {
    return (effect & (this.aliasesOf(region) << 1n)) !== 0n;
  }

  writesNothing(effect: Effect): boolean {
    return effect >= 0n && (effect & this.allWrites) === 0n;
  }

  /** Whether `writer` may change anything that `reader` reads. */
  disturbs(writer: Effect, reader: Effect): boolean {
    if (this.writesNothing(writer)) return false;
    const isUnknown = (bits: Effect): boolean => (bits & (this.readBit(ANY) * 3n)) !== 0n;
    return isUnknown(writer | reader) || (((writer & this.allWrites) >> 1n) & reader) !== 0n;
  }

  private aliasesOf(region: Region): bigint {
    const hasAddress = region.kind !== "global" || region.home !== undefined;
    return this.readBit(region) | (hasAddress ? this.readBit(ANY) : 0n);
  }

  private readBit(region: Region): bigint {
    let bit = this.readBits.get(region);
    if (bit === undefined) {
      bit = 1n << BigInt(2 * this.readBits.size);
      this.readBits.set(region, bit);
      this.allWrites |= bit << 1n;
    }
    return bit;
  }

  private direct(each: Instruction): Effect {
    switch (each.op) {
      case "load":
        return each.access.region.kind === "frozen" ? 0n : this.readBit(each.access.region);
      case "store":
        return this.readBit(each.access.region) << 1n;
      case "take":
      case "uniqueAt":
        return this.readBit(each.access.region) * 3n;
      case "memory":
        return this.readBit(RAW) * 3n;
      case "opaque":
        return this.readBit(OUTSIDE) * 3n;
      case "release":
        return this.runsFinalizer(each.args[0].type) ? this.readBit(OUTSIDE) * 3n : 0n;
      default:
        return 0n;
    }
  }

  private runsFinalizer(type: ValueType): boolean {
    const holds = this.handleHolders.get(type) ?? (isCounted(type) && holdsHandle(type));
    this.handleHolders.set(type, holds);
    return holds;
  }

  private describe(key: IrFunction | Signature): Node<IrFunction | Signature> {
    if ("members" in key) return { bits: 0n, edges: key.members };
    if (key.yields) return { bits: EVERYTHING, edges: [] };
    if (key.host) return { bits: (this.readBit(OUTSIDE) | this.readBit(RAW)) * 3n, edges: [] };
    // Nothing resumes after a panic to see what it wrote, and the library's panics read nothing of the program's.
    if (key.isPanic) return { bits: 0n, edges: [] };
    let bits = 0n;
    const edges = new Set<IrFunction | Signature>();
    forEachInstruction(key.body, (each) => {
      const callee = calleeOf(each);
      if (callee) edges.add(callee);
      else bits |= this.direct(each);
    });
    return { bits, edges: [...edges] };
  }
}

function calleeOf(each: Instruction): IrFunction | Signature | undefined {
  return each.op === "call" ? each.callee : each.op === "callIndirect" ? each.signature : undefined;
}
