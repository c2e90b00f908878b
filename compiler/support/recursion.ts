// Recursion that keeps its stack on the heap. A program, and its IR, may nest deeper than the stack of a page's worker
// can follow, so what recurses over them is a generator. `yield*` is then an ordinary call. `apart`, or a plain `yield`
// where no result is wanted, starts again from the bottom of the native stack. Every cycle of calls must have one.
//
//   *body(body: Body): Walk {
//     for (const each of body) for (const inner of bodiesOf(each)) yield this.body(inner);
//   }

/** A computation that gives a `T`. It does nothing until it is run, or delegated to with `yield*`. */
export interface Steps<T> extends Generator<Steps<unknown>, T, unknown> {}

export type Walk = Steps<void>;

export function runSteps<T>(steps: Steps<T>): T {
  const stack: Steps<unknown>[] = [steps];
  let result: unknown;
  while (stack.length > 0) {
    const next = stack[stack.length - 1].next(result);
    result = next.value;
    if (next.done) stack.pop();
    else stack.push(next.value);
  }
  return result as T;
}

export function* apart<T>(steps: Steps<T>): Steps<T> {
  return (yield steps) as T;
}

export function* mapSteps<T, U>(items: readonly T[], each: (item: T, index: number) => Steps<U>): Steps<U[]> {
  const results: U[] = [];
  for (let index = 0; index < items.length; index++) results.push(yield* each(items[index], index));
  return results;
}
