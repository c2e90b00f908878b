import type { Type } from "../../check/types.ts";
import { enumOf } from "../../check/typing/shapes.ts";
import { type Completion, Rank } from "./item.ts";

/** An arm for each pattern that a match misses, and one item that writes them all. */
export function missingArms(type: Type, missing: readonly string[], indent: string): Completion[] {
  const patterns = missing.map((pattern) => withPayloadNames(type, pattern));
  const arms = patterns.map((label): Completion => {
    return { label, kind: "arm", rank: Rank.expected, text: `${label} {  }`, caret: label.length + 3 };
  });
  if (arms.length < 2) return arms;
  const text = patterns.map((pattern) => `${pattern} { }`).join(`\n${indent}`);
  return [
    ...arms,
    { label: "all missing arms", kind: "arm", rank: Rank.local, declaration: patterns.join(", "), text },
  ];
}

/** `Circle(_)` becomes `Circle(radius)`. */
function withPayloadNames(type: Type, pattern: string): string {
  const [, name] = /^(\w+)\(_(?:, _)*\)$/.exec(pattern) ?? [];
  const payload = enumOf(type)?.variant(name)?.payload;
  return payload ? `${name}(${payload.map((part) => part.name ?? "_").join(", ")})` : pattern;
}
