// From samples of the stack to the time of each of the user's functions.
import type { CpuProfile } from "../../../runtime/node/profiler.ts";
import type { SourceLocation } from "../../diagnostics/source.ts";
import type { ProfiledFunction } from "../../driver/profile/attribution.ts";

type Node = CpuProfile["nodes"][number];
export type CallFrame = Node["callFrame"];

/** Times are in microseconds. */
export interface Share {
  readonly name: string;
  readonly place: SourceLocation;
  readonly inlined: Set<string>;
  /** While it was the innermost of the user's functions: in its own code, the stdlib or the host. */
  self: number;
  /** While it was on the stack at all. */
  total: number;
  /** The part of `self` that went to each stdlib function that it called. */
  readonly stdlib: Map<string, number>;
}

export interface Shares {
  /** Largest `self` first. */
  readonly shares: readonly Share[];
  readonly samples: number;
  readonly microseconds: number;
}

export function functionAt(
  { functionName, url }: CallFrame,
  functions: readonly ProfiledFunction[],
): ProfiledFunction | undefined {
  const [, index] = (url.startsWith("wasm:") && /^\$?f(\d+)$/.exec(functionName)) || [];
  return index === undefined ? undefined : functions[Number(index)];
}

/** Samples from outside the module, such as the profiler's own start, are left out. */
export function shareOut(profile: CpuProfile, functions: readonly ProfiledFunction[]): Shares {
  const shares = new Map<string, Share>();
  const shareOf = ({ name, inlined }: ProfiledFunction, place: SourceLocation): Share => {
    const key = JSON.stringify([name, place]);
    const share = shares.get(key) ?? { name, place, inlined: new Set(), self: 0, total: 0, stdlib: new Map() };
    for (const each of inlined) share.inlined.add(each);
    shares.set(key, share);
    return share;
  };
  const parents = new Map(profile.nodes.flatMap((node) => (node.children ?? []).map((child) => [child, node])));
  const times = timesByNode(profile);
  let samples = 0;
  let microseconds = 0;
  for (const leaf of profile.nodes) {
    const time = times.get(leaf.id);
    if (!time) continue;
    const stack = new Set<Share>();
    let callee: string | undefined;
    for (let node: Node | undefined = leaf; node; node = parents.get(node.id)) {
      const fn = functionAt(node.callFrame, functions);
      if (fn?.place) stack.add(shareOf(fn, fn.place));
      else if (fn && stack.size === 0) callee = fn.name;
    }
    const [innermost] = stack;
    if (!innermost) continue;
    innermost.self += time.microseconds;
    if (callee) innermost.stdlib.set(callee, (innermost.stdlib.get(callee) ?? 0) + time.microseconds);
    for (const share of stack) share.total += time.microseconds;
    samples += time.samples;
    microseconds += time.microseconds;
  }
  return { shares: [...shares.values()].sort((a, b) => b.self - a.self || b.total - a.total), samples, microseconds };
}

/** A sample stands for the time until the next. */
function timesByNode({ samples = [], timeDeltas = [] }: CpuProfile): Map<number, Omit<Shares, "shares">> {
  const times = new Map<number, Omit<Shares, "shares">>();
  for (const [index, id] of samples.entries()) {
    const known = times.get(id) ?? { samples: 0, microseconds: 0 };
    const microseconds = known.microseconds + Math.max(1, timeDeltas[index + 1] ?? 0);
    times.set(id, { samples: known.samples + 1, microseconds });
  }
  return times;
}
