// Faults in what is made of ranges, and in the removal of stores.
import type { Instruction, Value } from "../../../compiler/ir/ir.ts";
import { isGrid } from "../../../compiler/ir/memory.ts";
import { isConstant } from "../../../compiler/ir/values.ts";
import { grids } from "../generator/grids.ts";
import { LOOP_SHAPES } from "../generator/loops.ts";
import { overwrites, rotations, smallValues } from "../generator/small-values.ts";
import { after, inProgramAfter, type PlantedFault, swapping } from "./sabotage.ts";

function isNarrowLoad({ op, access }: Instruction): boolean {
  return op === "load" && access.type === "i64" && access.bytes < 8 && access.region.kind === "value";
}

const lastStores = new WeakMap<Value, Instruction>();

export const RANGE_FAULTS: readonly PlantedFault[] = [
  {
    of: "narrow-lists",
    fault: "a narrow item that is loaded with the wrong sign",
    shape: smallValues,
    programs: 6,
    sabotage: after("item-layouts", (each) => {
      if (isNarrowLoad(each)) Object.assign(each, { access: { ...each.access, signed: !each.access?.signed } });
    }),
  },
  {
    of: "narrow-lists",
    fault: "a grid's row that is read as if it were another grid's",
    shape: grids,
    programs: 6,
    sabotage: after("item-layouts", (each) => {
      if (isNarrowLoad(each) && isGrid(each.args[0].definition?.args[0]?.type ?? "i32"))
        Object.assign(each, { access: { ...each.access, bytes: 1 } });
    }),
  },
  {
    of: "program-ranges",
    fault: "a range that leaves out all that was stored",
    shape: smallValues,
    programs: 6,
    sabotage: after("item-layouts", ({ op, results }) => {
      if (op === "load" && results[0].range) results[0].range = { min: 0n, max: 0n };
    }),
  },
  {
    of: "narrow-rotates",
    fault: "a rotation the wrong way",
    shape: rotations,
    programs: 6,
    sabotage: after("check-elimination", swapping("i32.rotl", "i32.rotr")),
  },
  {
    of: "power-divisions",
    fault: "a shift the wrong way",
    shape: LOOP_SHAPES.powersOfTwo,
    programs: 8,
    sabotage: inProgramAfter("check-elimination", (each) => {
      if (each.opcode === "i64.shr_u" && !isConstant(each.args[1])) each.opcode = "i64.shl";
    }),
  },
  {
    of: "dead-stores",
    fault: "the later of two stores, taken for the dead one",
    shape: overwrites,
    programs: 6,
    sabotage: after("dead-stores", (each) => {
      const { op, access, args } = each;
      if (op !== "store" || access.region.kind !== "value" || access.type !== "i64") return;
      const earlier = lastStores.get(args[1]);
      if (earlier?.access === access) args[2] = earlier.args[2];
      lastStores.set(args[1], each);
    }),
  },
];
