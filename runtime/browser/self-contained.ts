import type { Performer } from "./job.ts";
import { perform } from "./perform-with-imports.ts";

/**
 * The build moves `perform`, with all that it imports, into the body of this function. Its text is then the source of
 * a worker, which needs no second file, and so nothing from a bundler or a server; and the same copy of the code serves
 * a page that forbids workers.
 */
export function createPerformer(): Performer {
  return perform;
}
