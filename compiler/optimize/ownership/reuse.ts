// Drop specialisation and reuse, after Perceus. A box that dies just as its parts are taken out usually had no other
// owner. Then the parts need no counting, and the box itself can hold the next one of its size.
//
// Invariant: the spare is a block that nothing else can see, or 0, and every path but a panic hands it to one
// `construct` or frees it. If the box is unique, retaining a part and then destroying the box leaves the part's count
// as it was, so both are left out.
//
// Before:
//   func f(owned %node: Node) -> Node {
//     %next: Node = load [frozen+4] %node, %node
//     retain %next
//     release %node
//     %new: Node = construct #0 %next, 1
//     br return %new
//   }
// After reuse:
//   func f(owned %node: Node) -> Node {
//     %next: Node = load [frozen+4] %node, %node
//     %alone: i32 = isUnique %node
//     %spare: i32 = block @end {
//       when %alone {
//         %box: i32 = abandon %node
//         br @end %box
//       }
//       retain %next
//       release %node
//       br @end 0
//     }
//     %new: Node = construct #0 %next, 1, %spare
//     br return %new
//   }

import { Builder } from "../../ir/builder.ts";
import type { Body, Instruction, IrFunction, Label, Value } from "../../ir/ir.ts";
import { type Access, type Form, isCounted } from "../../ir/memory.ts";
import { i32 } from "../../ir/values.ts";
import { append, bodiesOf, hasBodies, hasOperation, isFailure, overwrite } from "../../ir/walk.ts";
import { runSteps, type Walk } from "../../support/recursion.ts";

export function reuseBoxes(fn: IrFunction): boolean {
  if (!hasOperation(fn.body, "release")) return false;
  let changed = false;
  function* rewrite(body: Body): Walk {
    // Inner bodies first, so that each `construct` goes to the nearest box.
    for (const each of body) if (hasBodies(each)) for (const inner of bodiesOf(each)) yield rewrite(inner);
    const out: Body = [];
    let rest = body;
    for (let index = 0; index < rest.length; index++) {
      const each = rest[index];
      const parts = each.op === "release" ? takenParts(each.args[0], out) : undefined;
      if (!parts) {
        out.push(each);
        continue;
      }
      changed = true;
      const { size } = parts.form;
      const isReused = hasConstruct(rest.slice(index + 1), size);
      const [spare] = dismantle(new Builder(out), each, parts, isReused);
      if (!isReused) continue;
      const later = rest.slice(index + 1);
      yield spend(later, spare, size);
      rest = [...rest.slice(0, index + 1), ...later];
    }
    overwrite(body, out);
  }
  runSteps(rewrite(fn.body));
  return changed;
}

interface Parts {
  readonly form: Form;
  readonly retains: ReadonlyMap<Access, Instruction>;
}

/** Removes from the end of `out` the retains of what was loaded from the box. */
function takenParts(box: Value, out: Body): Parts | undefined {
  const { type } = box;
  if (!isCounted(type) || type.kind !== "box" || type.finalizer) return undefined;
  const retains = new Map<Access, Instruction>();
  for (let last = out.at(-1); last?.op === "retain"; last = out.at(-1)) {
    const load = last.args[0].definition;
    if (load?.op !== "load" || load.args[0] !== box || retains.has(load.access)) break;
    // What else is read through a box is not a field of one of its forms, or may have been replaced since.
    if (load.access.region.kind !== "frozen" && load.access.region.kind !== "value") break;
    retains.set(load.access, last);
    out.pop();
  }
  const [access] = retains.keys();
  const form = type.forms.find(({ fields }) => fields.includes(access));
  return form && { form, retains };
}

function dismantle(code: Builder, release: Instruction, { form, retains }: Parts, isReused: boolean): Value[] {
  const [box] = release.args;
  const whenUnique = (): Value[] => {
    for (const access of form.fields) {
      if (isCounted(access.type) && !retains.has(access)) code.emit({ op: "release" }, [code.field(box, access)]);
    }
    const [block] = code.emit({ op: "abandon" }, [box], ["i32"]);
    if (!isReused) code.emit({ op: "free", size: form.size }, [block]);
    return isReused ? [block] : [];
  };
  const whenShared = (): Value[] => {
    for (const retain of retains.values()) code.append(retain);
    code.emit({ op: "release", isShared: true }, [box]);
    return isReused ? [i32(0)] : [];
  };
  return code.choose(code.emit({ op: "isUnique" }, [box], ["i32"])[0], isReused ? ["i32"] : [], whenUnique, whenShared);
}

function wantsSpare(each: Instruction, size: number): boolean {
  return each.op === "construct" && each.form.size === size && each.args.length === each.form.fields.length;
}

/** A spare box is used once, so it is never carried into a loop. */
function hasConstruct(root: Body, size: number): boolean {
  const pending = [root];
  for (let body = pending.pop(); body; body = pending.pop()) {
    for (const each of body) {
      if (wantsSpare(each, size)) return true;
      if (each.op !== "loop") append(pending, bodiesOf(each));
    }
  }
  return false;
}

/** On every path through a body, hands the spare to a `construct`, or frees it. A jump to an `inner` label keeps it. */
function* spend(body: Body, spare: Value, size: number, inner = new Set<Label>()): Walk {
  if (isFailure(body)) return;
  for (const [index, each] of body.entries()) {
    if (inner.size === 0 && wantsSpare(each, size)) {
      each.args.push(spare);
      return;
    }
    if (each.op === "block" && inner.size === 0 && hasConstruct(each.body, size)) {
      yield spend(each.body, spare, size);
      return;
    }
    if ((each.op === "br" && !inner.has(each.label)) || (each.op === "loop" && inner.size === 0)) {
      const freeing: Body = [];
      const code = new Builder(freeing);
      code.provided(spare, () => code.emit({ op: "free", size }, [spare]));
      body.splice(index, 0, ...freeing);
      return;
    }
    const label = each.op === "block" || each.op === "loop" ? each.label : undefined;
    if (label) inner.add(label);
    for (const nested of bodiesOf(each)) yield spend(nested, spare, size, inner);
    if (label) inner.delete(label);
  }
}
