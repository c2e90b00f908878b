// Each statement starts a line, and a block's braces end and start lines, which is what the shrinker relies on.
import { byteCalls } from "./bytes.ts";
import { apply, call } from "./calls.ts";
import { divisor, expression, leave, settled } from "./expressions.ts";
import { hotCalls } from "./hot-calls.ts";
import { kernel } from "./kernels.ts";
import { lazyList } from "./lazy-lists.ts";
import { loopShape } from "./loops.ts";
import { libraryChange } from "./methods.ts";
import { match } from "./patterns.ts";
import { findPlace, type Place } from "./places.ts";
import { putBack } from "./put-backs.ts";
import type { Scope } from "./scope.ts";
import { slicing } from "./slices.ts";
import { BOOL, CHAR, FLOAT, INT, isJoinable, referenceTo, type Type, tupleOf } from "./types.ts";

const anything = (): boolean => true;

export function statements(scope: Scope, fewest: number, most: number): string[] {
  return scope.around.room < 0 ? [] : scope.random.several(fewest, most, () => statement(scope));
}

export function braced(lines: readonly string[]): string {
  return ["{", ...lines, "}"].join("\n");
}

function block(scope: Scope): string {
  return braced(statements(scope, 1, 3));
}

export function functionBody(scope: Scope, fewest: number, most: number): string {
  const { result, room } = scope.around;
  const lines = statements(scope, fewest, most);
  if (result && result.kind !== "void") lines.push(`return ${expression(scope, result, Math.min(room + 1, 2))}`);
  return braced(lines);
}

export function declaration(scope: Scope, type: Type, value: string): string {
  return `${type.name} ${scope.declare(type)} = ${value}`;
}

export function show({ type, text, receiver }: Place): string {
  return type.kind === "reference" ? `show(*${receiver === text ? text : `(${text})`})` : `show(${text})`;
}

export function statement(scope: Scope): string {
  const { random } = scope;
  const depth = random.pick([0, 1, 1, 2]);
  const nested = (feature: string, usual: number): number => (scope.around.room > 0 ? scope.weight(feature, usual) : 0);
  const onPlace =
    (make: (place: Place) => string | undefined, purpose: "read" | "write" = "write") =>
    () => {
      const place = findPlace(scope, anything, purpose, depth);
      return place && make(place);
    };
  const type = scope.someType();
  const made = random.attempt([
    [2, () => declaration(scope, type, expression(scope, type, depth))],
    [scope.weight("copy", 3), onPlace((place) => `auto ${scope.declare(place.type)} = ${place.text}`, "read")],
    [scope.weight("reference", 1.5), onPlace((place) => declareReference(scope, place))],
    [5, onPlace((place) => `${place.text} = ${expression(scope, place.type, depth)}`)],
    [scope.weight("update", 5), () => update(scope, depth)],
    [scope.weight("library change", 4), () => libraryChange(scope, depth)],
    [scope.weight("call", 5), () => call(scope, anything, Math.min(depth, 1))],
    [scope.weight("apply", 3), () => apply(scope, anything, depth)],
    [scope.weight("pass through", 2), () => passThrough(scope)],
    [nested("dangle", 0.5), () => dangle(scope)],
    [nested("put back", 3), () => putBack(scope)],
    [nested("slicing", 2), () => slicing(scope)],
    [nested("byte calls", 1), () => byteCalls(scope)],
    [nested("hot calls", 0.7), () => hotCalls(scope)],
    [nested("lazy list", 1), () => lazyList(scope)],
    [scope.weight("show", 1.5), onPlace(show, "read")],
    [scope.weight("leave", 1), () => guardedLeave(scope)],
    [nested("if", 2), () => ifStatement(scope)],
    [nested("match", 1.5), () => match(scope, Math.min(depth, 1), "\n", (arm) => braced(statements(arm, 0, 2)))],
    [nested("count", 2.5), () => countedLoop(scope)],
    [nested("for each", 1.5), () => forEach(scope)],
    [scope.around.room > 1 ? scope.weight("kernel", 0.5) : 0, () => kernel(scope)],
    [scope.around.room > 1 ? scope.weight("loop shape", 1.5) : 0, () => loopShape(scope)],
  ]);
  return made ?? "";
}

function declareReference(scope: Scope, { type, text }: Place): string | undefined {
  return type.kind === "reference" ? undefined : `auto ${scope.declare(referenceTo(type))} = &${text}`;
}

export function update(scope: Scope, depth: number): string | undefined {
  const { random } = scope;
  const isSpeltOut = random.chance(0.3);
  const fits = (type: Type): boolean => type === INT || type === FLOAT || isJoinable(type);
  const place = findPlace(scope, fits, "write", isSpeltOut ? 0 : depth);
  if (!place) return undefined;
  const { type, text } = place;
  if (type === INT && random.chance(0.2))
    return `${text === place.receiver ? text : `(${text})`}${random.pick(["++", "--"])}`;
  const operator = isJoinable(type) ? "+" : random.pick(["+", "+", "+", "-", "-", "*", "/", type === INT ? "%" : "+"]);
  const value = type === INT && "/%".includes(operator) ? divisor(scope, depth) : expression(scope, type, depth);
  return isSpeltOut ? `${text} = ${text} ${operator} ${value}` : `${text} ${operator}= ${value}`;
}

/** `x = f(x)` */
function passThrough(scope: Scope): string | undefined {
  const place = findPlace(scope, (type) => type !== INT, "write", 0);
  const value = place && call(scope, ({ name }) => name === place.type.name, 1, place);
  return value && `${place.text} = ${value}`;
}

/** Takes an element away from under a reference, for a while. */
function dangle(scope: Scope): string | undefined {
  const place = findPlace(scope, (type) => type.kind === "list" && type.item.kind !== "reference", "write", 0);
  if (place?.type.kind !== "list") return undefined;
  const inner = scope.inner();
  const type = referenceTo(place.type.item);
  const text = inner.declare(type);
  const kept = inner.declare(place.type);
  const lines = [
    `auto ${text} = &${place.receiver}[-1]`,
    `auto ${kept} = ${place.text}`,
    `${place.receiver}.pop_back()`,
  ];
  const meanwhile = call(inner, anything, 0, { type, text }) ?? "";
  return braced([...lines, meanwhile, `${place.text} = ${kept}`, statement(inner), `show(*${text})`]);
}

export function guardedLeave(scope: Scope): string | undefined {
  const exit = leave(scope);
  return exit && `if ${expression(scope, BOOL, 1)} ${braced([exit])}`;
}

function ifStatement(scope: Scope): string {
  const branches = scope.random.several(1, 2, () => `if ${expression(scope, BOOL, 1)} ${block(scope.inner())}`);
  return (scope.random.chance(0.4) ? [...branches, block(scope.inner())] : branches).join(" else ");
}

function countedLoop(scope: Scope): string {
  const { random } = scope;
  const limit = random.pick(["2", "3", "THREE", "keep(3)", "keep(3)", "keep(0)"]);
  const inner = scope.inner({ isInLoop: true });
  const counter = inner.declare(INT, { isFixed: true, isSmall: true });
  if (random.chance(0.7)) return `for ${counter} in range(0, ${limit}) ${block(inner)}`;
  const loop = `while ${counter} > 0 ${braced([`${counter}--`, ...statements(inner, 1, 3)])}`;
  return braced([`int ${counter} = ${limit}`, loop]);
}

function itemOf(type: Type): Type | undefined {
  if (type.kind === "map") return tupleOf(type.key, type.item);
  if (type.kind === "list" || type.kind === "bytes" || type.kind === "set") return type.item;
  return type.kind === "string" ? CHAR : undefined;
}

function forEach(scope: Scope): string | undefined {
  const type = findPlace(scope, (each) => itemOf(each) !== undefined, "read", 0)?.type;
  const item = type && itemOf(type);
  if (!item) return undefined;
  const source = settled(scope, type, 0);
  const inner = scope.inner({ isInLoop: true });
  return `for ${inner.declare(item)} in ${source} ${block(inner)}`;
}
