// Warns of a change to a copy that nothing reads afterwards.
import type { Span } from "../../diagnostics/source.ts";
import { isEffective } from "../analysis/mutation.ts";
import { isPlace, pathOf } from "../analysis/places.ts";
import { writtenNodesOf } from "../analysis/walk.ts";
import { codes } from "../codes.ts";
import { Binding, type CopyKind } from "../declarations/binding.ts";
import { sourceOf } from "../expressions/nodes.ts";
import type { Change } from "../findings.ts";
import type { Checker } from "../site.ts";
import type { FunctionSymbol, Variable } from "../symbols.ts";
import type { Expression, ExpressionOf, TreeNode } from "../tree.ts";
import { formatType, isPrimitive, resolve } from "../types.ts";
import { classOf, contains } from "../typing/shapes.ts";
import { isBuiltinCall, type WalkedBody } from "./warning.ts";

/** Whether a reader may take a variable with this first value to share it with where it came from. */
export function isCopy(value: Expression): boolean {
  if (value.kind === "use") return isCopy(value.operand);
  return value.kind === "call"
    ? value.receiver !== undefined && !value.callee.mutatesSelf
    : isPart(value) || value.kind === "variable";
}

function isPart({ kind }: Expression): boolean {
  return kind === "index" || kind === "field" || kind === "deref";
}

export function warnOfLostChanges({ findings, diagnostics }: Checker, bodies: readonly WalkedBody[]): void {
  const discarded = new Set<Span>();
  for (const { nodes } of bodies) {
    for (const node of nodes) if (node.kind === "expression" && !node.isIgnored) discarded.add(node.expression.span);
  }
  const shared = new Set<Variable>(findings.captured);
  const candidates: { change: Change; root: Expression }[] = [];
  /** Mentions that only write. A program's own method may also look at its receiver, and print what it sees. */
  const writes = new Set<Expression>();
  for (const change of findings.changes.filter(isEffective)) {
    const { root, passesReference } = pathOf(change.place);
    if (!root || passesReference || change.span.file.isStdlib) continue;
    if (change.kind === "reference") {
      if (root.kind === "variable") shared.add(root.variable);
    } else if (!change.method || discarded.has(change.span)) {
      candidates.push({ change, root });
      if (!change.method || change.method.span.file.isStdlib) writes.add(root);
    }
  }
  const lastRead = new Map<Variable, number>();
  for (const mention of findings.mentions) {
    if (!writes.has(mention))
      lastRead.set(mention.variable, Math.max(lastRead.get(mention.variable) ?? 0, mention.span.start));
  }
  const warned = new Set<Variable>();
  for (const { change, root } of candidates) {
    if (root.kind === "call" && change.method && isOnlyAChange(change.method, root)) {
      const help = "reach the original with '[…]' and '.', as in 'table[key].push_back(item)', or return a reference";
      diagnostics.warning(
        codes.lostChange,
        change.span,
        `this change is lost: '${root.callee.name}' gives a copy`,
        help,
      );
    }
    const variable = root.kind === "variable" ? root.variable : undefined;
    if (!(variable instanceof Binding) || !variable.copyKind || shared.has(variable) || warned.has(variable)) continue;
    if (variable.copyKind === "variable" && !looksMeantForOriginal(variable, change, root)) continue;
    // A read anywhere in a loop around the change may come after it.
    const horizon = change.loops.find((start) => start > variable.span.start) ?? change.span.end;
    if ((lastRead.get(variable) ?? 0) >= horizon) continue;
    warned.add(variable);
    const message = `this change is lost: the ${variable.copyKind} '${variable.name}' is a copy, and is not read again`;
    diagnostics.warning(codes.lostChange, change.span, message, sharingHelp(variable, variable.copyKind));
  }
}

/** Whether calling the method on what `source` gives can have no other purpose than to change that. */
function isOnlyAChange(method: FunctionSymbol, source: ExpressionOf<"call">): boolean {
  if (!isPrimitive(method.result, "void")) return false;
  return method.span.file.isStdlib || (isBuiltinCall(source) && onlyChangesSelf(method));
}

/** Unlike a parameter, a variable may be a copy on purpose: scratch space, or an object that is put to work. */
function looksMeantForOriginal(
  { firstValue, storage, type }: Binding,
  { kind, place, method }: Change,
  root: Expression,
): boolean {
  // Dropping the last copy of a handle closes it.
  if (contains(type, (part) => classOf(part)?.isHandle === true)) return false;
  const isOfPart = firstValue !== undefined && isPart(firstValue);
  if (!method) return place !== root || (kind === "update" && isOfPart);
  return method.span.file.isStdlib || (isOfPart && storage !== "global") || onlyChangesSelf(method);
}

function onlyChangesSelf(method: FunctionSymbol): boolean {
  const statements = method.body();
  const reachesOut = (node: TreeNode): boolean =>
    node.kind === "variable"
      ? node.variable.storage === "global" && !node.variable.isConst
      : node.kind === "deref" || ("args" in node && !isBuiltinCall(node));
  // An interface's method has no body to tell by.
  return statements.length > 0 && !writtenNodesOf(statements).some(reachesOut);
}

function sharingHelp({ name, type, firstValue }: Binding, kind: CopyKind): string {
  if (resolve(type).kind === "reference") return `to change what it names, write '*${name} = …'`;
  switch (kind) {
    case "parameter":
      return `to change the caller's value, declare it as '&${formatType(type)} ${name}' and pass '&value'`;
    case "loop variable":
      return "to change the elements, loop over 'range(0, items.size())' and change 'items[i]', or take '&items[i]'";
    case "pattern binding":
      return "build the new value and assign it to what was matched, through '&' if that is a parameter";
    case "variable":
      return firstValue && isPlace(firstValue)
        ? `to change the original, take a reference: 'auto ${name} = &${sourceOf(firstValue)}'`
        : `store '${name}' back afterwards, or reach the original with '[…]' and '.'`;
  }
}
