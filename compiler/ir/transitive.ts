export interface GraphNode<Key> {
  readonly bits: bigint;
  readonly edges: readonly Key[];
}

interface Visit<Key> {
  readonly key: Key;
  readonly order: number;
  readonly edges: readonly Key[];
  next: number;
  lowest: number;
  bits: bigint;
}

/**
 * For each node of a graph, the union of the bits of all that it reaches. The graph is explored on demand, by Tarjan's
 * algorithm and without recursion, since call chains can be long.
 */
export class TransitiveClosure<Key> {
  private readonly solved = new Map<Key, bigint>();
  private readonly cyclic = new Set<Key>();

  constructor(private readonly describe: (key: Key) => GraphNode<Key>) {}

  bitsOf(key: Key): bigint {
    if (!this.solved.has(key)) this.solve(key);
    return this.solved.get(key) ?? 0n;
  }

  /** As `bitsOf`, but only if that is worked out already. */
  knownBitsOf(key: Key): bigint | undefined {
    return this.solved.get(key);
  }

  reachesItself(key: Key): boolean {
    this.bitsOf(key);
    return this.cyclic.has(key);
  }

  private solve(root: Key): void {
    const open = new Map<Key, Visit<Key>>();
    const unfinished: Visit<Key>[] = [];
    const path: Visit<Key>[] = [];
    const enter = (key: Key): void => {
      const visit = { key, order: open.size, lowest: open.size, next: 0, ...this.describe(key) };
      open.set(key, visit);
      unfinished.push(visit);
      path.push(visit);
    };
    enter(root);
    for (let top = path.at(-1); top; top = path.at(-1)) {
      if (top.next === top.edges.length) {
        path.pop();
        if (top.lowest === top.order) this.finish(unfinished.splice(unfinished.lastIndexOf(top)));
        continue;
      }
      const target = top.edges[top.next];
      const bits = this.solved.get(target);
      const visit = open.get(target);
      if (bits === undefined && !visit) {
        enter(target);
        continue;
      }
      top.next++;
      if (bits !== undefined) top.bits |= bits;
      else if (visit) {
        top.lowest = Math.min(top.lowest, visit.lowest);
        this.cyclic.add(top.key).add(target);
      }
    }
  }

  private finish(component: readonly Visit<Key>[]): void {
    const bits = component.reduce((all, visit) => all | visit.bits, 0n);
    for (const { key } of component) this.solved.set(key, bits);
  }
}
