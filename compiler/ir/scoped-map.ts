/** A map whose changes can be undone, for facts that hold only in part of a function. */
export class ScopedMap<Key, Item> {
  private readonly items = new Map<Key, Item>();
  private readonly journal: [Key, Item | undefined][] = [];

  get(key: Key): Item | undefined {
    return this.items.get(key);
  }

  set(key: Key, item: Item): void {
    this.journal.push([key, this.items.get(key)]);
    this.items.set(key, item);
  }

  get size(): number {
    return this.items.size;
  }

  keys(): Iterable<Key> {
    return this.items.keys();
  }

  /** Forgets, afterwards, whatever `work` sets. */
  scoped<Result>(work: () => Result): Result {
    const mark = this.journal.length;
    const result = work();
    for (const [key, previous] of this.journal.splice(mark).reverse()) {
      if (previous === undefined) this.items.delete(key);
      else this.items.set(key, previous);
    }
    return result;
  }
}
