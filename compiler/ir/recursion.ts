// IR can nest thousands deep, which is more than the stack of a page's worker can follow. So nothing calls itself for a
// nested body: it uses a walker of walk.ts, or is a generator that yields where it would have called.
//
//   *body(body: Body): Walk {
//     for (const each of body) for (const inner of bodiesOf(each)) yield this.body(inner);
//   }

/** Does nothing until it is given to `runWalk`, or yielded by a walk that is running. */
export interface Walk extends Generator<Walk, void, void> {}

export function runWalk(walk: Walk): void {
  const waiting: Walk[] = [];
  for (let current: Walk | undefined = walk; current; ) {
    const next: IteratorResult<Walk, void> = current.next();
    if (!next.done) waiting.push(current);
    current = next.done ? waiting.pop() : next.value;
  }
}
