// Which functions a library exports, and why it leaves out the others.
import type { FunctionSymbol, Program } from "../../check/symbols.ts";
import { formatType } from "../../check/types.ts";
import { allWithin, type Crossing, Crossings } from "./crossing.ts";

export interface Parameter {
  readonly name: string;
  readonly crossing: Crossing;
  readonly fallback?: FunctionSymbol;
}

export interface Export {
  readonly symbol: FunctionSymbol;
  /** Its name among the module's exports. */
  readonly rawName: string;
  readonly params: readonly Parameter[];
  readonly result: Crossing;
  /** Whether all its values are WebAssembly's own. Otherwise all of them go through the wire. */
  readonly isDirect: boolean;
}

export interface Skipped {
  readonly symbol: FunctionSymbol;
  readonly reason: string;
}

export interface Boundary {
  readonly exports: readonly Export[];
  readonly skipped: readonly Skipped[];
}

const DIRECT_KINDS: readonly Crossing["kind"][] = ["int", "float", "bool", "char"];

export function boundaryOf({ modules }: Program): Boundary {
  const crossings = new Crossings();
  const exports: Export[] = [];
  const skipped: Skipped[] = [];
  for (const symbol of modules[modules.length - 1].functions) {
    if (symbol.name.startsWith("_")) continue;
    const outcome = symbol.typeParameters.length > 0 ? "it is generic" : exportOf(symbol, crossings);
    if (typeof outcome === "string") skipped.push({ symbol, reason: outcome });
    else exports.push(outcome);
  }
  return { exports, skipped };
}

/** Or else the reason why not. */
function exportOf(symbol: FunctionSymbol, crossings: Crossings): Export | string {
  const { name } = symbol;
  if (name === "then") return "JavaScript would take a library with a 'then' for a promise";
  const params = symbol.params.map(
    (param, index): Parameter => ({
      name: param.name,
      crossing: crossings.of(param.type),
      fallback: symbol.defaults[index],
    }),
  );
  const result = crossings.of(symbol.result);
  for (const param of params) {
    const obstacle = obstacleTo(param.crossing, "in");
    if (obstacle) return `in its parameter '${param.name}', ${obstacle}`;
  }
  const obstacle = obstacleTo(result, "out");
  if (obstacle) return `in its result, ${obstacle}`;
  const isDirect =
    params.every(({ crossing, fallback }) => DIRECT_KINDS.includes(crossing.kind) && !fallback) &&
    (result.kind === "void" || DIRECT_KINDS.includes(result.kind));
  const rawName = name === "memory" || name.startsWith("mux_") ? `mux_export_${name}` : name;
  return { symbol, rawName, params, result, isDirect };
}

/** Why a type cannot go into Mux, or out of it. A function that goes in sends its arguments out. */
export function obstacleTo(root: Crossing, direction: "in" | "out", seen = new Set<Crossing>()): string | undefined {
  for (const crossing of allWithin([root])) {
    if (crossing.kind === "barred") return crossing.reason;
    if (crossing.kind !== "function") continue;
    if (direction === "out") return `'${formatType(crossing.type)}' is a function, and those go only into Mux`;
    if (seen.has(crossing)) continue;
    seen.add(crossing);
    const obstacles = crossing.params.map((param) => obstacleTo(param, "out"));
    const obstacle = obstacles.find(Boolean) ?? obstacleTo(crossing.result, "in", seen);
    if (obstacle) return obstacle;
  }
  return undefined;
}

export function takesFunctions({ exports }: Boundary): boolean {
  const params = exports.flatMap((each) => each.params.map(({ crossing }) => crossing));
  return allWithin(params).some(({ kind }) => kind === "function");
}
