import { expression, settled } from "./expressions.ts";
import { findPlace, placeOf } from "./places.ts";
import type { Callable, Scope } from "./scope.ts";
import { functionOf, instantiate, type Type } from "./types.ts";

type Wanted = (result: Type) => boolean;

/** With `passed`, that text is the first argument of its type, as in `x = f(x)`. */
function argumentsFor(
  scope: Scope,
  params: readonly Type[],
  depth: number,
  passed?: { type: Type; text: string },
): string[] {
  const position = params.findIndex(({ name }) => name === passed?.type.name);
  return params.map((param, index) => (passed && index === position ? passed.text : expression(scope, param, depth)));
}

function instanceOf(scope: Scope, callable: Callable, wanted: Wanted): Callable {
  if (!callable.isGeneric) return callable;
  const fitting = scope.around.style.types.filter((type) => wanted(instantiate(callable.result, type)));
  const type = scope.random.pick(fitting) ?? scope.someType();
  const argument = type.kind === "reference" ? type.item : type;
  return {
    ...callable,
    name: `${callable.name}<${argument.name}>`,
    params: callable.params.map((param) => instantiate(param, argument)),
    result: instantiate(callable.result, argument),
  };
}

/** A call of one of the program's functions or methods. */
export function call(
  scope: Scope,
  wanted: Wanted,
  depth: number,
  passed?: { type: Type; text: string },
): string | undefined {
  const { random } = scope;
  const instances = scope.around.callables.map((callable) => instanceOf(scope, callable, wanted));
  const callee = random.pickLate(instances.filter(({ result }) => wanted(result)));
  if (!callee) return undefined;
  let head = callee.name;
  if (callee.receivers) {
    const { receivers } = callee;
    const place = findPlace(scope, (type) => receivers.includes(type), "call", depth);
    if (!place && random.chance(0.7)) return undefined;
    head = `${place?.receiver ?? settled(scope, random.pick(receivers), 0)}.${head}`;
  }
  const args = argumentsFor(scope, callee.params, depth, passed);
  return `${head}(${(callee.fuel ? [callee.fuel, ...args] : args).join(", ")})`;
}

/** A call of a closure that some variable holds. */
export function apply(scope: Scope, wanted: Wanted, depth: number): string | undefined {
  const place = findPlace(scope, (type) => type.kind === "function" && wanted(type.result), "read", depth);
  if (place?.type.kind !== "function") return undefined;
  const callee = place.text === place.receiver ? place.text : `(${place.text})`;
  return `${callee}(${argumentsFor(scope, place.type.params, depth).join(", ")})`;
}

export function namedFunction(scope: Scope, type: Type): string | undefined {
  const fits = ({ params, result, fuel, receivers, isGeneric }: Callable): boolean =>
    !fuel && !receivers && !isGeneric && functionOf(params, result).name === type.name;
  return scope.random.pick(scope.around.callables.filter(fits))?.name;
}

export function reference(scope: Scope, target: Type, depth: number): string | undefined {
  const place = placeOf(scope, target, "write", depth);
  return place && `(&${place.text})`;
}
