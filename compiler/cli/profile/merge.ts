import type { CpuProfile } from "../../../runtime/node/profiler.ts";

/** One profile of several runs, as if they had followed each other without a gap. Their trees share a root. */
export function mergeProfiles([first, ...others]: readonly CpuProfile[]): CpuProfile {
  return others.reduce(append, first);
}

function append(before: CpuProfile, next: CpuProfile): CpuProfile {
  const offset = before.nodes.reduce((highest, { id }) => Math.max(highest, id), 0);
  const [root, ...earlier] = before.nodes;
  const renumber = (id: number): number => (id === next.nodes[0].id ? root.id : id + offset);
  const [nextRoot, ...later] = next.nodes.map((node) => ({
    ...node,
    id: renumber(node.id),
    children: node.children?.map(renumber),
  }));
  // The first delta is the wait for the first sample, which would count as the time of the last one before it.
  const deltas = (next.timeDeltas ?? []).map((delta, index) => (index === 0 ? 0 : delta));
  return {
    nodes: [{ ...root, children: [...(root.children ?? []), ...(nextRoot.children ?? [])] }, ...earlier, ...later],
    startTime: before.startTime,
    endTime: before.endTime + deltas.reduce((sum, delta) => sum + delta, 0),
    samples: [...(before.samples ?? []), ...(next.samples ?? []).map(renumber)],
    timeDeltas: [...(before.timeDeltas ?? []), ...deltas],
  };
}
