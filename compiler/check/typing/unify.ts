import { type OpenType, partsOf, resolve, type Type } from "../types.ts";
import { contains } from "./shapes.ts";

/** Makes two types equal by solving open ones, or else changes nothing. The error type equals every type. */
export function unify(a: Type, b: Type): boolean {
  return a === b || unifyAll([a], [b]);
}

export function unifyAll(a: readonly Type[], b: readonly Type[]): boolean {
  const solved: OpenType[] = [];
  if (pairwise(a, b, solved)) return true;
  for (const open of solved) open.solution = undefined;
  return false;
}

function pairwise(a: readonly Type[], b: readonly Type[], solved: OpenType[]): boolean {
  /** Pairs that are still to be made equal, the next one last. */
  const waiting: [Type, Type][] = [];
  const wait = (left: readonly Type[], right: readonly Type[]): boolean => {
    if (left.length !== right.length) return false;
    for (let index = left.length - 1; index >= 0; index--) waiting.push([left[index], right[index]]);
    return true;
  };
  if (!wait(a, b)) return false;
  for (let pair = waiting.pop(); pair; pair = waiting.pop()) {
    const left = resolve(pair[0]);
    const right = resolve(pair[1]);
    if (left === right || left.kind === "error" || right.kind === "error") continue;
    let isEqual: boolean;
    if (left.kind === "open") isEqual = solve(left, right, solved);
    else if (right.kind === "open") isEqual = solve(right, left, solved);
    else isEqual = headOf(left) === headOf(right) && wait(partsOf(left), partsOf(right));
    if (!isEqual) return false;
  }
  return true;
}

function solve(open: OpenType, solution: Type, solved: OpenType[]): boolean {
  if (contains(solution, (part) => part === open)) return false;
  open.solution = solution;
  solved.push(open);
  return true;
}

/** What two resolved types must share, their parts aside, to be equal. */
export function headOf(type: Type): unknown {
  if (type.kind === "primitive") return type.name;
  if (type.kind === "parameter") return type.parameter;
  return type.kind === "named" || type.kind === "dyn" ? type.symbol : type.kind;
}
