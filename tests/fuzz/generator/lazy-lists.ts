// Reads the list of a map's or a set's items in the ways for which it is not built, while the table may change.
import { expression } from "./expressions.ts";
import { findPlace, key } from "./places.ts";
import type { Scope } from "./scope.ts";
import { braced, statements } from "./statements.ts";
import { isEquatable, type Type, tupleOf } from "./types.ts";

export function lazyList(scope: Scope): string | undefined {
  const { random } = scope;
  const place = findPlace(scope, ({ kind }) => kind === "map" || kind === "set", "write", 0);
  if (place?.type.kind !== "map" && place?.type.kind !== "set") return undefined;
  const { type, receiver } = place;
  const keyType = type.kind === "map" ? type.key : type.item;
  const [method, item] = random.pick<[string, Type]>(
    type.kind === "map"
      ? [
          ["get_keys", type.key],
          ["get_values", type.item],
          ["get_pairs", tupleOf(type.key, type.item)],
        ]
      : [["to_list", type.item]],
  );
  const made = `${receiver}.${method}()`;
  const name = random.chance(0.5) ? scope.around.style.freshName() : undefined;
  const list = name ?? made;
  const inner = scope.inner();
  const walk = (): string => {
    const body = inner.inner({ isInLoop: true });
    return `for ${body.declare(item)} in ${list} ${braced(statements(body, 1, 2))}`;
  };
  const step = (): string =>
    random.attempt([
      [2, walk],
      [2, () => `if ${list}.size() > 0 ${braced([`show(${list}[${random.pick([0, -1])}])`])}`],
      [1, () => `show(${list}.get(${random.between(0, 2)}))`],
      [isEquatable(item) ? 1 : 0, () => `show(${list}.index_of(${expression(inner, item, 0)}))`],
      [isEquatable(item) ? 1 : 0, () => `show(${list}.contains(${expression(inner, item, 0)}))`],
      [2, () => `${receiver}.remove(${key(inner, keyType, 0)})`],
    ]) ?? "";
  return braced([...(name ? [`auto ${name} = ${made}`] : []), ...random.several(1, 3, step)]);
}
