// Recursive types. A deep value is cut into pieces that follow the rest of its message, so neither side's stack limits
// its depth.
import { blame, Mismatch, withStep } from "../mismatch.ts";
import type { Codec, Wire } from "../wire.ts";

const DEEPEST = 100;
/** Any cycle goes deeper than this, and most values do not, so those are spared the search for one. */
const DEPTH_OF_TRUST = 20;

/** Brent's search for a cycle, along the values at which a chain of pieces start. */
interface Trail {
  readonly length: number;
  readonly landmark?: { readonly value: unknown; readonly nesting: number };
}

let depth = 0;
let trail: Trail = { length: 0 };

function cyclic(): Mismatch {
  return new Mismatch("contains itself, which no Mux value can");
}

/** Not an assignment, which for `__proto__` would set the prototype. */
export function defineMember(object: object, key: string, value: unknown): void {
  Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
}

/** `describe` is called on first use, when the codecs that lead back to this one exist. */
export function nestedCodec(nesting: number, describe: () => Codec, makeEmpty = (): object => ({})): Codec {
  let described: Codec | undefined;
  const whole = (): Codec => {
    described ??= describe();
    return described;
  };
  const ancestors = new Set<unknown>();

  function writeHere(wire: Wire, value: unknown): void {
    const isWatched = depth >= DEPTH_OF_TRUST;
    if (isWatched && ancestors.has(value)) throw cyclic();
    if (isWatched) ancestors.add(value);
    depth++;
    try {
      whole().write(wire, value);
    } finally {
      depth--;
      if (isWatched) ancestors.delete(value);
    }
  }

  function postpone(wire: Wire, value: unknown, hole: number): void {
    const { length, landmark } = trail;
    if (landmark?.nesting === nesting && landmark.value === value) throw cyclic();
    const onward = { length: length + 1, landmark: (length & (length + 1)) === 0 ? { value, nesting } : landmark };
    const { subject } = wire;
    wire.postponed.push(() => {
      const outer = { depth, trail };
      const previous = wire.lastPiece;
      wire.lastPiece = wire.at;
      wire.subject = subject;
      for (const word of [previous, hole, nesting]) wire.writeWord(word);
      [depth, trail] = [0, onward];
      try {
        writeHere(wire, value);
      } catch (error) {
        throw blame(withStep(error, "…"), subject);
      } finally {
        ({ depth, trail } = outer);
      }
    });
  }

  return {
    write(wire: Wire, value: unknown): void {
      wire.writeWord(0);
      if (depth < DEEPEST) writeHere(wire, value);
      else postpone(wire, value, wire.at - 4);
    },

    read(wire: Wire): unknown {
      if (wire.readWord() === 0) return whole().read(wire);
      const late = makeEmpty();
      wire.postponed.push(() => {
        for (const [key, member] of Object.entries(whole().read(wire) as object)) defineMember(late, key, member);
      });
      return late;
    },
  };
}
