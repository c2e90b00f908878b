// A value that is read from a place, changed and stored back would be copied, because the place still holds it.
// Where nothing can tell, the place is emptied as soon as it has been read:
//   auto row = rows[i]  row.push_back(x)  rows[i] = row   →   auto row = rows[i]  (empty rows[i])  row.push_back(x) …
import type { Variable } from "../../check/symbols.ts";
import type { Expression, Statement } from "../../check/tree.ts";
import { isCounted } from "../../ir/memory.ts";
import { Code, isSame } from "../analysis/interference.ts";
import { nodesOf, startOf } from "../analysis/nodes.ts";
import { slotTypes } from "../data/layout.ts";
import { involvesUserCode } from "../data/type-table.ts";
import type { Frame } from "../frame.ts";
import { locate, vacate } from "./locations.ts";
import { type Place, placeOf, rootOf } from "./places.ts";
import { mayHoldHandle } from "./variables.ts";

/** How many statements may stand between a read and its store. */
const MAX_STATEMENTS_BETWEEN = 16;

const GETTERS: ReadonlySet<string> = new Set(["get", "get_or"]);
const UNWRAPPERS: ReadonlySet<string> = new Set(["value", "value_or"]);

interface Store {
  readonly target: Expression;
  readonly value: Expression;
}

function libraryMethod(node: Expression, names: ReadonlySet<string>): Expression | undefined {
  return node.kind === "call" && node.callee.span.file.isLibrary && names.has(node.callee.name)
    ? node.receiver
    : undefined;
}

/** The place that an expression reads, taking `xs.get(i)` and `m.get_or(k, …)` as indexing. */
function placeReadBy(node: Expression): Expression | undefined {
  const wrapped = node.kind === "use" ? node.operand : libraryMethod(node, UNWRAPPERS);
  if (wrapped) return placeReadBy(wrapped);
  const object = libraryMethod(node, GETTERS);
  const read: Expression =
    object && node.kind === "call" ? { ...node, kind: "index", object, index: node.args[0] } : node;
  return startOf(read) && read;
}

export function noteOrigin(frame: Frame, variable: Variable, value: Expression): void {
  const origin = placeReadBy(value);
  if (origin) frame.origins.set(variable, origin);
}

/** An assignment, or `m.put(k, v)`. */
function storeOf(statement: Statement): Store | undefined {
  if (statement.kind === "assign") return statement.operator ? undefined : statement;
  const call = statement.kind === "expression" ? statement.expression : undefined;
  const object = call && libraryMethod(call, new Set(["put"]));
  if (!object || call.kind !== "call" || call.args.length !== 2) return undefined;
  const [index, value] = call.args;
  return { target: { kind: "index", object, index, type: value.type, span: call.span }, value };
}

function isWorthEmptying(frame: Frame, target: Expression): boolean {
  const root = rootOf(frame, target);
  // A local's last use is already a move.
  if (!root || (target.kind === "variable" && root !== "unknown" && root.kind === "local")) return false;
  const layout = frame.layoutOf(target.type);
  const hasOwnHash = frame.unit.program.classes.some((symbol) => symbol.methods.has("hash"));
  const callsOwnHash = nodesOf([target]).some(
    (node) => node.kind === "index" && involvesUserCode(frame.concrete(node.index.type)),
  );
  return slotTypes(layout).some(isCounted) && !mayHoldHandle(layout) && !(hasOwnHash && callsOwnHash);
}

/** Drops what a place holds, if it exists. */
function empty(frame: Frame, place: () => Place): void {
  frame.code.block([], (missing) => {
    vacate(frame, locate(frame, place(), "replace", missing));
    return [];
  });
}

/** For `x = f(x)`: empties the place once its only mention has been evaluated. */
function emptyWithin(frame: Frame, { target, value }: Store): void {
  const code = new Code(frame, [value]);
  const [mention, ...others] = code.mentionsOf(target);
  if (!mention || others.length > 0 || code.nodes.some((node) => !("type" in node))) return;
  const getter = code.nodes.find((node) => node.kind === "call" && libraryMethod(node, GETTERS) === mention);
  const reader = getter?.kind === "call" ? getter : mention;
  const read = placeReadBy(reader);
  if (!read || !isSame(read, target) || code.mayLeave() || code.mayRedirect(target) || code.mayTouchUnnamed(target))
    return;
  frame.afterwards.set(reader, (reading) => empty(reading, () => placeOf(reading, target)));
}

/** Finds the stores of one list of statements that can take their place's value early. */
export class Handovers {
  private readonly stores: (Store | undefined)[];

  constructor(
    private readonly frame: Frame,
    private readonly statements: readonly Statement[],
  ) {
    this.stores = statements.map(storeOf);
  }

  before(index: number): void {
    const { frame } = this;
    for (const [offset, store] of this.stores.slice(index, index + MAX_STATEMENTS_BETWEEN).entries()) {
      if (!store || !this.storesBack(store) || !this.isUnseen(store, this.statements.slice(index, index + offset)))
        continue;
      this.stores[index + offset] = undefined;
      empty(frame, () => placeOf(frame, store.target));
    }
    const own = this.stores[index];
    if (own && isWorthEmptying(frame, own.target)) emptyWithin(frame, own);
  }

  /** Whether the stored value comes from a variable that was read from the very place. */
  private storesBack({ target, value }: Store): boolean {
    const { origins } = this.frame;
    const cameFromTarget = (variable: Variable): boolean => {
      const origin = origins.get(variable);
      return origin !== undefined && isSame(origin, target);
    };
    if (
      origins.size === 0 ||
      !nodesOf([value]).some((node) => node.kind === "variable" && cameFromTarget(node.variable))
    )
      return false;
    return isWorthEmptying(this.frame, target);
  }

  /** The place's indexes are evaluated early, so they must be ones that cannot fail. */
  private isUnseen({ target, value }: Store, between: readonly Statement[]): boolean {
    const root = rootOf(this.frame, target);
    if (root === "unknown" || root?.kind === "reference" || !hasSafeIndexes(target)) return false;
    const code = new Code(this.frame, [...between, value]);
    return !code.mayLeave() && !code.mayTouch(target) && !code.mayRedirect(target);
  }
}

function hasSafeIndexes(place: Expression): boolean {
  if (place.kind === "field") return hasSafeIndexes(place.object);
  if (place.kind !== "index") return true;
  const isSafe = nodesOf([place.index]).every(
    ({ kind }) => kind === "literal" || kind === "variable" || kind === "field",
  );
  return isSafe && hasSafeIndexes(place.object);
}
