// The open types of one body. They outlive an attempt at the body, so that a use which needs a type before the
// statement that settles it is understood on the next attempt.
import type { Diagnostics, Wording } from "../../diagnostics/diagnostic.ts";
import type { Span } from "../../diagnostics/source.ts";
import { codes } from "../codes.ts";
import { cached } from "../support.ts";
import { type OpenType, resolve, type Type } from "../types.ts";
import { ERROR, isOpen } from "../typing/shapes.ts";

/** What becomes of an open type that nothing settles: it takes a default, or it is an error. */
export type Fallback = { readonly type: Type } | (Wording & { readonly isLiteral?: boolean });

interface Slot {
  readonly type: OpenType;
  readonly span: Span;
  readonly fallback: Fallback;
}

export class Inference {
  private readonly slots = new Map<object, Slot[]>();
  /** Those that the current attempt has met, in order. */
  private met: Slot[] = [];
  /** Types that the current attempt needed before they were settled. */
  private awaited: OpenType[] = [];

  constructor(private readonly diagnostics: Diagnostics) {}

  /** The same open types for the same node, on every attempt. */
  open(node: { readonly span: Span }, fallbacks: readonly Fallback[]): Type[] {
    const slots = cached(this.slots, node, () => []);
    return fallbacks.map((fallback, index) => {
      slots[index] ??= { type: { kind: "open" }, span: node.span, fallback };
      this.met.push(slots[index]);
      return slots[index].type;
    });
  }

  /** The type, resolved. If it is still open, the error type stands in, and the body will be checked again. */
  known(type: Type): Type {
    const resolved = resolve(type);
    if (resolved.kind !== "open") return resolved;
    this.awaited.push(resolved);
    return ERROR;
  }

  get isStuck(): boolean {
    return this.awaited.length > 0;
  }

  /** Runs a check within which every empty literal must get its type. */
  closingLiterals<T>(check: () => T): T {
    const [from, awaited] = [this.met.length, this.awaited.length];
    const result = check();
    if (this.awaited.length > awaited) return result;
    this.close(
      this.met.slice(from).filter(({ fallback }) => "isLiteral" in fallback),
      false,
    );
    return result;
  }

  /** Prepares another attempt. If the last one settled nothing that it awaited, nothing ever will. */
  retry(hasErrors: boolean): void {
    if (this.awaited.every(isOpen)) {
      const awaited = new Set<Type>(this.awaited.map(resolve));
      this.close(
        [...this.slots.values()].flat().filter(({ type }) => awaited.has(resolve(type))),
        hasErrors,
      );
      for (const type of awaited) settle(type, ERROR);
    }
    this.met = [];
    this.awaited = [];
  }

  finish(hasErrors: boolean): void {
    this.close([...this.slots.values()].flat(), hasErrors);
  }

  /** After an error, an open type may only have lost the code that settled it, so nothing is said of it. */
  private close(slots: readonly Slot[], isSilent: boolean): void {
    for (const { type, fallback } of slots) if ("type" in fallback) settle(type, isSilent ? ERROR : fallback.type);
    const reported = new Set<Span>();
    for (const { type, span, fallback } of slots) {
      if (!settle(type, ERROR) || isSilent || "type" in fallback || reported.has(span)) continue;
      reported.add(span);
      this.diagnostics.error(codes.cannotInfer, span, fallback.message, fallback.help);
    }
  }
}

function settle(type: Type, solution: Type): boolean {
  const resolved = resolve(type);
  if (resolved.kind === "open") resolved.solution = solution;
  return resolved.kind === "open";
}
