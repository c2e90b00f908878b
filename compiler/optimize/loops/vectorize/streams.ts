// The runs of items that a vector loop goes through: a pointer for each, and whether they may overlap.
import type { Builder } from "../../../ir/builder.ts";
import type { Cloner } from "../../../ir/clone.ts";
import type { Value } from "../../../ir/ir.ts";
import { i32 } from "../../../ir/values.ts";
import { termsKeyOf } from "../affine.ts";
import type { ItemAccess, Plan } from "./plan.ts";

export interface Streams {
  /** Where each starts. */
  readonly pointers: readonly Value[];
  /** In bytes for each item. */
  readonly strides: readonly number[];
  readonly places: ReadonlyMap<ItemAccess, { readonly pointer: number; readonly offset: number }>;
}

const MAX_OFFSET = 1 << 20;

/** Accesses that are a constant apart, as in a stencil, share the pointer of the lowest. */
export function pointersOf({ addresses }: Plan, start: Cloner): Streams {
  const leaders: { key: string; constant: number; each: ItemAccess }[] = [];
  const places = new Map<ItemAccess, { pointer: number; offset: number }>();
  for (const [each, address] of [...addresses].sort(([, a], [, b]) => a.constant - b.constant)) {
    const [key, { constant }] = [termsKeyOf(address), address];
    let pointer = leaders.findIndex((leader) => leader.key === key && constant - leader.constant < MAX_OFFSET);
    if (pointer < 0) pointer = leaders.push({ key, constant, each }) - 1;
    places.set(each, { pointer, offset: each.access.offset + constant - leaders[pointer].constant });
  }
  const pointers = leaders.map(({ each }) => start.value(each.args[1]));
  return { pointers, strides: leaders.map(({ each }) => each.access.bytes), places };
}

/** Conditions under which one lane would read or overwrite what another writes. Nothing if that is certain, or may be. */
export function clashesOf(code: Builder, plan: Plan, start: Cloner, count: number): Value[] | undefined {
  const clashes = new Map<string, Value>();
  const accesses = [...plan.addresses.keys()];
  for (const store of accesses.filter(({ op }) => op === "store")) {
    for (const other of [...accesses, ...plan.uniform]) {
      if (other === store || other.access?.region !== store.access.region) continue;
      const [owner, address] = other.args;
      if (owner !== store.args[0]) {
        // A list that is written has no views, so two lists overlap only if they are one.
        clashes.set(`${[owner.id, store.args[0].id].sort()}`, code.primitive("i32.eq", owner, store.args[0]));
        continue;
      }
      const [ours, theirs] = [store, other].map((each) => plan.addresses.get(each as ItemAccess));
      if (!ours || !theirs) return undefined;
      const span = count * store.access.bytes;
      if (termsKeyOf(ours) === termsKeyOf(theirs)) {
        const apart = Math.abs((ours.constant - theirs.constant) | 0);
        if (apart > 0 && apart < span) return undefined;
        continue;
      }
      const distance = code.primitive("i32.sub", start.value(store.args[1]), start.value(address));
      const isNear = code.primitive("i32.lt_u", code.primitive("i32.add", distance, i32(span - 1)), i32(2 * span - 1));
      clashes.set(`${[address.id, store.args[1].id].sort()}`, isNear);
    }
  }
  return [...clashes.values()];
}
