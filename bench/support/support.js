// What the workloads share: a generator that every language can compute exactly.
export class Random {
  state = 42;

  below(bound) {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) | 0;
    return (this.state >>> 8) % bound;
  }
}
