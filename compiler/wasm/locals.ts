// Shares a function's locals out. The two sides of a copy get one local if they are never live at once, so that the
// copy can go; then a linear scan gives one local to values that follow each other.
import type { Scalar } from "../ir/memory.ts";
import type { FunctionCode, Local } from "./code.ts";
import { liveRanges, type Ranges } from "./liveness.ts";

/** Joining takes time for each range, so a longer chain of copies is cut. */
const MAX_RANGES = 1000;
/** The locals whose index takes one byte. */
const SHORT_INDEXES = 128;

/** Locals that are to be one. It is a tree, whose root has the ranges of all. */
interface Group {
  readonly type: Scalar;
  ranges: Ranges;
  parent: Group | undefined;
  local: Local | undefined;
}

/** Gives the locals that are live where a thread resumes. */
export function allocateLocals(code: FunctionCode): Set<Local> {
  const { ops, locals } = code;
  const params = locals.slice(0, code.type.params.length);
  const ranges = liveRanges(code);
  const groups = locals.map(
    ({ type, index }): Group => ({ type, ranges: ranges[index], parent: undefined, local: params[index] }),
  );
  const resumes: number[] = [];
  for (let position = 0; position < ops.length; position++) {
    const each = ops[position];
    const next = ops[position + 1];
    if (each.name === "resume") resumes.push(position);
    else if (each.name === "local.get" && next?.name === "local.set") {
      join(rootOf(groups[each.operand.index]), rootOf(groups[next.operand.index]));
    }
  }
  const roots = groups.filter((group) => !group.parent && group.ranges.length > 0);
  const made = scan(roots);
  const mentions = new Map<Local, number>();
  for (let position = 0; position < ops.length; position++) {
    const each = ops[position];
    if (each.name !== "local.get" && each.name !== "local.set" && each.name !== "local.tee") continue;
    each.operand = rootOf(groups[each.operand.index]).local ?? each.operand;
    if (params.length + made.length > SHORT_INDEXES) mentions.set(each.operand, (mentions.get(each.operand) ?? 0) + 1);
  }
  code.locals = [...params, ...inOrder(made, mentions, Math.max(0, SHORT_INDEXES - params.length))];
  for (const [index, local] of code.locals.entries()) local.index = index;
  const kept = resumes.length > 0 ? roots.filter((group) => coversAny(group.ranges, resumes)) : [];
  return new Set(kept.flatMap(({ local }) => local ?? []));
}

function rootOf(group: Group): Group {
  let root = group;
  while (root.parent) root = root.parent;
  if (root !== group) group.parent = root;
  return root;
}

function join(a: Group, b: Group): void {
  if (a === b || (a.local && b.local) || a.ranges.length + b.ranges.length > 2 * MAX_RANGES) return;
  const ranges = disjointUnion(a.ranges, b.ranges);
  if (!ranges) return;
  const [root, other] = b.local || (!a.local && b.ranges.length > a.ranges.length) ? [b, a] : [a, b];
  root.ranges = ranges;
  other.parent = root;
}

/** Nothing if they overlap. */
function disjointUnion(a: Ranges, b: Ranges): Ranges | undefined {
  const union: Ranges = [];
  let [inA, inB] = [0, 0];
  while (inA < a.length || inB < b.length) {
    const takesA = inB === b.length || (inA < a.length && a[inA] > b[inB]);
    const end = takesA ? a[inA++] : b[inB++];
    if (union.length > 0 && end > union[union.length - 1]) return undefined;
    union.push(end, takesA ? a[inA++] : b[inB++]);
  }
  return union;
}

/** Gives each group a local, and says which locals are new. A parameter's is free once it is dead. */
function scan(groups: readonly Group[]): Local[] {
  const startOf = ({ ranges }: Group): number => ranges[ranges.length - 1];
  const byEnd = groups.toSorted((a, b) => b.ranges[0] - a.ranges[0]);
  const free: Record<Scalar, Local[]> = { i32: [], i64: [], f64: [], v128: [] };
  const made: Local[] = [];
  for (const group of groups.toSorted((a, b) => startOf(a) - startOf(b))) {
    for (let last = byEnd.at(-1); last?.local && last.ranges[0] <= startOf(group); last = byEnd.at(-1)) {
      free[last.type].push(last.local);
      byEnd.pop();
    }
    group.local ??= free[group.type].pop();
    if (group.local) continue;
    group.local = { type: group.type, index: 0 };
    made.push(group.local);
  }
  return made;
}

/** The busiest get the short indexes, and those of one type are declared together. */
function inOrder(locals: Local[], mentions: ReadonlyMap<Local, number>, short: number): Local[] {
  const byType = (a: Local, b: Local): number => Number(a.type > b.type) - Number(a.type < b.type);
  if (mentions.size > 0) locals.sort((a, b) => (mentions.get(b) ?? 0) - (mentions.get(a) ?? 0));
  return [...locals.slice(0, short).sort(byType), ...locals.slice(short).sort(byType)];
}

/** `positions` ascend. */
function coversAny(ranges: Ranges, positions: readonly number[]): boolean {
  let next = 0;
  for (let index = ranges.length - 2; index >= 0; index -= 2) {
    while (next < positions.length && positions[next] < ranges[index + 1]) next++;
    if (next < positions.length && positions[next] < ranges[index]) return true;
  }
  return false;
}
