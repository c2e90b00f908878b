// The places in memory whose contents can be followed through the whole program, and what static objects hold at first.
import type { Value } from "../../ir/ir.ts";
import { type Access, HEADER_SIZE, isCounted, isTracked, type Region, TAG_OFFSET } from "../../ir/memory.ts";
import { integerOf, resolved } from "../../ir/values.ts";

/** One field of all the objects of a form, or a global. Nothing if it may be reached in some other way too. */
export function placeOf(access: Access): Access | Region | undefined {
  const { region } = access;
  if (region.kind === "frozen") return access;
  return isTracked(region) && !region.isAddressed ? region : undefined;
}

/** The static objects that code mentions, and those that they hold. */
export class Statics {
  readonly all = new Set<Value>();

  add(value: Value): void {
    if (!isStaticObject(value) || this.all.has(value)) return;
    const pending = [value];
    for (let next = pending.pop(); next; next = pending.pop()) {
      this.all.add(next);
      for (const { value: held } of fieldsOfStatic(next)) {
        if (isStaticObject(held) && !this.all.has(held)) pending.push(held);
      }
    }
  }
}

function isStaticObject({ constant, type }: Value): boolean {
  return typeof constant === "object" && isCounted(type) && type.kind !== "string";
}

/** The fields of a static box, or those of each item of a static list in turn. */
export function fieldsOfStatic({ constant, type }: Value): { access: Access; value: Value }[] {
  if (typeof constant !== "object" || constant.kind !== "data" || !isCounted(type)) return [];
  const tagWord = type.tagged ? constant.words.find(({ offset }) => offset === TAG_OFFSET) : undefined;
  const form = type.forms.find(({ tag }) => !tagWord || BigInt(tag) === integerOf(tagWord.value));
  return constant.words.flatMap(({ offset, value }) => {
    if (!form || (type.kind === "list" && offset < HEADER_SIZE)) return [];
    const within = type.kind === "list" ? (offset - HEADER_SIZE) % form.size : offset;
    const access = form.fields.find((field) => field.offset === within);
    return access ? [{ access, value: resolved(value) }] : [];
  });
}
