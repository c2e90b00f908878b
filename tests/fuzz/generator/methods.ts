// Uses of the built-in types' methods.
import { addByteMethods, addBytesMethods } from "./bytes.ts";
import { expression, settled } from "./expressions.ts";
import { literal } from "./literals.ts";
import { findPlace, index, key, type Place } from "./places.ts";
import type { Scope } from "./scope.ts";
import {
  BOOL,
  BYTE,
  CHAR,
  FLOAT,
  functionOf,
  INT,
  isEquatable,
  listOf,
  optionalOf,
  STRING,
  type Type,
  tupleOf,
  VOID,
} from "./types.ts";

interface Method {
  readonly result: Type;
  /** What follows the receiver. */
  readonly suffix: () => string;
  readonly mutates: boolean;
  /** Whether it can panic, or leave too few items for later indexes. */
  readonly isRisky: boolean;
}

type Argument = Type | (() => string);
type Adder = (result: Type, name: string, ...args: Argument[]) => void;

/** The ways to add a method to those of a type. */
export interface MethodList {
  readonly reads: Adder;
  readonly changes: Adder;
  readonly shrinks: Adder;
  /** One that gives a result, whose value is taken. */
  readonly opens: Adder;
  /** A change that gives a result, which is tested. */
  readonly tries: (name: string, ...args: Argument[]) => void;
}

function methodsOf(scope: Scope, type: Type, wanted: Type, depth: number): Method[] {
  const methods: Method[] = [];
  const text = (arg: Argument): string => (typeof arg === "function" ? arg() : expression(scope, arg, depth));
  const adder =
    (mutates: boolean, isRisky: boolean, after = (_: Type): string => ""): Adder =>
    (result, name, ...args) => {
      methods.push({
        result,
        mutates,
        isRisky,
        suffix: () => `.${name}(${args.map(text).join(", ")})${after(result)}`,
      });
    };
  const [reads, risks, changes, shrinks] = [
    adder(false, false),
    adder(false, true),
    adder(true, false),
    adder(true, true),
  ];
  const opens = adder(false, false, (result) => `.value_or(${literal(scope, result, 0)})`);
  const tries: MethodList["tries"] = (...call) => adder(true, false, () => ".is_ok()")(BOOL, ...call);
  const position = (): string => index(scope, depth);
  const slice = (isRisky: boolean): number =>
    methods.push({ result: type, mutates: false, isRisky, suffix: () => `[${text(INT)}:${text(INT)}]` });
  const callback = (params: Type[], result: Type) => (): string => settled(scope, functionOf(params, result), depth);
  switch (type.kind) {
    case "int":
      reads(STRING, "to_string");
      reads(FLOAT, "to_float");
      opens(BYTE, "to_byte");
      break;
    case "byte":
      addByteMethods(scope, { reads, changes, shrinks, opens, tries });
      break;
    case "bytes":
      addBytesMethods(scope, { reads, changes, shrinks, opens, tries });
      slice(true);
      break;
    case "char":
      reads(STRING, "to_string");
      reads(INT, "code");
      break;
    case "bool":
      reads(INT, "to_int");
      break;
    case "string":
      reads(INT, "length");
      reads(BOOL, "contains", STRING);
      reads(STRING, "reversed");
      slice(false);
      methods.push({ result: CHAR, mutates: false, isRisky: true, suffix: () => `[${position()}]` });
      break;
    case "list":
      reads(INT, "size");
      reads(optionalOf(type.item), "get", position);
      reads(type, "reversed");
      reads(type, "repeat", () => "2");
      risks(type, "filter", callback([type.item], BOOL));
      if (wanted.kind === "list") reads(wanted, "map", callback([type.item], wanted.item));
      if (wanted === INT || wanted === STRING) reads(wanted, "fold", wanted, callback([wanted, type.item], wanted));
      if (isEquatable(type.item)) reads(INT, "index_of", type.item);
      if (type.item === INT || type.item === STRING) changes(VOID, "sort");
      slice(true);
      changes(VOID, "push_back", type.item);
      changes(VOID, "push", type.item);
      changes(VOID, "insert", position, type.item);
      changes(VOID, "add_all", type);
      changes(VOID, "swap", position, position);
      changes(VOID, "reverse");
      shrinks(optionalOf(type.item), "pop");
      shrinks(optionalOf(type.item), "pop_back");
      shrinks(type.item, "remove_at", position);
      break;
    case "map":
      reads(INT, "size");
      reads(BOOL, "contains", type.key);
      reads(optionalOf(type.item), "get", () => key(scope, type.key, depth));
      reads(type.item, "get_or", type.key, type.item);
      risks(listOf(type.key), "get_keys");
      risks(listOf(type.item), "get_values");
      risks(listOf(tupleOf(type.key, type.item)), "get_pairs");
      changes(VOID, "put", type.key, type.item);
      shrinks(optionalOf(type.item), "remove", () => key(scope, type.key, depth));
      break;
    case "set":
      reads(INT, "size");
      reads(BOOL, "contains", type.item);
      changes(VOID, "add", type.item);
      changes(optionalOf(type.item), "remove", () => key(scope, type.item, depth));
      break;
    case "optional":
    case "result":
      reads(BOOL, type.kind === "optional" ? "is_some" : "is_ok");
      reads(type.item, "value_or", () => (depth > 0 ? text(type.item) : literal(scope, type.item, 0)));
      risks(type.item, "value");
  }
  return methods;
}

function callOnSomePlace(
  scope: Scope,
  wanted: Type,
  depth: number,
  fits: (method: Method) => boolean,
): string | undefined {
  const mayRisk = scope.dares() || scope.random.chance(0.15);
  const choices = (type: Type): Method[] =>
    methodsOf(scope, type, wanted, depth).filter((method) => fits(method) && (mayRisk || !method.isRisky));
  const place: Place | undefined = findPlace(scope, (type) => choices(type).length > 0, "call", depth);
  return place && place.receiver + scope.random.pick(choices(place.type)).suffix();
}

/** Any method of a variable, as a statement that shows what it gives. */
export function shownCall(scope: Scope, name: string, type: Type, depth: number): string {
  const { result, suffix } = scope.random.pick(methodsOf(scope, type, VOID, depth));
  return result === VOID ? name + suffix() : `show(${name}${suffix()})`;
}

export function libraryCall(scope: Scope, type: Type, depth: number): string | undefined {
  return callOnSomePlace(scope, type, depth, ({ result }) => result.name === type.name);
}

export function libraryChange(scope: Scope, depth: number): string | undefined {
  return callOnSomePlace(scope, VOID, depth, ({ mutates }) => mutates);
}
