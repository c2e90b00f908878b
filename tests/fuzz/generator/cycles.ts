// Statements that make a variable hold itself, or two hold each other, through closures and references.
import { construct, literal } from "./literals.ts";
import { findPlace } from "./places.ts";
import type { Scope, Variable } from "./scope.ts";
import { braced, declaration, statements } from "./statements.ts";
import { functionOf, INT, listOf, mapOf, optionalOf, partsOf, type Type, tupleOf } from "./types.ts";

export const HOOK = functionOf([], INT);

function canTie(type: Type, seen = new Set<Type>()): boolean {
  if (type.kind === "function" || type.kind === "reference") return true;
  if (seen.has(type)) return false;
  seen.add(type);
  return (type.kind === "dyn" ? type.classes : partsOf(type)).some((part) => canTie(part, seen));
}

/** A value whose closures capture one of `targets`, and whose references name one where the types allow. */
function holding(scope: Scope, type: Type, targets: readonly Variable[], depth: number): string {
  const { random, around } = scope;
  if (type.kind === "function") {
    const mention = `auto ${around.style.freshName()} = ${random.pick(targets).name}`;
    return literal(scope, type, depth).replace("{", `{\n${mention}`);
  }
  const named = type.kind === "reference" && random.pick(targets.filter((each) => each.type === type.item));
  if (named && !named.isFixed && named.name !== "self") return `(&${named.name})`;
  return construct(scope, type, depth, (part) => holding(scope, part, targets, depth - 1));
}

/** Stores in some place a value that holds the place's own variable, or one of `others`. */
export function tie(scope: Scope, others: readonly Variable[] = []): string {
  const place = findPlace(scope, (type) => canTie(type), "write", 0);
  const root = scope.around.style.lastRoot;
  return place && root ? `${place.text} = ${holding(scope, place.type, [root, ...others], 1)}` : "";
}

function holderType(scope: Scope): Type {
  const { random, around } = scope;
  const known = random.pick(around.style.types.filter((type) => canTie(type)));
  if (known && random.chance(0.8)) return known;
  return random.pick([HOOK, HOOK, listOf(HOOK), optionalOf(HOOK), mapOf(INT, HOOK), tupleOf(listOf(INT), HOOK)]);
}

/** A loop that makes cycles, works on them and drops them, so that some are collected while others are in use. */
export function tangle(scope: Scope): string {
  const { random } = scope;
  const inner = scope.inner({ isInLoop: true });
  const counter = inner.declare(INT, { isFixed: true, isSmall: true });
  const lines = random.several(1, 2, () => {
    const type = holderType(scope);
    return declaration(inner, type, literal(inner, type, 0));
  });
  const own = inner.variables.slice(-lines.length);
  const work = random.several(1, 2, () => [tie(inner, own), ...statements(inner, 0, 2)]);
  return `for ${counter} in range(0, keep(2)) ${braced([...lines, ...work.flat()])}`;
}
