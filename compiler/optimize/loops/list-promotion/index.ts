// List promotion: a list that a loop pushes to or pops from keeps its length in a local, is tested for uniqueness
// once, and grows outside the loop. lists.ts finds such lists, and room.ts says where to test for room and how much to
// ask for.
//
// Invariant: in the loop the header is stale, and nothing sees it, since the list is neither shared nor handed to a
// call. Every way out writes it back first. An iteration tests for all the room that it may need before its first
// effect, so it can be started again once the list has grown. A shared list counts as having no room.
//
// Before:
//   func f(owned %first: list) -> list {
//     loop @next(%xs: list = %first) {
//       %length: i32 = load [frozen+4] %xs, %xs
//       %empty: i32 = i32.eqz %length
//       when %empty { br return %xs }
//       %own: list = unique %xs
//       %less: i32 = i32.sub %length, 1
//       %rest: list = update [frozen+4] %own, %less
//       br @next %rest
//     }
//   }
// After list-promotion:
//   func f(owned %first: list) -> list {
//     %xs: list = unique %first
//     %all: i32 = load [frozen+4] %xs, %xs
//     loop @next(%length: i32 = %all) {
//       %empty: i32 = i32.eqz %length
//       when %empty {
//         %rest: list = update [frozen+4] %xs, %length
//         br return %rest
//       }
//       %less: i32 = i32.sub %length, 1
//       br @next %less
//     }
//   }
import { Builder } from "../../../ir/builder.ts";
import { Cloner } from "../../../ir/clone.ts";
import {
  type Body,
  type Instruction,
  type InstructionOf,
  type IrFunction,
  instruction,
  type Label,
  newLabel,
  type Value,
} from "../../../ir/ir.ts";
import { type Access, BLOCK_SIZE_OFFSET, headerWord, ITEMS, LENGTH } from "../../../ir/memory.ts";
import { promoteLocals } from "../../../ir/promote.ts";
import { i32, i64, typesOf } from "../../../ir/values.ts";
import { bodiesOf, hasOperation, overwrite, rewriteBody, sizeOf, someInstruction } from "../../../ir/walk.ts";
import type { PassContext } from "../../manager/pass.ts";
import { Loop } from "../loop.ts";
import { type ResizedList, resizedLists } from "./lists.ts";
import { forecastFor, placeTests } from "./room.ts";

const MAX_LOOP_SIZE = 3000;

export function promoteLists(fn: IrFunction, context: PassContext): boolean {
  // A profile blames each copy on the line that makes it.
  if (context.options.inlineObserver || !hasOperation(fn.body, "update")) return false;
  let changed = false;
  fn.body = rewriteBody(fn.body, (each, out) => {
    const loop = each.op === "loop" && isCandidate(each) ? new Loop(each) : undefined;
    const lists = loop ? resizedLists(loop) : [];
    if (loop && lists.length > 0) new Promoter(loop, lists).emit(out);
    else out.push(each);
    changed ||= lists.length > 0;
  });
  if (changed) promoteLocals(fn);
  return changed;
}

function isCandidate({ label, body }: InstructionOf<"loop">): boolean {
  const hasList = label.values.some(({ type }) => typeof type !== "string" && type.kind === "list");
  return hasList && sizeOf(body) <= MAX_LOOP_SIZE;
}

interface Promoted extends ResizedList {
  /** Its one name in the loop. */
  readonly list: Value;
  /** By their offsets, the locals that stand for the words of its header. */
  readonly locals: ReadonlyMap<number, Access>;
  /** Where its room ends. */
  readonly end: Value;
}

class Promoter {
  private readonly retry: Label;
  /** Given which list is full, the site and count to make room with, and the values with which the iteration began. */
  private readonly full: Label;
  private readonly head: Body = [];
  private readonly lists: Promoted[];

  constructor(
    private readonly loop: Loop,
    lists: readonly ResizedList[],
  ) {
    this.retry = newLabel(typesOf(loop.values));
    this.full = newLabel(["i32", "i64", "i64", ...typesOf(loop.values)]);
    this.lists = lists.map((each) => this.open(each));
  }

  emit(out: Body): void {
    const { loop, lists, retry, full } = this;
    const { args: first, span } = loop.instruction;
    for (const { position, copies } of lists) {
      const front = Object.assign(new Builder(out), { span });
      // An empty list is a constant, whose type may be wider than the layout that the loop has.
      if (copies.size > 0)
        [first[position]] = front.emit({ op: "unique" }, [first[position]], [loop.values[position].type]);
    }
    const growth = this.growth();
    this.rewriteLoop();
    loop.instruction.args = [...retry.values];
    const running = instruction({ op: "block", label: full, body: [loop.instruction] }, [], full.values);
    const body = [...this.head, running, ...growth];
    out.push(instruction({ op: "loop", label: retry, body, isFallback: true }, first, [], span));
  }

  private open(resized: ResizedList): Promoted {
    const code = new Builder(this.head);
    const list = this.retry.values[resized.position];
    const locals = new Map<number, Access>();
    for (const word of resized.words) {
      const local: Access = { ...word, region: { name: "header", kind: "local" } };
      code.store(local, [], code.field(list, word));
      locals.set(word.offset, local);
    }
    const end = code.primitive("i32.add", code.field(list, headerWord(BLOCK_SIZE_OFFSET)), list);
    if (resized.copies.size > 0) return { ...resized, list, locals, end };
    const [isUnique] = code.emit({ op: "isUnique" }, [list], ["i32"]);
    return { ...resized, list, locals, end: code.primitive("select", end, code.field(list, ITEMS), isUnique) };
  }

  private rewriteLoop(): void {
    const { loop, lists } = this;
    const tests = placeTests(loop, lists);
    const pending = [loop.instruction.body];
    for (let body = pending.pop(); body; body = pending.pop()) {
      const out: Body = [];
      const exit = loop.exitAtEndOf(body);
      for (const each of body.slice(0, body.length - exit.length)) {
        for (const list of lists) this.testRoom(list, tests.get(each) ?? [], out);
        if (lists.some((list) => this.replace(each, list, new Builder(out)))) continue;
        out.push(each);
        for (const inner of bodiesOf(each)) {
          if (each.op === "block" || each.op === "loop" || !loop.isExit(inner)) pending.push(inner);
          else overwrite(inner, this.withHeaders(inner));
        }
      }
      overwrite(body, [...out, ...this.withHeaders(exit)]);
    }
    for (const { names, list } of lists) for (const name of names) name.replacement = list;
  }

  /** Says whether the instruction is done with. */
  private replace(each: Instruction, { names, locals, reservations, copies }: Promoted, code: Builder): boolean {
    if (reservations.has(each) || copies.has(each)) return true;
    const isHeader = each.op === "update" || (each.op === "load" && names.has(each.args[1]));
    const local = isHeader && names.has(each.args[0]) ? locals.get(each.access.offset) : undefined;
    if (!local) return false;
    if (each.op === "update") code.store(local, [], each.args[1]);
    else code.append(Object.assign(each, { access: local, args: [] }));
    return true;
  }

  private testRoom(promoted: Promoted, ahead: readonly Instruction[], out: Body): void {
    const { list, locals, end, itemSize, position, reservations } = promoted;
    const wanted = ahead.flatMap((each) => reservations.get(each) ?? []);
    if (wanted.length === 0) return;
    const code = new Builder(out);
    const count = wanted.reduce((sum, each) => sum + each.count, 0);
    const [length, items] = [LENGTH, ITEMS].map((word) => {
      const local = locals.get(word.offset);
      return local ? code.load(local, []) : code.field(list, word);
    });
    const capacity = code.primitive("i32.div_u", code.primitive("i32.sub", end, items), i32(itemSize));
    const isFull = code.primitive("i32.ge_u", code.primitive("i32.add", length, i32(count - 1)), capacity);
    const [site] = wanted[0].call.args;
    code.when(isFull, () => code.jump(this.full, [i32(position), site, i64(count), ...this.loop.values]));
  }

  /** A way out of the loop, which first brings up to date the lists that it uses. */
  private withHeaders(exit: Body): Body {
    const out: Body = [];
    const cloner = new Cloner();
    for (const list of this.lists) {
      if (!someInstruction(exit, ({ args }) => args.some((arg) => list.names.has(arg)))) continue;
      const whole = writeBack(new Builder(out), list);
      for (const name of list.names) cloner.values.set(name, whole);
    }
    return out.length === 0 ? exit : [...out, ...cloner.body(exit)];
  }

  /** Makes room in the list that is full, and starts the iteration again. */
  private growth(): Body {
    const code = Object.assign(new Builder(), { span: this.loop.instruction.span });
    const [which, site, needed, ...values] = this.full.values;
    const growing = this.lists.filter(({ reservations }) => reservations.size > 0);
    return code.nested(() => {
      for (const list of this.lists) values[list.position] = writeBack(code, list);
      const cases = growing.map((list) => ({
        key: BigInt(list.position),
        build: (): never => {
          const [{ call }] = list.reservations.values();
          const count = forecastFor(this.loop, list)(code, needed, values);
          const [grown] = code.call(call.callee, [site, values[list.position], count, ...call.args.slice(3)]);
          return code.jump(this.retry, values.with(list.position, grown));
        },
      }));
      return code.switch(which, cases);
    });
  }
}

function writeBack(code: Builder, { list, words, locals }: Promoted): Value {
  let whole = list;
  for (const access of words) {
    const local = locals.get(access.offset);
    if (local) [whole] = code.emit({ op: "update", access }, [whole, code.load(local, [])], [list.type]);
  }
  return whole;
}
