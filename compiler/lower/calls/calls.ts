// Calls in the source, and the calls that operators and generated code make.
import { operandsOf } from "../../check/analysis/walk.ts";
import type { Expression, ExpressionOf } from "../../check/tree.ts";
import { formatType, type Type } from "../../check/types.ts";
import type { Value } from "../../ir/ir.ts";
import { SELF } from "../analysis/escapes.ts";
import { isInert, isReference, withoutRoundTrip } from "../analysis/nodes.ts";
import type { Layout, Operand } from "../data/layout.ts";
import { lowerExplainedAssert } from "../expressions/assertions.ts";
import { lowerExpression } from "../expressions/expressions.ts";
import type { Frame } from "../frame.ts";
import { vacate, writePlace } from "../places/access.ts";
import { locate } from "../places/locations.ts";
import { hasLookups, mayOverlap, type Place, placeOf, rootBehind, rootOf, targetOf } from "../places/places.ts";
import { fixReference } from "../places/references.ts";
import { zeroBits } from "../values/zero.ts";
import { specialize, type Target } from "./monomorphize.ts";
import { type Argument, calleeOfTarget, invoke, isPlace, reaches } from "./passing.ts";

/** For a built-in bound's method, the generic function that serves types which do not declare it. */
const DERIVED_METHODS: Readonly<Record<string, readonly [module: string, name: string]>> = {
  eq: ["core/intrinsics", "equal"],
  hash: ["core/hash", "public_hash"],
  to_string: ["core/text", "text_of"],
};

/** With a `destination`, the result is appended to that place. */
export function lowerCall(frame: Frame, node: ExpressionOf<"call" | "dispatch">, destination?: Place): Operand {
  const explained = node.kind === "call" && lowerExplainedAssert(frame, node);
  if (explained) return explained;
  const typeArgs = node.typeArgs.map((type) => frame.concrete(type));
  if (node.kind === "call" && (frame.lazyLists.has(node) || (node.receiver && frame.lazyLists.has(node.receiver)))) {
    return lowerLazyCall(frame, node, typeArgs);
  }
  const target =
    node.kind === "call"
      ? specialize(frame.unit, { symbol: node.callee, typeArgs })
      : dispatchTarget(frame, node, typeArgs);
  const args: Argument[] = [];
  if (node.receiver) {
    const byPlace = needsReceiverPlace(frame, target, node.receiver, node.args);
    args.push(byPlace ? { ...placeOf(frame, node.receiver), mayBeGone: false } : lowerExpression(frame, node.receiver));
  }
  const { params } = node.kind === "call" ? node.callee : node.method;
  for (const [index, arg] of node.args.map(withoutRoundTrip).entries()) {
    if (!isReference(params[index].type)) args.push(lowerExpression(frame, arg));
    else {
      const place = targetOf(frame, arg, frame.site(arg.span));
      const later = node.args.slice(index + 1);
      // The call reaches the place soon enough, unless a later argument or another place could be seen to go first.
      const isNext = later.every(isInert) && !args.some((other) => isPlace(other) && hasLookups(other));
      if (arg.kind !== "reference") args.push(place);
      else args.push(isNext ? place : fixReference(frame, arg.target, place, later));
    }
  }
  frame.code.span = node.span;
  const site = frame.site(node.span);
  if (destination) {
    const text = vacate(frame, locate(frame, destination, "replace"));
    const { values } = invoke(frame, { ...target, destination: text }, args, site);
    writePlace(frame, destination, values);
    return frame.nothing();
  }
  if (!frame.unit.destinations?.alwaysTakesOne(node)) return invoke(frame, target, args, site);
  return invoke(frame, { ...target, destination: zeroBits(frame.layoutOf(node.type)) }, args, site);
}

/** A call that makes a lazy list, or a method of a list that is called on one. Both take all their operands as values. */
function lowerLazyCall(frame: Frame, node: ExpressionOf<"call">, typeArgs: readonly Type[]): Operand {
  const { callee } = node;
  const args = operandsOf(node).map((operand) => lowerExpression(frame, operand));
  const site = frame.site(node.span);
  frame.code.span = node.span;
  if (frame.lazyLists.has(node)) {
    const [module, name] = callee.attributes.get("lazy") ?? [];
    return invoke(frame, { symbol: frame.unit.stdlibFunction(module, name), typeArgs }, args, site);
  }
  const method = methodOf(frame, args[0].layout, callee.name);
  // A list has one type parameter, and the method's own follow it.
  return invoke(frame, { ...method, typeArgs: [...method.typeArgs, ...typeArgs.slice(1)] }, args, site);
}

function dispatchTarget(frame: Frame, { receiver, method }: ExpressionOf<"dispatch">, own: readonly Type[]): Target {
  const layout = frame.layoutOf(receiver.type);
  if (layout.kind === "dyn" && layout.type.symbol.methods.has(method.name)) {
    const symbol = layout.type.symbol.methods.get(method.name) ?? method;
    return { symbol, typeArgs: [layout.type, ...layout.type.args], through: layout };
  }
  const found = frame.unit.program.findMethod(layout.type, method.name);
  if (found) return { symbol: found.symbol, typeArgs: [...found.typeArgs, ...own] };
  const derived = DERIVED_METHODS[method.name];
  if (!derived) throw new Error(`${formatType(layout.type)} has no method '${method.name}'`);
  return { symbol: frame.unit.stdlibFunction(...derived), typeArgs: [layout.type] };
}

/** A method that only reads is given a copy, unless the receiver could change under it. */
function needsReceiverPlace(frame: Frame, target: Target, receiver: Expression, args: readonly Expression[]): boolean {
  const { symbol } = target;
  if (!symbol.self) return false;
  if (symbol.mutatesSelf) return true;
  if (symbol.span.file.isStdlib && !target.through) return false;
  if (frame.unit.escapes.keeps(calleeOfTarget(target), SELF)) return true;
  const root = rootOf(frame, receiver);
  if (!root) return false;
  const overlaps = (arg: Expression): boolean => {
    const other = isReference(arg.type) && rootBehind(frame, arg);
    return other ? mayOverlap(frame, root, other) : false;
  };
  return args.some(overlaps) || reaches(frame, target, root, "change");
}

export function methodOf(frame: Frame, { type }: Layout, name: string): Target {
  const found = frame.unit.program.findMethod(type, name);
  if (!found) throw new Error(`${formatType(type)} has no method '${name}'`);
  return found;
}

export function callMethod(frame: Frame, receiver: Argument, name: string, args: Argument[], site: Value): Operand {
  return invoke(frame, methodOf(frame, receiver.layout, name), [receiver, ...args], site);
}
