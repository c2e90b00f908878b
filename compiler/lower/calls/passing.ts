// Handing places to a callee. The cheap way moves a place's value in and out again, which is right only while nothing
// else can see the place; otherwise the callee gets a real reference.
import type { Value } from "../../ir/ir.ts";
import { i32 } from "../../ir/values.ts";
import { type Callee, hasNoBody, SELF } from "../analysis/escapes.ts";
import type { Usage } from "../analysis/mod-ref.ts";
import { isReference } from "../analysis/nodes.ts";
import { type Operand, slotTypes, splitOperands, valuesOf } from "../data/layout.ts";
import { involvesUserCode } from "../data/type-table.ts";
import type { Frame } from "../frame.ts";
import { put, readPlace, take, vacate, writePlace } from "../places/access.ts";
import { fixIndexes, locate } from "../places/locations.ts";
import { mayOverlap, type Place, placeAt, placeBehind, type Root, sharedBits } from "../places/places.ts";
import { makeReference } from "../places/references.ts";
import { newCell, temporary } from "../places/variables.ts";
import { checkConstraintsAlong } from "../values/constraints.ts";
import { dynMethod } from "../values/dyn.ts";
import { lowerBuiltin } from "./builtins.ts";
import {
  instanceOf,
  type Mode,
  passedLayouts,
  resultOf,
  returnedLayouts,
  type Target,
  takesSite,
} from "./monomorphize.ts";

export type Argument = Operand | Place;

/** "copied" is "moved" for the callee, while the place keeps its old value until the call returns. */
type Passing = Mode | "copied";

export function isPlace(argument: Argument): argument is Place {
  return "root" in argument;
}

export function calleeOfTarget({ symbol, through }: Target): Callee {
  return through ? symbol.name : symbol;
}

function isStdlib({ symbol, through }: Target): boolean {
  return symbol.span.file.isStdlib && !through;
}

/** Whether a call may use a root other than through its arguments. */
export function reaches(frame: Frame, target: Target, root: Root | "unknown", usage: Usage): boolean {
  const bits = sharedBits(frame, root);
  if (bits === 0n) return false;
  const takesFunction = target.symbol.params.some((param) => frame.concrete(param.type).kind === "function");
  if (isStdlib(target) && !takesFunction && !target.typeArgs.some(involvesUserCode)) return false;
  return (frame.unit.modRef.of([calleeOfTarget(target)], usage) & bits) !== 0n;
}

export function invoke(frame: Frame, target: Target, given: readonly Argument[], site: Value): Operand {
  const firstParam = target.symbol.self ? 1 : 0;
  const args = given.map((argument, index) => adapt(frame, target, argument, index - firstParam, site));
  const doubtful = args.filter(isPlace).filter(({ mayBeGone }) => mayBeGone);
  if (doubtful.length === 0 || isStdlib(target)) return invokeOnPlaces(frame, target, args, site);
  // What is gone cannot be moved in. A real reference to it panics only if the callee follows it.
  const { code } = frame;
  const layout = resultOf(frame.unit, target);
  const values = code.block(slotTypes(layout), (exit) => {
    code.block([], (missing) => {
      for (const place of doubtful) locate(frame, place, "find", missing);
      return code.jump(exit, invokeOnPlaces(frame, target, args, site).values);
    });
    const passings = args.map((argument): Passing => (isPlace(argument) ? "reference" : "value"));
    return perform(frame, target, args, passings, site);
  });
  return { layout, values };
}

function invokeOnPlaces(frame: Frame, target: Target, given: readonly Argument[], site: Value): Operand {
  const firstParam = target.symbol.self ? 1 : 0;
  let args = given;
  const passings = args.map((argument, index) => choosePassing(frame, target, argument, index - firstParam));
  const pairs = overlappingPairs(frame, args);
  const layout = resultOf(frame.unit, target);
  if (pairs.length === 0) return { layout, values: perform(frame, target, args, passings, site) };

  const involved = new Set(pairs.flat());
  args = args.map((argument, index) => (involved.has(index) ? fixIndexes(frame, argument as Place) : argument));
  const areApart = pairs
    .map(([a, b]) => differ(frame, args[a] as Place, args[b] as Place))
    .reduce((all, one) => frame.code.primitive("i32.and", all, one));
  const shared = isStdlib(target) ? "copied" : "reference";
  const together = passings.map((passing, index) => (involved.has(index) ? shared : passing));
  const call = (chosen: readonly Passing[]) => (): Value[] => perform(frame, target, args, chosen, site);
  return { layout, values: frame.code.choose(areApart, slotTypes(layout), call(passings), call(together)) };
}

/** Turns a value into a place, or a place into a reference, where the callee's declaration asks for the other. */
function adapt(frame: Frame, target: Target, argument: Argument, position: number, site: Value): Argument {
  const { symbol } = target;
  if (position === SELF) {
    const needsPlace = symbol.mutatesSelf || (!isStdlib(target) && keeps(frame, target, SELF));
    return needsPlace && !isPlace(argument) ? placeAt(temporary(frame, argument), site) : argument;
  }
  if (isReference(symbol.params[position].type))
    return isPlace(argument) ? argument : placeBehind(frame, argument, site);
  return isPlace(argument) ? makeReference(frame, argument) : argument;
}

function keeps(frame: Frame, target: Target, position: number): boolean {
  return frame.unit.escapes.keeps(calleeOfTarget(target), position);
}

function choosePassing(frame: Frame, target: Target, argument: Argument, position: number): Passing {
  if (!isPlace(argument)) return "value";
  if (keeps(frame, target, position)) return "reference";
  const { root, steps } = argument;
  if (position === SELF && !target.symbol.mutatesSelf) {
    return !isStdlib(target) && reaches(frame, target, root, "change") ? "reference" : "value";
  }
  if (isStdlib(target)) return reaches(frame, target, root, "touch") ? "copied" : "moved";
  const isReferenceAlready = position !== SELF && root.kind === "reference" && steps.length === 0;
  return isReferenceAlready || reaches(frame, target, root, "touch") ? "reference" : "moved";
}

function overlappingPairs(frame: Frame, args: readonly Argument[]): [number, number][] {
  const places = args.flatMap((argument, index) => (isPlace(argument) ? [{ root: argument.root, index }] : []));
  return places.flatMap((first, position) =>
    places
      .slice(position + 1)
      .filter((second) => mayOverlap(frame, first.root, second.root))
      .map((second): [number, number] => [first.index, second.index]),
  );
}

/** Whether two places are known, now or when the code runs, to have no part in common. */
function differ({ code }: Frame, a: Place, b: Place): Value {
  let condition = i32(false);
  for (const [position, step] of a.root === b.root ? a.steps.entries() : []) {
    const other = b.steps[position];
    if (step.kind === "field" && other?.kind === "field" && step.name !== other.name) return i32(true);
    if (step.kind === "item" && other?.kind === "item") {
      condition = code.primitive("i32.or", condition, code.primitive("i64.ne", step.index, other.index));
    }
  }
  return condition;
}

/** An argument on its way in, and what to do with the value that comes back for it. */
interface Lent {
  readonly operand: Operand;
  readonly giveBack?: (values: readonly Value[]) => void;
}

function perform(
  frame: Frame,
  target: Target,
  given: readonly Argument[],
  passings: readonly Passing[],
  site: Value,
): Value[] {
  const { args, restore } = withCellsFor(frame, given, passings);
  // What is only read goes first: moving a place out leaves a hole, through which another path may lead.
  const isMoved = (index: number): boolean => passings[index] === "moved";
  const order = [...args.keys()].sort((a, b) => Number(isMoved(a)) - Number(isMoved(b)));
  const sharesRoot = new Set(overlappingPairs(frame, args).flat());
  const lent: Lent[] = [];
  for (const index of order) lent[index] = lend(frame, args[index], passings[index], sharesRoot.has(index));

  const modes = passings.map((passing): Mode => (passing === "copied" ? "moved" : passing));
  const operands = lent.map(({ operand }) => operand);
  const layouts = returnedLayouts(passedLayouts(frame.unit, target, modes), resultOf(frame.unit, target), modes);
  const [result, ...returned] = splitOperands(layouts, emitCall(frame, target, operands, modes, site));
  for (const [index, { giveBack }] of lent.filter((each) => each.giveBack).entries())
    giveBack?.(returned[index].values);
  restore();
  const [receiver] = given;
  if (target.symbol.mutatesSelf && isPlace(receiver)) checkConstraintsAlong(frame, receiver);
  return [...result.values];
}

function emitCall(
  frame: Frame,
  target: Target,
  operands: readonly Operand[],
  modes: readonly Mode[],
  site: Value,
): Value[] {
  const { code, unit } = frame;
  const { symbol, through, destination } = target;
  if (through) return code.call(dynMethod(unit, target, through, modes), [site, ...valuesOf(operands)]);
  const results = hasNoBody(symbol)
    ? lowerBuiltin(frame, target, operands, site)
    : code.call(instanceOf(unit, target, modes), [
        ...(takesSite(symbol) ? [site] : []),
        ...valuesOf(operands),
        ...(destination?.values ?? []),
      ]);
  return symbol.attributes.has("never") ? code.unreachable() : results;
}

function lend(frame: Frame, argument: Argument, passing: Passing, sharesRoot: boolean): Lent {
  if (!isPlace(argument)) return { operand: argument };
  const assign = (values: readonly Value[]): void => writePlace(frame, argument, values);
  if (passing === "value") return { operand: readPlace(frame, argument) };
  if (passing === "reference") return { operand: makeReference(frame, argument) };
  if (passing === "copied") return { operand: readPlace(frame, argument), giveBack: assign };
  const location = locate(frame, argument, argument.layout.kind === "dyn" ? "change" : "replace");
  // Reaching another part of the same root may move this one, so its location cannot be held.
  if (sharesRoot) return { operand: vacate(frame, location), giveBack: assign };
  return { operand: take(frame, location), giveBack: (values) => put(frame, location, values) };
}

/** A local that a reference needs only for this call lives in a cell until the call returns. */
function withCellsFor(
  frame: Frame,
  given: readonly Argument[],
  passings: readonly Passing[],
): { args: Argument[]; restore: () => void } {
  const cells = new Map<Root, Root>();
  const whole = (root: Root): Place => placeAt(root, frame.callSite);
  for (const [index, argument] of given.entries()) {
    if (!isPlace(argument) || passings[index] !== "reference" || argument.root.kind !== "local") continue;
    if (cells.has(argument.root)) continue;
    cells.set(argument.root, newCell(frame, vacate(frame, locate(frame, whole(argument.root), "change"))));
  }
  const args = given.map((each) => (isPlace(each) ? { ...each, root: cells.get(each.root) ?? each.root } : each));
  const restore = (): void => {
    for (const [local, cell] of cells)
      put(frame, locate(frame, whole(local), "replace"), readPlace(frame, whole(cell)).values);
  };
  return { args, restore };
}
