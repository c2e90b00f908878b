/** Computes a value on first use. */
export function lazy<T>(compute: () => T): () => T {
  let cell: { value: T } | undefined;
  return () => {
    cell ??= { value: compute() };
    return cell.value;
  };
}

/** A `Map` or a `WeakMap`. */
type Store<K, V> = Pick<Map<K, V>, "get" | "has"> & { set(key: K, value: V): unknown };

/** The map's value for a key, which is made on first use. */
export function cached<K, V>(map: Store<K, V>, key: K, make: () => V): V {
  const known = map.get(key);
  if (known !== undefined || map.has(key)) return known as V;
  const made = make();
  map.set(key, made);
  return made;
}
