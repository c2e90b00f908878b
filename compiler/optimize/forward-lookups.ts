// Partial redundancy elimination for a map's lookups. After `if !m.contains(k) { m[k] = [] }` the place of `k` is known
// on each path: the first lookup found it, or the insertion made it the last. So `m[k]` need not search again.
// Nor need `m[k] = v` be ready to insert, where `k` has been found.
//
// Invariant: `places` holds, for an index under one name, only what is true on every path to this point, and
// analysis/lookups.ts says why it stays true. A block's result inherits a key that every jump to it knows. The value that
// carries the place across is added only once a lookup asks for it.
//
// Before:
//   func find(%entries: list, %index: list, %key: i64) -> i64 { br return %key }
//   func insert(%entries: list, %index: list, %miss: i64) -> list, list { br return %index, %entries }
//   func f(%entries: list, %index: list, %key: i64) -> i64 {
//     %first: i64 = call find %entries, %index, %key
//     %missed: i32 = i64.lt_s %first, 0
//     %e: list, %i: list = block @known {
//       when %missed {
//         %more: list, %wider: list = call insert %entries, %index, %first
//         br @known %more, %wider
//       }
//       br @known %entries, %index
//     }
//     %second: i64 = call find %e, %i, %key
//     br return %second
//   }
// After forward-lookups:
//   func find(%entries: list, %index: list, %key: i64) -> i64 { br return %key }
//   func insert(%entries: list, %index: list, %miss: i64) -> list, list { br return %index, %entries }
//   func f(%entries: list, %index: list, %key: i64) -> i64 {
//     %first: i64 = call find %entries, %index, %key
//     %missed: i32 = i64.lt_s %first, 0
//     when %missed {
//       %more: list, %wider: list = call insert %entries, %index, %first
//       %length: i32 = load [frozen+4] %more, %more
//       %count: i64 = i64.extend_i32_u %length
//       %last: i64 = i64.sub %count, 1
//       br return %last
//     }
//     br return %first
//   }
import {
  type Body,
  type Instruction,
  type IrFunction,
  instruction,
  type Label,
  newValue,
  type Value,
} from "../ir/ir.ts";
import { isCounted, LENGTH } from "../ir/memory.ts";
import { ScopedMap } from "../ir/scoped-map.ts";
import { i32, i64, integerOf, operandsOf, resolved, sameValue } from "../ir/values.ts";
import { bodiesOf, resolveArgs, rewriteBody, someInstruction } from "../ir/walk.ts";
import { lazy } from "../support/memo.ts";
import { runSteps, type Walk } from "../support/recursion.ts";
import { Lookups } from "./analysis/lookups.ts";

/** A place is worked out by recursion over the joins that it crosses, so those must be few. */
const MAX_JOINS = 8;
/** For one index. It keeps a long run of lookups from taking quadratic time. */
const MAX_KEYS = 8;

interface Known {
  readonly key: readonly Value[];
  readonly joins: number;
  readonly place: () => Value;
}

export function forwardLookups(fn: IrFunction): boolean {
  if (!someInstruction(fn.body, ({ callee }) => callee?.inserts === true)) return false;
  const forwarder = new Forwarder();
  runSteps(forwarder.body(fn.body));
  const { answered, added } = forwarder;
  if (answered.size === 0) return forwarder.hasDecided;
  fn.body = rewriteBody(fn.body, (each, out) => {
    if (!answered.has(each)) out.push(each, ...(added.get(each) ?? []));
  });
  return true;
}

class Forwarder {
  readonly answered = new Set<Instruction>();
  /** What is to follow an insertion. */
  readonly added = new Map<Instruction, Body>();
  hasDecided = false;
  private readonly lookups = new Lookups();
  private readonly places = new ScopedMap<Value, readonly Known[]>();
  /** Whether a lookup is known to have found its key. */
  private readonly hits = new ScopedMap<Value, boolean>();
  /** The key whose lookup gave each value. */
  private readonly keys = new Map<Value, readonly Value[]>();
  /** Each jump to a block's end, with what it knows of each of its arguments. */
  private readonly arrivals = new Map<Label, { jump: Instruction; known: (readonly Known[] | undefined)[] }[]>();

  *body(body: Body): Walk {
    this.places.enter();
    this.hits.enter();
    for (const each of body) {
      resolveArgs(each);
      if (each.op === "block") this.arrivals.set(each.label, []);
      const test = each.op === "when" ? this.openTest(each) : undefined;
      if (test) this.hits.set(test.place, test.isForHit);
      for (const inner of bodiesOf(each)) yield this.body(inner);
      if (test) this.hits.set(test.place, !test.isForHit);
      if (each.op === "block") this.join(each, each.label);
      else if (each.op === "br")
        this.arrivals.get(each.label)?.push({ jump: each, known: each.args.map((arg) => this.places.get(arg)) });
      else if (each.callee?.inserts) this.insertion(each);
      else this.lookup(each);
    }
    this.hits.leave();
    this.places.leave();
  }

  /** The test of a lookup that a `when` makes. One whose outcome is known is decided instead. */
  private openTest({ args }: Instruction): { place: Value; isForHit: boolean } | undefined {
    const hit = operandsOf(args[0], "i64.ge_s");
    const [place, zero] = (hit ?? operandsOf(args[0], "i64.lt_s") ?? []).map(resolved);
    if (!this.keys.has(place) || integerOf(zero) !== 0n) return undefined;
    const [isHit, isForHit] = [this.hits.get(place), hit !== undefined];
    if (isHit === undefined) return { place, isForHit };
    args[0] = i32(isHit === isForHit);
    this.hasDecided = true;
    return undefined;
  }

  private lookup(each: Instruction): void {
    const search = this.lookups.searchOf(each);
    const [result] = each.results;
    if (!search || !result) return;
    const known = withKey(this.places.get(search.index), search.key);
    if (known) {
      result.replacement = known.place();
      this.answered.add(each);
    } else this.learn(search.index, { key: search.key, joins: 0, place: () => result });
    this.keys.set(result.replacement ?? result, search.key);
  }

  private insertion(each: Instruction): void {
    const key = this.keys.get(each.args[each.args.length - 1]);
    const [entries, index] = each.results.filter(({ type }) => isCounted(type));
    if (!key || !index) return;
    const last = (): Value => {
      const [length, count, place] = [newValue("i32"), newValue("i64"), newValue("i64")];
      this.added.set(each, [
        instruction({ op: "load", access: LENGTH }, [entries, entries], [length], each.span),
        instruction({ op: "primitive", opcode: "i64.extend_i32_u" }, [length], [count], each.span),
        instruction({ op: "primitive", opcode: "i64.sub" }, [count, i64(1)], [place], each.span),
      ]);
      return place;
    };
    this.learn(index, { key, joins: 0, place: lazy(last) });
  }

  private join(block: Instruction, label: Label): void {
    const arrivals = this.arrivals.get(label) ?? [];
    for (const [position, index] of label.values.entries()) {
      for (const { key } of arrivals[0]?.known[position] ?? []) {
        const sources = arrivals.flatMap(({ known }) => withKey(known[position], key) ?? []);
        const joins = 1 + sources.reduce((most, source) => Math.max(most, source.joins), 0);
        if (sources.length < arrivals.length || joins > MAX_JOINS) continue;
        const carried = (): Value => {
          const place = newValue("i64");
          for (const [at, { jump }] of arrivals.entries()) jump.args = [...jump.args, sources[at].place()];
          label.values = block.results = [...label.values, place];
          return place;
        };
        this.learn(index, { key, joins, place: lazy(carried) });
      }
    }
  }

  private learn(index: Value, known: Known): void {
    this.places.set(index, [known, ...(this.places.get(index) ?? []).slice(0, MAX_KEYS - 1)]);
  }
}

function withKey(all: readonly Known[] | undefined, key: readonly Value[]): Known | undefined {
  return all?.find((known) => known.key.every((part, at) => sameValue(part, key[at])));
}
