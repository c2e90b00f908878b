// The open types of one body. They outlive an attempt at the body, so that a use which needs a type before the
// statement that settles it is understood on the next attempt.
import type { Diagnostics, Wording } from "../../diagnostics/diagnostic.ts";
import type { Span } from "../../diagnostics/source.ts";
import { cached } from "../../support/memo.ts";
import type { Steps } from "../../support/recursion.ts";
import { codes } from "../codes.ts";
import { checkLimits, TYPE_TOO_LARGE } from "../limits.ts";
import { type OpenType, resolve, type Type } from "../types.ts";
import { ERROR, isLargerThan, isOpen } from "../typing/shapes.ts";

/** What becomes of an open type that nothing settles: it takes a default, or it is an error. */
export type Fallback = { readonly type: Type } | (Wording & { readonly isLiteral?: boolean });

interface Slot {
  readonly type: OpenType;
  readonly span: Span;
  readonly fallback: Fallback;
  /** Whether only its own statement could have settled it, and that has no error. */
  isIsolated?: boolean;
}

export class Inference {
  private readonly slots = new Map<object, Slot[]>();
  /** Those that the current attempt has met, in order. */
  private met: Slot[] = [];
  /** Types that the current attempt needed before they were settled. */
  private awaited: OpenType[] = [];

  /** Counts the errors that the current attempt has reported or run into. */
  faults = 0;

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

  /** Once an attempt is stuck, the error type may be only a stand-in. */
  noteErrorType(): void {
    if (!this.isStuck) this.faults++;
  }

  /** Whether later code may yet settle a type. */
  get hasOpenTypes(): boolean {
    return this.met.some(({ type }) => isOpen(type));
  }

  get isStuck(): boolean {
    return this.awaited.length > 0;
  }

  /** Checks a statement. One that declares an `auto` variable hands its open types on to later ones. */
  *statement<T>(sharesTypes: boolean, check: Steps<T>): Steps<T> {
    const from = this.met.length;
    const { faults } = this;
    const result = yield* check;
    for (let at = from; at < this.met.length; at++) this.met[at].isIsolated ??= !sharesTypes && this.faults === faults;
    return result;
  }

  /** Runs a check within which every empty literal must get its type. */
  *closingLiterals<T>(check: Steps<T>): Steps<T> {
    const [from, awaited, faults] = [this.met.length, this.awaited.length, this.faults];
    const result = yield* check;
    if (this.awaited.length > awaited) return result;
    this.close(
      this.met.slice(from).filter(({ fallback }) => "isLiteral" in fallback),
      this.faults > faults,
    );
    return result;
  }

  /** Gives a function that opens again whatever has been settled since. */
  checkpoint(): () => void {
    const open = this.met.map(({ type }) => type).filter(({ solution }) => !solution);
    return () => {
      for (const type of open) type.solution = undefined;
    };
  }

  /** Prepares another attempt. If the last one settled nothing that it awaited, nothing ever will. */
  retry(): void {
    if (this.awaited.every(isOpen)) {
      const awaited = new Set<Type>(this.awaited.map(resolve));
      this.close(
        [...this.slots.values()].flat().filter(({ type }) => awaited.has(resolve(type))),
        this.faults > 0,
      );
      for (const type of awaited) settle(type, ERROR);
    }
    for (const slot of this.met) slot.isIsolated = undefined;
    this.faults = 0;
    this.met = [];
    this.awaited = [];
  }

  finish(): void {
    const slots = [...this.slots.values()].flat();
    this.close(slots, this.faults > 0);
    // A type may have grown through later statements, after its expression was measured.
    const oversized = slots.filter(({ type }) => isLargerThan(type, checkLimits.typeSize));
    for (const { type } of oversized) type.solution = ERROR;
    if (oversized.length === 0 || this.faults > 0) return;
    this.diagnostics.error(codes.typeTooLarge, oversized[0].span, TYPE_TOO_LARGE.message, TYPE_TOO_LARGE.help);
  }

  /** After an error, an open type may only have lost the code that settled it, so nothing is said of it. */
  private close(slots: readonly Slot[], hasFaults: boolean): void {
    const isSilent = ({ isIsolated }: Slot): boolean => hasFaults && !isIsolated;
    for (const slot of slots) if (isSilent(slot)) settle(slot.type, ERROR);
    for (const { type, fallback } of slots) if ("type" in fallback) settle(type, fallback.type);
    const reported = new Set<Span>();
    for (const { type, span, fallback } of slots) {
      if (!settle(type, ERROR) || "type" in fallback || reported.has(span)) continue;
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
