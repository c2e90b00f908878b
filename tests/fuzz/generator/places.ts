import { expression } from "./expressions.ts";
import { keyLiteral } from "./literals.ts";
import type { Scope, Variable } from "./scope.ts";
import { INT, type Type } from "./types.ts";

export interface Place {
  readonly type: Type;
  readonly text: string;
  /** As written before `.` or `[`, which go through a reference by themselves. */
  readonly receiver: string;
}

interface Path {
  readonly type: Type;
  readonly steps: readonly ((scope: Scope, depth: number) => string)[];
  readonly endsInReference?: boolean;
}

const LONGEST_PATH = 3;
const paths = new WeakMap<Type, Path[]>();

function extensions({ type, steps }: Path): Path[] {
  const through = (part: Type, step: Path["steps"][number]): Path => ({ type: part, steps: [...steps, step] });
  if (type.kind === "reference") return [{ type: type.item, steps, endsInReference: true }];
  if (steps.length === LONGEST_PATH) return [];
  if (type.kind === "list" || type.kind === "bytes")
    return [through(type.item, (scope, depth) => `[${index(scope, depth)}]`)];
  if (type.kind === "map") return [through(type.item, (scope, depth) => `[${key(scope, type.key, depth)}]`)];
  return "fields" in type ? type.fields.map((field) => through(field.type, () => `.${field.name}`)) : [];
}

function pathsFrom(type: Type): Path[] {
  const known = paths.get(type);
  if (known) return known;
  const found: Path[] = [{ type, steps: [] }];
  for (const path of found) found.push(...extensions(path));
  paths.set(type, found);
  return found;
}

export type Purpose = "read" | "call" | "write";

function allows({ isFixed, name }: Variable, { steps }: Path, purpose: Purpose): boolean {
  return purpose === "read" || (!isFixed && (purpose === "call" || name !== "self" || steps.length > 0));
}

/** `depth` is that of the expressions in its indexes. At 0 they have no effects, so the text can be used twice. */
export function findPlace(
  scope: Scope,
  fits: (type: Type) => boolean,
  purpose: Purpose,
  depth: number,
): Place | undefined {
  const { random, around } = scope;
  const fitting = (variable: Variable): Path[] =>
    pathsFrom(variable.type).filter((path) => fits(path.type) && allows(variable, path, purpose));
  const roots = scope.variables.filter((variable) => fitting(variable).length > 0);
  if (roots.length === 0) return undefined;
  const { lastRoot } = around.style;
  const root = lastRoot && roots.includes(lastRoot) && random.chance(0.45) ? lastRoot : random.pickLate(roots);
  around.style.lastRoot = root;
  const { type, steps, endsInReference } = random.pick(fitting(root));
  const receiver = root.name + steps.map((step) => step(scope, depth)).join("");
  return { type, receiver, text: endsInReference ? `*${receiver}` : receiver };
}

export function placeOf(scope: Scope, type: Type, purpose: Purpose, depth: number): Place | undefined {
  return findPlace(scope, ({ name }) => name === type.name, purpose, depth);
}

/** Lists mostly have three items or more, so these mostly exist, counted from either end. */
export function index(scope: Scope, depth: number): string {
  const { random } = scope;
  if (scope.dares()) return depth > 0 ? expression(scope, INT, depth - 1) : `${random.between(-6, 6)}`;
  if (depth > 0 && random.chance(0.25)) return `${expression(scope, INT, depth - 1)} % 3`;
  const small = random.pickLate(scope.variables.filter((variable) => variable.isSmall));
  if (!small || random.chance(0.3)) return `${random.pick([0, 0, 1, 1, 2, -1, -2])}`;
  return random.pick([small.name, small.name, small.name, `${small.name} - 1`, `2 - ${small.name}`]);
}

export function key(scope: Scope, type: Type, depth: number): string {
  if (depth > 0 && scope.dares()) return expression(scope, type, depth - 1);
  return keyLiteral(type, scope.random.between(0, scope.dares() ? 4 : 1));
}
