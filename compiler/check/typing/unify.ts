import { type OpenType, resolve, type Type } from "../types.ts";
import { contains, partsOf } from "./shapes.ts";

/** Makes two types equal by solving open ones, or else changes nothing. The error type equals every type. */
export function unify(a: Type, b: Type): boolean {
  return unifyAll([a], [b]);
}

export function unifyAll(a: readonly Type[], b: readonly Type[]): boolean {
  const solved: OpenType[] = [];
  if (pairwise(a, b, solved)) return true;
  for (const open of solved) open.solution = undefined;
  return false;
}

function pairwise(a: readonly Type[], b: readonly Type[], solved: OpenType[]): boolean {
  return a.length === b.length && a.every((type, index) => solve(resolve(type), resolve(b[index]), solved));
}

function solve(a: Type, b: Type, solved: OpenType[]): boolean {
  if (a === b || a.kind === "error" || b.kind === "error") return true;
  if (a.kind === "open") {
    if (contains(b, (part) => part === a)) return false;
    a.solution = b;
    solved.push(a);
    return true;
  }
  if (b.kind === "open") return solve(b, a, solved);
  return a.kind === b.kind && headOf(a) === headOf(b) && pairwise(partsOf(a), partsOf(b), solved);
}

function headOf(type: Type): unknown {
  if (type.kind === "primitive") return type.name;
  if (type.kind === "parameter") return type.parameter;
  return type.kind === "named" || type.kind === "dyn" ? type.symbol : undefined;
}
