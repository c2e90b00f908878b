// Waits for an edit, by polling. The system's events only bring the next look forward, since they are lost with a
// folder that is deleted, and never come from some network and container mounts.
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { isSameAnswer } from "../../driver/observations.ts";
import { identityOf, unlessFailing } from "../disk.ts";
import type { Change, Inputs } from "./inputs.ts";

const POLL_MS = 200;
const MAX_POLL_MS = 2000;
/** A large project is looked at less often, to keep polling to this share of a core. */
const POLL_SHARE = 0.02;
/** A save is over when nothing has moved for this long. */
const SETTLE_MS = 5;
/** An editor may empty a file, or move it away, before it writes the new text. */
const REFILL_MS = 500;

export class ChangeWatcher {
  private readonly home = process.cwd();

  /** Gives the paths that differ, once they have settled. `inputs` may grow meanwhile. */
  async next(inputs: Inputs): Promise<string[]> {
    for (;;) {
      const started = performance.now();
      // Set before the look, so that no event falls between the two.
      const alarm = new Alarm(inputs.places());
      try {
        const changes = await this.settledChanges(inputs);
        if (changes.length > 0) return distinctPaths(changes);
        const cost = Math.min(performance.now() - started, MAX_POLL_MS * POLL_SHARE);
        // Events are not heeded at once, or a program that writes beside its source would keep this thread busy.
        await sleep(Math.max(cost, SETTLE_MS));
        await alarm.wait(Math.max(cost / POLL_SHARE, POLL_MS));
      } finally {
        alarm.close();
      }
    }
  }

  private async settledChanges(inputs: Inputs): Promise<readonly Change[]> {
    const deadline = performance.now() + REFILL_MS;
    let changes = this.look(inputs);
    for (let last: Change[] = []; changes.length > 0 && performance.now() < deadline; ) {
      if (areSame(changes, last) && !changes.some(isEmptied)) break;
      await sleep(SETTLE_MS);
      [last, changes] = [changes, this.look(inputs)];
    }
    return changes;
  }

  private look(inputs: Inputs): Change[] {
    // A process stays in a folder that was deleted, even when another takes its name.
    const [here, home] = [".", this.home].map((folder) => unlessFailing(() => folderId(folder)));
    if (home !== undefined && home !== here) unlessFailing(() => process.chdir(this.home));
    return inputs.changes();
  }
}

/** One edit shows under each spelling of its path, and in the listing of a folder above it. */
function distinctPaths(changes: readonly Change[]): string[] {
  const paths = [...new Set(changes.map((change) => path.normalize(change.path)))];
  const above = new Set<string>();
  for (let each of paths) {
    while (path.dirname(each) !== each) {
      each = path.dirname(each);
      above.add(each);
    }
  }
  return paths.filter((each) => !above.has(each));
}

function folderId(folder: string): string {
  return identityOf(fs.statSync(folder, { bigint: true }));
}

function areSame(some: readonly Change[], others: readonly Change[]): boolean {
  return some.length === others.length && some.every(({ now }, index) => isSameAnswer(now, others[index].now));
}

function isEmptied({ now }: Change): boolean {
  return now === null || (ArrayBuffer.isView(now) && now.length === 0);
}

/** Rings at the first event in one of some places. */
class Alarm {
  private readonly rung = new AbortController();
  private readonly watchers: fs.FSWatcher[];

  constructor(places: Iterable<string>) {
    const ring = (): void => this.rung.abort();
    this.watchers = [...places].flatMap((place) => unlessFailing(() => fs.watch(place, ring).on("error", ring)) ?? []);
  }

  /** Until it rings, or for this long. */
  wait(milliseconds: number): Promise<void> {
    return sleep(milliseconds, undefined, { signal: this.rung.signal }).catch(() => {});
  }

  close(): void {
    for (const watcher of this.watchers) watcher.close();
  }
}
