// Faults in the loop passes and their rules.
import { isCounted } from "../../../compiler/ir/memory.ts";
import { i32, integerOf, resolved } from "../../../compiler/ir/values.ts";
import { MAX_TERMS } from "../../../compiler/optimize/loops/versioning/assumptions.ts";
import { LOOP_SHAPES } from "../generator/loops.ts";
import { inProgramAfter, inUnrolledCopies, type PlantedFault, replacingAfter, swapping } from "./sabotage.ts";

export const LOOP_FAULTS: readonly PlantedFault[] = [
  {
    of: "list-promotion",
    fault: "a length that is not written back",
    shape: LOOP_SHAPES.growingLists,
    sabotage: replacingAfter("list-promotion", ({ op, args, results }) => {
      if (op !== "update" || args[1].definition) return undefined;
      results[0].replacement = args[0];
      return [];
    }),
  },
  {
    of: "vectorize",
    fault: "high lanes that are taken for low ones",
    shape: LOOP_SHAPES.vectorLoops,
    programs: 12,
    sabotage: inProgramAfter("vectorize", (each) => {
      if (each.opcode?.includes("_high")) each.opcode = each.opcode.replace(/(extract|extend)_high/, "$1_low");
    }),
  },
  {
    of: "vectorize",
    fault: "lanes that keep their worst term, and not their best",
    shape: LOOP_SHAPES.vectorLoops,
    programs: 12,
    sabotage: inProgramAfter("vectorize", swapping("i32x4.max_u", "i32x4.min_u")),
  },
  {
    of: "if-conversion",
    fault: "a sum that is made on the wrong side",
    shape: LOOP_SHAPES.choices,
    programs: 12,
    sabotage: inProgramAfter("if-conversion", (each) => {
      if (each.opcode === "select" && each.args[1].constant === 0n) each.args = [1, 0, 2].map((at) => each.args[at]);
    }),
  },
  {
    of: "rotate",
    fault: "one iteration too many",
    shape: LOOP_SHAPES.choices,
    sabotage: inProgramAfter("rotate", swapping("i64.lt_s", "i64.le_s")),
  },
  {
    of: "unroll-and-jam",
    fault: "copies that all read the first one's column",
    shape: LOOP_SHAPES.columnWalks,
    programs: 8,
    sabotage: inProgramAfter("unroll-and-jam", (each) => {
      if (each.access?.region.kind === "value") Object.assign(each, { access: { ...each.access, offset: 0 } });
    }),
  },
  {
    of: "unroll-searches",
    fault: "later copies that subtract where they should add",
    shape: LOOP_SHAPES.shortSearches,
    sabotage: inUnrolledCopies(swapping("i64.add", "i64.sub")),
  },
  {
    of: "unroll-tables",
    fault: "later copies that subtract where they should add",
    shape: LOOP_SHAPES.weightedSums,
    sabotage: inUnrolledCopies(swapping("i64.add", "i64.sub")),
  },
  {
    of: "bounded-sums",
    fault: "a first total that is not tested",
    shape: LOOP_SHAPES.boundedSums,
    programs: 8,
    sabotage: inProgramAfter("loop-versioning", ({ body = [] }) => {
      const trips = body.findIndex(({ opcode, args }) => opcode === "i64.ge_u" && integerOf(args[1]) === MAX_TERMS);
      const total = body.slice(trips + 2).find(({ op }) => op === "when");
      if (trips >= 0 && total) total.args = [i32(false)];
    }),
  },
  {
    of: "lists-apart",
    fault: "two rows that are taken never to be one",
    shape: LOOP_SHAPES.rowsApart,
    sabotage: inProgramAfter("loop-versioning", ({ opcode, args, results }) => {
      if (opcode === "i32.eq" && args.every((arg) => isCounted(resolved(arg).type))) results[0].replacement = i32(0);
    }),
  },
];
