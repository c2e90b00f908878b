// Counts and lists in messages.

export function plural(count: number, noun: string): string {
  return `${count === 0 ? "no" : count} ${noun}${count === 1 ? "" : "s"}`;
}

const MAX_LISTED = 8;
export const MAX_COUNTED = 100;

/** "'a', 'b' and 'c'", cut short when there are many. */
export function quoteAll(items: readonly string[], conjunction: "and" | "or" = "and"): string {
  const shown = items.slice(0, MAX_LISTED).map((item) => `'${item}'`);
  const left = items.length > MAX_COUNTED ? "many" : items.length - MAX_LISTED;
  const last = items.length > MAX_LISTED ? `${left} more` : shown.pop();
  return shown.length === 0 ? (last ?? "") : `${shown.join(", ")} ${conjunction} ${last}`;
}

export function countMismatch(name: string, least: number, most: number, given: number): string {
  const wanted = least === most ? plural(most, "argument") : `${least} to ${most} arguments`;
  return `${name} takes ${wanted}, but is given ${given || "none"}`;
}
