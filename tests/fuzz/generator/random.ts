/** A seeded source of choices (mulberry32). */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = Math.imul(seed + 1, 0x9e3779b1);
  }

  fraction(): number {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 15), this.state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  /** Both ends are included. */
  between(low: number, high: number): number {
    return low + Math.floor(this.fraction() * (high - low + 1));
  }

  pick<T>(items: readonly T[]): T {
    return items[this.between(0, items.length - 1)];
  }

  /** Favours the end of the list. */
  pickLate<T>(items: readonly T[]): T {
    return items[Math.floor(Math.sqrt(this.fraction()) * items.length)];
  }

  several<T>(low: number, high: number, make: (index: number) => T): T[] {
    return Array.from({ length: this.between(low, high) }, (_, index) => make(index));
  }

  /** Tries options, the heavier ones more likely first, until one gives something. */
  attempt<T>(options: readonly Option<T>[]): T | undefined {
    const left = options.filter(([weight]) => weight > 0);
    while (left.length > 0) {
      let rest = this.fraction() * left.reduce((sum, [weight]) => sum + weight, 0);
      const index = left.findIndex(([weight]) => {
        rest -= weight;
        return rest < 0;
      });
      const made = left.splice(index, 1)[0][1]();
      if (made !== undefined) return made;
    }
    return undefined;
  }
}

export type Option<T = string> = readonly [weight: number, make: () => T | undefined];
