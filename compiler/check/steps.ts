// Recursion that keeps its stack on the heap. A program may nest deeper than a small native stack can follow, so the
// functions that recurse over it are generators. `yield*` is then an ordinary call, and `apart` is a call that starts
// again from the bottom of the native stack. Every cycle of calls passes through an `apart`.
//
// Declare generators at the top level or as methods: V8 gives each generator closure a prototype of its own, which is slow.

/** A computation that gives a `T`. It does nothing until it is run, or delegated to with `yield*`. */
export interface Steps<T> extends Generator<Steps<unknown>, T, unknown> {}

export function run<T>(steps: Steps<T>): T {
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
