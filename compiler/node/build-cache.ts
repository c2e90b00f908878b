// Builds that outlast the process. An entry is a line of JSON, and then the output.
import { stillHold } from "../driver/observations.ts";
import { OverlayProvider } from "../driver/overlay.ts";
import { CacheSlot } from "./cache.ts";
import { disk } from "./disk.ts";
import type { Job, Outcome } from "./job.ts";

const NEWLINE = 10;

function slotOf({ entry: { path, projectRoots, edition }, ...request }: Job): CacheSlot {
  return new CacheSlot([process.cwd(), path, projectRoots, edition, request]);
}

export function storeBuild(job: Job, { output, ...rest }: Outcome): void {
  if (!output) return;
  const observations = rest.observations.map(({ answer, ...asked }) =>
    answer instanceof Uint8Array ? { ...asked, bytes: Buffer.from(answer).toString("latin1") } : { ...asked, answer },
  );
  slotOf(job).write(Buffer.from(`${JSON.stringify({ ...rest, observations })}\n`), output);
}

/** Undefined unless the disk still gives every answer that the build had from it. */
export function recallBuild(job: Job): Outcome | undefined {
  const stored = slotOf(job).read();
  if (!stored) return undefined;
  const split = stored.indexOf(NEWLINE);
  const rest = JSON.parse(stored.toString("utf8", 0, split));
  for (const each of rest.observations) if ("bytes" in each) each.answer = Buffer.from(each.bytes, "latin1");
  const provider = new OverlayProvider(disk, { [job.entry.path]: job.entry.bytes });
  return stillHold(rest.observations, provider) ? { ...rest, output: stored.subarray(split + 1) } : undefined;
}
