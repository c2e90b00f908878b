// Loop rotation: moves a loop's test from its top to its bottom, with a copy in front. An iteration then takes one jump
// and not two, and V8, which hoists only from code that runs before any way out, builds its constants once.
//
// Invariant: the test is one pure comparison, and is made of the same values as before, on entry and at the jump back.
//
// Before:
//   func f(%n: i64) {
//     loop @next(%i: i64 = 0) {
//       %over: i32 = i64.ge_s %i, %n
//       when %over { br return }
//       call print %i
//       %j: i64 = i64.add %i, 1
//       br @next %j
//     }
//   }
// After rotate:
//   func f(%n: i64) {
//     %empty: i32 = i64.ge_s 0, %n
//     when %empty { br return }
//     loop @next(%i: i64 = 0) {
//       call print %i
//       %j: i64 = i64.add %i, 1
//       %more: i32 = i64.lt_s %j, %n
//       when %more { br @next %j }
//       br return
//     }
//   }
import { Builder } from "../../ir/builder.ts";
import { Cloner } from "../../ir/clone.ts";
import { type Body, type InstructionOf, type IrFunction, instruction, newLabel, type Value } from "../../ir/ir.ts";
import { typesOf } from "../../ir/values.ts";
import { append, hasOperation, jumpsTo, rewriteBody, someInstruction } from "../../ir/walk.ts";

export function rotateLoops(fn: IrFunction): boolean {
  if (!hasOperation(fn.body, "loop")) return false;
  let changed = false;
  fn.body = rewriteBody(fn.body, (each, out) => {
    const rotated = each.op === "loop" && !each.isFallback ? rotate(each) : undefined;
    changed ||= rotated !== undefined;
    append(out, rotated ?? [each]);
  });
  return changed;
}

function rotate(loop: InstructionOf<"loop">): Body | undefined {
  const { label } = loop;
  const [comparison, test, ...rest] = loop.body;
  const back = rest.pop();
  if (comparison.op !== "primitive" || test.op !== "when" || test.args[0].definition !== comparison) return undefined;
  if (back?.op !== "br" || back.label !== label || jumpsTo(label, [test, ...rest])) return undefined;
  const [over] = test.args;
  if (someInstruction([...test.body, ...rest, back], (each) => each.op === "loop" || each.args.includes(over)))
    return undefined;

  const done = newLabel(typesOf(label.values));
  const overAt = (values: readonly Value[], out: Body): Value => {
    const cloner = new Cloner().bind(label.values, values);
    out.push(cloner.instruction(comparison));
    return cloner.value(over);
  };
  const jump = (target: typeof label, values: readonly Value[]) =>
    instruction({ op: "br", label: target }, [...values]);
  const front: Body = [];
  const isEmpty = overAt(loop.args, front);
  front.push(instruction({ op: "when", body: [jump(done, loop.args)] }, [isEmpty]), loop);
  const goesOn = new Builder(rest).not(overAt(back.args, rest));
  loop.body = [...rest, instruction({ op: "when", body: [back] }, [goesOn]), jump(done, back.args)];
  const exit = new Cloner().bind(label.values, done.values).body(test.body);
  return [instruction({ op: "block", label: done, body: front }, [], done.values), ...exit];
}
