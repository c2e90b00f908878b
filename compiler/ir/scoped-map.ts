/** A map whose changes can be undone, for facts that hold only in part of a function. */
export class ScopedMap<Key, Item> {
  private readonly items = new Map<Key, Item>();
  private readonly journal: [Key, Item | undefined][] = [];
  private readonly marks: number[] = [];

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

  enter(): void {
    this.marks.push(this.journal.length);
  }

  /** Forgets whatever was set since the matching `enter`. */
  leave(): void {
    const { journal } = this;
    const mark = this.marks.pop() ?? 0;
    for (let index = journal.length - 1; index >= mark; index--) {
      const [key, previous] = journal[index];
      if (previous === undefined) this.items.delete(key);
      else this.items.set(key, previous);
    }
    journal.length = mark;
  }
}
