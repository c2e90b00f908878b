// Takes a value out of its place, changes it and puts it back. What comes in between often looks at the place, leaves,
// or moves the index, any of which must stop the compiler from emptying the place early.
import { expression } from "./expressions.ts";
import { literal } from "./literals.ts";
import { libraryChange } from "./methods.ts";
import { findPlace, index, key, type Place } from "./places.ts";
import type { Scope } from "./scope.ts";
import { braced, guardedLeave, show, statement, update } from "./statements.ts";
import { BOOL, INT, type Type } from "./types.ts";

export function putBack(scope: Scope): string | undefined {
  const { random } = scope;
  const place = findPlace(scope, (type) => type !== INT && type.kind !== "reference", "write", 0);
  if (!place) return undefined;
  const inner = scope.inner();
  const { type, text, receiver } = place;
  if ((type.kind !== "list" && type.kind !== "map") || random.chance(0.2)) {
    const [name, lines] = changeAndStore(inner, place, type, (copy) => `${text} = ${copy}`);
    return braced([`auto ${name} = ${text}`, ...lines]);
  }
  const keyType = type.kind === "map" ? type.key : INT;
  const first = type.kind === "map" ? key(scope, keyType, 0) : index(scope, 0);
  const variable = inner.declare(keyType);
  const spellings = [first, variable, variable, `pass(${variable})`];
  if (type.kind === "list") spellings.push(`${receiver}.size() - 1`, `(${variable} + 4) % 3`);
  const at = random.pick(spellings);
  const to = random.chance(0.8) ? at : random.pick(spellings);
  const usesPut = type.kind === "map" && random.chance(0.5);
  const fallback = literal(scope, type.item, 0);
  const condition = expression(scope, BOOL, 1);
  const [name, lines] = changeAndStore(inner, place, type.item, (copy) => {
    if (type.kind === "map" && random.chance(0.15)) return `${receiver}.remove(${to})`;
    const store = usesPut ? `${receiver}.put(${to}, ${copy})` : `${receiver}[${to}] = ${copy}`;
    return random.chance(0.25) ? `${receiver}[${random.pick(spellings)}] = ${fallback}\n${store}` : store;
  });
  const get = `${receiver}.get(${at})`;
  const read = random.pick([
    `${receiver}[${at}]`,
    type.kind === "map" ? `${receiver}.get_or(${at}, ${fallback})` : `${get}.value_or(${fallback})`,
    `if ${condition} { ${receiver}[${at}] } else { ${fallback} }`,
    `match ${get} { some(found) { found } none { ${fallback} } }`,
  ]);
  const taking = random.chance(0.25)
    ? [`match ${get} ${braced([`some(${name}) ${braced(lines)}`, "none {}"])}`]
    : [`${type.item.name} ${name} = ${read}`, ...lines];
  return braced([`${keyType.name} ${variable} = ${first}`, ...taking, show(place)]);
}

function changeAndStore(scope: Scope, whole: Place, type: Type, store: (name: string) => string): [string, string[]] {
  const { random } = scope;
  const name = scope.declare(type);
  const onCopy = (make: () => string | undefined) => (): string | undefined => {
    scope.around.style.lastRoot = scope.variables.find((variable) => variable.name === name);
    return make();
  };
  const step = (): string =>
    random.attempt([
      [2, () => `${name} = pass(${name})`],
      [3, onCopy(() => libraryChange(scope, 0))],
      [2, onCopy(() => update(scope, 1))],
      [4, onCopy(() => statement(scope))],
      [1, () => show(whole)],
      [1, () => guardedLeave(scope)],
    ]) ?? "";
  const between = random.several(1, 3, step);
  if (random.chance(0.7)) return [name, [...between, store(name)]];
  const otherwise = random.chance(0.5) ? ` else ${braced([store(`pass(${name})`)])}` : "";
  return [name, [...between, `if ${expression(scope, BOOL, 1)} ${braced([store(name)])}${otherwise}`]];
}
