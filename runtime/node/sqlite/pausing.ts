// The library cannot interrupt a statement. So a query that may have to be stopped is rewritten to call a function for
// each row that it looks at, and that function is where it pauses.
import type { Outline } from "./outline.ts";

export const CHECKPOINT = "mux_checkpoint";
/** What may follow the place of a WHERE clause. */
const AFTER_WHERE = ["GROUP", "HAVING", "WINDOW", "ORDER", "LIMIT", "UNION", "EXCEPT", "INTERSECT"];

/** The query, with the call in the WHERE clause of each SELECT. Undefined for any other statement. */
export function withCheckpoints({ sql, tokens, verb }: Outline): string | undefined {
  if (verb?.text !== "SELECT") return undefined;
  /** The depths of the SELECTs that have no call yet. */
  const open: number[] = [];
  let text = "";
  let done = 0;
  const insert = (at: number, addition: string): void => {
    text += `${sql.slice(done, at)} ${addition} `;
    done = at;
    open.pop();
  };
  for (const { text: word, start, end, depth } of tokens) {
    const innermost = open.at(-1) ?? Number.NEGATIVE_INFINITY;
    if (word === "SELECT") open.push(depth);
    else if (depth === innermost && word === "WHERE") insert(end, `${CHECKPOINT}() AND`);
    else if (depth < innermost || (depth === innermost && AFTER_WHERE.includes(word)))
      insert(start, `WHERE ${CHECKPOINT}()`);
  }
  const { end } = tokens[tokens.length - 1];
  if (open.length > 0) insert(end, `WHERE ${CHECKPOINT}()`);
  return text + sql.slice(done, end);
}
