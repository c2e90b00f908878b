// Instances of functions: one for each set of type arguments and each way of passing the places they are given.
import { codes } from "../../check/codes.ts";
import { checkLimits } from "../../check/limits.ts";
import type { FoundMethod, FunctionSymbol, TypeParameter, Variable } from "../../check/symbols.ts";
import { bind, formatType, type Substitution, substitute, type Type } from "../../check/types.ts";
import { isLargerThan } from "../../check/typing/shapes.ts";
import { functionTooLong, Refusal } from "../../diagnostics/refusal.ts";
import { type FunctionTraits, type IrFunction, newFunction, type StackRole, type Value } from "../../ir/ir.ts";
import { findLazyLists } from "../analysis/lazy-lists.ts";
import { findVacancies } from "../analysis/put-back.ts";
import { spawns } from "../analysis/spawning.ts";
import { type Layout, type Operand, slotTypes, splitOperands } from "../data/layout.ts";
import { involvesUserCode } from "../data/type-table.ts";
import type { Frame } from "../frame.ts";
import { callExtern } from "../interop/call-out.ts";
import { placeAt, placeBehind } from "../places/places.ts";
import { declareLocal, keepAlive, temporary } from "../places/variables.ts";
import { lowerStatements } from "../statements/statements.ts";
import type { Unit } from "../unit.ts";
import { callMethod } from "./calls.ts";
import { type Argument, isPlace } from "./passing.ts";

/** A function with all its type arguments, which are concrete. */
export interface Target extends FoundMethod {
  /** For an interface's method that is called on a `dyn`: the receiver's layout. */
  readonly through?: Layout;
  /** The text to which the result is appended: see `analysis/destinations.ts`. */
  readonly destination?: Operand;
}

/**
 * How `self` or a parameter is passed: as a value; "moved" in from a place, and back out after the results; or as a
 * reference that exists at run time.
 */
export type Mode = "value" | "moved" | "reference";

function formalsOf({ self, params }: FunctionSymbol): Variable[] {
  return self ? [self, ...params] : [...params];
}

function substitutionOf({ symbol, typeArgs }: Target): Substitution {
  return bind(symbol.typeParameters.slice(0, typeArgs.length), typeArgs);
}

export function resultOf(unit: Unit, target: Target): Layout {
  return unit.layouts.of(substitute(target.symbol.result, substitutionOf(target)));
}

/** The layout in which each of `self` and the parameters is passed. */
export function passedLayouts(unit: Unit, target: Target, modes: readonly Mode[]): Layout[] {
  const substitution = substitutionOf(target);
  return formalsOf(target.symbol).map((formal, index) => {
    const type = substitute(formal.type, substitution);
    return passedLayout(unit, type, formal.storage === "self", modes[index]);
  });
}

function passedLayout({ layouts }: Unit, type: Type, isSelf: boolean, mode: Mode): Layout {
  if (isSelf) return layouts.of(mode === "reference" ? { kind: "reference", target: type } : type);
  return layouts.of(mode === "moved" && type.kind === "reference" ? type.target : type);
}

/** The result, and then what is moved back out. */
export function returnedLayouts(passed: readonly Layout[], result: Layout, modes: readonly Mode[]): Layout[] {
  return [result, ...passed.filter((_, index) => modes[index] === "moved")];
}

/** A function of the stdlib takes the site of its call first. */
export function takesSite(symbol: FunctionSymbol): boolean {
  return symbol.span.file.isStdlib;
}

export function instanceOf(unit: Unit, target: Target, modes: readonly Mode[]): IrFunction {
  const { types } = unit.layouts;
  const { symbol, destination } = target;
  const typeArgs = target.typeArgs.map((type) => types.intern(type));
  return unit.once(`${types.idOf(symbol)}<${types.keyOf(typeArgs)}> ${modes.join()}${destination ? " +" : ""}`, () => {
    refuseIfEndless(symbol, typeArgs);
    const passed = [...passedLayouts(unit, target, modes), ...(destination ? [destination.layout] : [])];
    const site: "i64"[] = takesSite(symbol) ? ["i64"] : [];
    const results = slotTypes(...returnedLayouts(passed, resultOf(unit, target), modes));
    const traits = {
      ...traitsOf(unit, target),
      qualifiedName: symbol.commonTo && memberName(symbol.commonTo(), target),
    };
    const fn = newFunction(nameOf(target), [...site, ...slotTypes(...passed)], results, traits);
    return unit.define(fn, (frame) => {
      if (site.length > 0) frame.callSite = fn.params[0];
      enter(frame, symbol, substitutionOf(target));
      unit.rawLists.enter(frame);
      const operands = splitOperands(passed, fn.params.slice(site.length));
      for (const [index, formal] of formalsOf(symbol).entries())
        bindFormal(frame, formal, operands[index], modes[index]);
      const starts = destination && unit.destinations?.startsOf(symbol);
      if (starts) frame.destination = { text: operands[passed.length - 1], starts };
      return lowerBody(frame, symbol);
    });
  });
}

/** The checker refuses endless instantiation, but cannot follow a `to_string` through the text of a `list<T>`. */
function refuseIfEndless({ name, span }: FunctionSymbol, typeArgs: readonly Type[]): void {
  if (span.file.isStdlib || !typeArgs.some((type) => isLargerThan(type, checkLimits.typeSize))) return;
  throw new Refusal({
    severity: "error",
    code: codes.endlessInstantiation,
    span,
    message: `instantiating '${name}' would never end: its type arguments grow to more than ${checkLimits.typeSize} parts`,
    help: "a 'to_string' must not need the text of its own class with larger type arguments",
  });
}

export function enter(frame: Frame, symbol: FunctionSymbol, substitution: Substitution): void {
  if (symbol.excess) throw functionTooLong(symbol.excess);
  frame.symbol = symbol;
  frame.substitution = substitution;
  frame.code.span = symbol.span;
  frame.unit.escapes.scan(symbol);
}

export function lowerBody(frame: Frame, symbol: FunctionSymbol): never {
  if (!symbol.span.file.isStdlib) frame.lazyLists = findLazyLists(frame, symbol);
  frame.vacancies = findVacancies(frame, symbol);
  lowerStatements(frame, symbol.body());
  if (symbol.extern) return frame.leave(callExtern(frame, symbol));
  const mayEnd = frame.layoutOf(symbol.result).slots.length === 0 && !symbol.attributes.has("never");
  return mayEnd ? frame.leave([]) : frame.code.unreachable();
}

/** What a callee makes of `self` or a parameter. */
export function receive(frame: Frame, operand: Operand, mode: Mode, site: Value): Argument {
  if (mode === "value") return operand;
  if (mode === "reference") {
    const place = placeBehind(frame, operand, site);
    keepAlive(frame, place.root);
    return place;
  }
  const root = temporary(frame, operand);
  frame.movedIn.push(...root.accesses);
  return placeAt(root, site);
}

function bindFormal(frame: Frame, formal: Variable, operand: Operand, mode: Mode): void {
  const isSelf = formal.storage === "self";
  const received = receive(frame, operand, mode === "reference" && !isSelf ? "value" : mode, frame.callSite);
  if (!isPlace(received)) declareLocal(frame, formal, received);
  else if (isSelf) frame.roots.set(formal, received.root);
  else frame.aliases.set(formal, received);
}

function nameOf(target: Target): string {
  const { symbol, typeArgs } = target;
  if (symbol.self) return memberName(symbol.self.type, target);
  return typeArgs.length > 0 ? `${symbol.name}<${typeArgs.map(formatType).join(", ")}>` : symbol.name;
}

function memberName(owner: Type, target: Target): string {
  return `${formatType(substitute(owner, substitutionOf(target)))}.${target.symbol.name}`;
}

function traitsOf(unit: Unit, { symbol: { attributes, span }, typeArgs }: Target): FunctionTraits {
  const yields = attributes.has("yields") && spawns(unit.program);
  const stackRole = attributes.get("stack")?.[0] as StackRole | undefined;
  const pinned = stackRole !== undefined;
  const isCold = attributes.has("cold");
  const isLookup = attributes.has("lookup");
  const inserts = attributes.has("inserts");
  const isKeptApart = attributes.has("noinline") || isLookup || inserts || isCold || yields || pinned;
  const asked = isCold ? "late" : "always";
  const inlining = attributes.has("inline") ? asked : isKeptApart ? "never" : undefined;
  const isPanic = attributes.has("never") && !typeArgs.some(involvesUserCode);
  const unshares = attributes.has("unshares");
  const slices = attributes.has("slices");
  return {
    inlining,
    isPanic,
    isCold,
    unshares,
    reserves: attributes.has("reserves"),
    slices,
    grows: attributes.has("grows"),
    isLookup,
    inserts,
    yields,
    stackRole,
    pinned,
    isStdlib: span.file.isStdlib,
    span,
  };
}

/** A plain stdlib function that generated code calls, and so one whose signature must stay as it is. */
export function stdlibInstance(unit: Unit, module: string, name: string): IrFunction {
  const symbol = unit.stdlibFunction(module, name);
  const modes = symbol.params.map((): Mode => "value");
  return Object.assign(instanceOf(unit, { symbol, typeArgs: [] }, modes), { pinned: true });
}

export function finalizerOf(unit: Unit, handle: Layout): IrFunction | undefined {
  if (!unit.program.findMethod(handle.type, "_drop")) return undefined;
  const fn = newFunction(`${formatType(handle.type)}.finalize`, slotTypes(handle), [], { pinned: true });
  return unit.define(fn, (frame): Value[] => {
    callMethod(frame, { layout: handle, values: fn.params }, "_drop", [], frame.callSite);
    return [];
  });
}

/** The first `@specializes` function whose signature and bounds fit, or else the generic one. */
export function specialize(unit: Unit, target: Target): Target {
  const { symbol } = target;
  if (!symbol.span.file.isStdlib || symbol.self || symbol.typeParameters.length === 0) return target;
  const { types } = unit.layouts;
  const signature = ({ params, result }: FunctionSymbol): Type => {
    return { kind: "function", params: params.map((param) => param.type), result };
  };
  for (const candidate of unit.specializationsOf(symbol)) {
    const found = new Map<TypeParameter, Type>();
    const actual = types.intern(substitute(signature(symbol), substitutionOf(target)));
    if (!types.unify(signature(candidate), actual, found)) continue;
    const typeArgs = candidate.typeParameters.flatMap((parameter) => found.get(parameter) ?? []);
    const fits = candidate.typeParameters.every(({ bounds }, index) =>
      bounds.every((bound) => {
        const args = bound.args.map((arg) => substitute(arg, found));
        return unit.program.meets(typeArgs[index], { ...bound, args });
      }),
    );
    if (fits) return { symbol: candidate, typeArgs };
  }
  return target;
}
