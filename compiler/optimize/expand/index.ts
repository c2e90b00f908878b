// The last step down: checks, counts and boxes become plain instructions and calls of the allocator.
//
// Invariant: afterwards only arithmetic, loads, stores, calls and control flow remain. Each instruction is replaced by
// its definition, on its own. Counts are now raw memory that regions say nothing about, so no pass that moves or reuses
// a load may follow.
//
// Before:
//   func f(%xs: list, %i: i64, %n: i64) -> list {
//     index %i, %n, 0
//     retain %xs
//     br return %xs
//   }
// After expand:
//   func f(%xs: list, %i: i64, %n: i64) -> list {
//     %outside: i32 = i64.ge_u %i, %n
//     when %outside {
//       call out_of_range 0, %i, %n
//       unreachable
//     }
//     %count: i32 = load [raw+0] %xs, %xs
//     %more: i32 = i32.add %count, 2
//     store [raw+0] %xs, %xs, %more
//     br return %xs
//   }

import { Builder } from "../../ir/builder.ts";
import type { Body, Instruction, InstructionOf, IrModule, Value } from "../../ir/ir.ts";
import { isCounted, type Shape } from "../../ir/memory.ts";
import { i32, i64, isConstant } from "../../ir/values.ts";
import { bodiesOf, overwrite } from "../../ir/walk.ts";
import { CALL_GRAPH, type Frequency, frequencyWithin } from "../analysis/call-graph.ts";
import type { PassContext } from "../manager/pass.ts";
import { expandChecked, expandIndex } from "./checks.ts";
import { Objects } from "./objects.ts";
import { expandTruncation } from "./truncation.ts";

export function expandOperations(module: IrModule, context: PassContext): boolean {
  if (!module.heap) return false;
  const graph = context.get(CALL_GRAPH);
  const isForSpeed = context.options.optimize === "speed";
  const objects = new Objects(module.heap, !isForSpeed);
  for (const fn of module.functions) {
    if (!fn.host) new Expander(objects, isForSpeed).run(fn.body, graph.frequencyOf(fn));
  }
  objects.defineHelpers();
  module.heap = undefined;
  context.prune();
  // What was pinned only to be called from here now has all its calls in sight.
  const exported = new Set(module.exports.values());
  for (const fn of module.functions) fn.pinned &&= exported.has(fn) || Boolean(fn.host ?? fn.stackRole);
  return true;
}

class Expander {
  private readonly code = new Builder();

  constructor(
    private readonly objects: Objects,
    private readonly isForSpeed: boolean,
  ) {}

  /** Outer bodies first, so that whatever an inner one uses has been replaced. */
  run(root: Body, outermost: Frequency): void {
    const pending = [{ body: root, frequency: outermost }];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const { body, frequency } = next;
      const expanded = this.code.rebuild(body, (each) => {
        for (const inner of bodiesOf(each))
          pending.push({ body: inner, frequency: frequencyWithin(each, inner, frequency) });
        const value = this.expand(each, frequency);
        this.reportWrite(each);
        const [result] = each.results;
        if (value && result) result.replacement = this.typed(value, result);
      });
      overwrite(body, expanded);
    }
  }

  private reportWrite(each: Instruction): void {
    if (each.op !== "uniqueAt" && (each.op !== "store" || isConstant(each.args[each.args.length - 1]))) return;
    const [owner] = each.args;
    const hook = each.access.region.kind !== "global" && isCounted(owner.type) && owner.type.hooks?.written;
    if (hook && isCounted(each.access.type)) this.code.call(hook, [owner]);
  }

  /** Later instructions still need the shape of an object that is now a plain address. */
  private typed(value: Value, { type }: Value): Value {
    if (!isCounted(type) || value.type === type) return value;
    return this.code.emit({ op: "primitive", opcode: "i32.add" }, [value, i32(0)], [type])[0];
  }

  /** Gives the value that stands for the result, if the instruction is gone and had one. */
  private expand(each: Instruction, frequency: Frequency): Value | undefined {
    const { code, objects } = this;
    const [first] = each.args;
    const isAccess = each.access !== undefined && first !== undefined && isCounted(first.type);
    if (isAccess) objects.checkAlive(code, first);
    switch (each.op) {
      case "checked":
        return expandChecked(code, each);
      case "index":
        return expandIndex(code, each);
      case "primitive":
        if (each.opcode === "i64.trunc_sat_f64_s" && frequency === "often" && this.isForSpeed)
          return expandTruncation(code, first);
        code.append(each);
        return undefined;
      case "take":
        return code.load(each.access, each.args);
      case "unique":
        return this.unique(first, shapeOf(each.results[0]), () => {});
      case "uniqueAt":
        return this.unique(code.load(each.access, each.args), shapeOf(each.results[0]), (copy) =>
          code.store(each.access, each.args, copy),
        );
      case "isUnique":
        return objects.isUnique(code, first);
      case "update":
        code.store(each.access, [first, first], each.args[1]);
        return first;
      case "construct":
        return this.construct(each);
      case "adopt":
      case "abandon":
        return first;
      case "retain":
        if (!isConstant(first)) objects.retain(code, first);
        return undefined;
      case "release":
        if (each.isShared) objects.releaseShared(code, first);
        else if (!isConstant(first)) objects.release(code, first, shapeOf(first), frequency === "often");
        return undefined;
      case "free":
        objects.free(code, first, i64(each.size));
        return undefined;
      default:
        code.append(each);
        return undefined;
    }
  }

  private unique(object: Value, shape: Shape, keep: (copy: Value) => void): Value {
    const { code, objects } = this;
    const copied = (): Value[] => {
      const copy = objects.unshare(code, object, shape);
      keep(copy);
      return [copy];
    };
    return code.choose(code.not(objects.isUnique(code, object)), [shape], copied, () => [object])[0];
  }

  private construct({ form, args, results }: InstructionOf<"construct">): Value {
    const { code, objects } = this;
    const spare = args[form.fields.length];
    const fresh = (): Value[] => [objects.allocate(code, form.size)];
    const [block] = spare ? code.choose(code.not(spare), ["i32"], fresh, () => [spare]) : fresh();
    objects.fill(code, block, shapeOf(results[0]), form, args);
    return block;
  }
}

function shapeOf({ type }: Value): Shape {
  if (!isCounted(type)) throw new Error("not a counted value");
  return type;
}
