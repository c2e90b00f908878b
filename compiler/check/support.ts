/** Computes a value on first use. */
export function lazy<T>(compute: () => T): () => T {
  let cell: { value: T } | undefined;
  return () => {
    cell ??= { value: compute() };
    return cell.value;
  };
}

/** The map's value for a key, which is made on first use. */
export function cached<K, V>(map: Map<K, V>, key: K, make: () => V): V {
  const known = map.get(key);
  if (known !== undefined || map.has(key)) return known as V;
  const made = make();
  map.set(key, made);
  return made;
}

export function isCapitalized(name: string): boolean {
  return /^[A-Z]/.test(name);
}

export function plural(count: number, noun: string): string {
  return `${count === 0 ? "no" : count} ${noun}${count === 1 ? "" : "s"}`;
}

const MAX_LISTED = 8;
export const MAX_COUNTED = 100;

/** "'a', 'b' and 'c'", cut short when there are many. */
export function quoteAll(items: readonly string[], conjunction: "and" | "or" = "and"): string {
  const shown = items.slice(0, MAX_LISTED).map((item) => `'${item}'`);
  const left = items.length > MAX_COUNTED ? "many" : items.length - MAX_LISTED;
  const last = items.length > MAX_LISTED ? `${left} more` : shown.pop();
  return shown.length === 0 ? (last ?? "") : `${shown.join(", ")} ${conjunction} ${last}`;
}
