// The parts of a match's subject, and what is known of them on the way to a decision.
import { cached } from "../../support/memo.ts";
import type { Variant } from "../symbols.ts";
import type { LiteralValue, Part, Pattern } from "../tree.ts";
import { BYTE, partsOf, resolve, type Type } from "../types.ts";
import { builtinOf, ERROR, memberType } from "../typing/shapes.ts";
import { formatLiteral } from "./messages.ts";

export type Fact =
  | { readonly kind: "variant"; readonly variant: Variant }
  | { readonly kind: "literal"; readonly value: LiteralValue }
  | { readonly kind: "length"; readonly length: number; readonly orMore?: boolean };

/** Hands out one object for each part. */
export class Parts {
  readonly subject: Part;
  readonly facts = new Map<Part, Fact | undefined>();
  private readonly children = new Map<Part, Map<string, Part>>();

  constructor(type: Type) {
    this.subject = { kind: "subject", type };
  }

  private child(parent: Part, key: string, make: (type: Type) => Part): Part {
    return cached(
      cached(this.children, parent, () => new Map()),
      key,
      () => make(resolve(parent.type)),
    );
  }

  payload(parent: Part, variant: Variant, index: number): Part {
    return this.child(parent, `${variant.index}.${index}`, (owner) => {
      const type = owner.kind === "named" ? memberType(owner, variant.payload[index].type) : ERROR;
      return { kind: "payload", type, parent, variant, index };
    });
  }

  field(parent: Part, name: "left" | "right"): Part {
    return this.child(parent, name, (owner) => ({
      kind: "field",
      type: partsOf(owner)[name === "left" ? 0 : 1],
      parent,
      name,
    }));
  }

  item(parent: Part, index: number): Part {
    return this.child(parent, `${index}`, (owner) => {
      const type = builtinOf(owner) === "bytes" ? BYTE : partsOf(owner)[0];
      return { kind: "item", type, parent, index };
    });
  }

  rest(parent: Part, from: number): Part {
    return this.child(parent, `${from}..`, (type) => ({ kind: "rest", type, parent, from }));
  }

  /** A pattern for the values that the current facts describe. */
  describe(part: Part = this.subject): string {
    const fact = this.facts.get(part);
    if (fact?.kind === "literal") return formatLiteral(fact.value, part.type);
    if (fact?.kind === "variant") {
      const { name, payload } = fact.variant;
      const inner = payload.map((_, index) => this.describe(this.payload(part, fact.variant, index)));
      return inner.length > 0 ? `${name}(${inner.join(", ")})` : name;
    }
    if (fact) {
      const items = Array.from({ length: fact.length }, (_, index) => this.describe(this.item(part, index)));
      return `[${[...items, ...(fact.orMore ? ["..rest"] : [])].join(", ")}]`;
    }
    if (builtinOf(part.type) !== "tuple") return "_";
    const pair = `(${this.describe(this.field(part, "left"))}, ${this.describe(this.field(part, "right"))})`;
    return pair === "(_, _)" ? "_" : pair;
  }
}

/** As the name of a variant is, by custom. */
export function isCapitalized(name: string): boolean {
  return /^[A-Z]/.test(name);
}

export const ANY: Pattern = { kind: "any" };
