/** Waits for the work, but not past a time on `performance.now()`'s clock, which may be infinite. */
export async function endsBy(deadline: number, work: Promise<unknown>): Promise<boolean> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<false>((resolve) => {
    if (Number.isFinite(deadline)) timer = setTimeout(resolve, Math.max(0, deadline - performance.now()), false);
  });
  return Promise.race([work.then(() => true), late]).finally(() => clearTimeout(timer));
}
