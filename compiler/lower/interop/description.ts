// What a program's module says of its extern functions, since it has no bindings (see docs/internals/host.md).
import { digest } from "../../support/digest.ts";
import type { Boundary } from "./boundary.ts";
import { type Crossing, type Part, partsOf } from "./crossing.ts";

/** Goes up when the wire's format or this one changes. Runtimes must go on reading the older ones. */
const VERSION = 2;

export function describeExterns({ usedExterns, closures, usesWire, usesTasks, startsAsync }: Boundary): string {
  const indexes = new Map<Crossing, number>();
  const indexOf = (crossing: Crossing): number => {
    if (!indexes.has(crossing)) indexes.set(crossing, indexes.size);
    return indexes.get(crossing) ?? 0;
  };
  const fieldsOf = (parts: readonly Part[]): unknown[] =>
    parts.map(({ name, crossing, isFixed }) => ({ name, type: indexOf(crossing), isFixed }));
  const detailsOf = (crossing: Crossing): object => {
    if (crossing.kind === "record") return { fields: fieldsOf(crossing.parts) };
    if (crossing.kind === "union") {
      return { variants: crossing.alternatives.map(({ name, parts }) => ({ name, fields: fieldsOf(parts) })) };
    }
    if (crossing.kind === "json") return { nestings: partsOf(crossing).flatMap(({ nesting }) => nesting ?? []) };
    if (crossing.kind !== "function") return { parts: partsOf(crossing).map(indexOf) };
    const { held, params, result } = crossing;
    return { parts: [...params, result].map(indexOf), held: held.index, protocol: closures.get(held)?.protocol };
  };
  const externs = usedExterns.map(({ name, rawName, protocol, catches, params, result }) => ({
    ...{ name, rawName, protocol, catches },
    params: params.map(indexOf),
    result: indexOf(result),
  }));
  const types: object[] = [];
  for (const each of indexes.keys()) types.push({ kind: each.kind, nesting: each.nesting, ...detailsOf(each) });
  const description = { version: VERSION, usesWire, usesTasks, startsAsync, externs, types };
  return JSON.stringify({ ...description, checksum: digest(JSON.stringify(description)) });
}
