import { mapSteps, type Steps } from "../../support/recursion.ts";
import type * as ast from "../../syntax/ast.ts";
import { proveCall } from "../analysis/proofs.ts";
import type { BodyChecker } from "../bodies/body-checker.ts";
import { codes } from "../codes.ts";
import { formatMethod } from "../declarations/implementation.ts";
import { inOrderOfIndependence } from "../expressions/dependence.ts";
import { check, expectation, infer } from "../expressions/expressions.ts";
import { asValue, type FunctionMeaning, meaningOf } from "../expressions/meanings.ts";
import { excerpt, failed, impliedCall } from "../expressions/nodes.ts";
import type { FunctionSymbol } from "../symbols.ts";
import type { Expression, Salvage } from "../tree.ts";
import { NEVER, resolve, type Type } from "../types.ts";
import { findMethod } from "../typing/members.ts";
import { builtinOf, classOf, contains, ERROR, isError, isOpen, quoted } from "../typing/shapes.ts";
import { unify } from "../typing/unify.ts";
import { countMismatch } from "../wording.ts";
import { callType, construct } from "./constructors.ts";
import { finishInstance, instantiate } from "./instances.ts";
import { buildVariant } from "./variants.ts";

type Call = ast.ExpressionOf<"call">;

export function* checkCall(body: BodyChecker, node: Call, hint: Type | undefined): Steps<Expression> {
  const callee = yield* meaningOf(body, node.callee, { role: "callee", hint, hasArguments: node.args.length > 0 });
  switch (callee.kind) {
    case "function":
      return yield* callFunction(body, overloadFor(body, callee, node.args.length), node, hint);
    case "variant":
      return yield* buildVariant(body, callee, node, node.args, hint);
    case "constructor":
      return yield* construct(body, callee.type, node, hint);
    case "type":
      return yield* callType(body, callee, node, hint);
    default:
      return yield* apply(body, yield* asValue(body, callee, node.callee), node);
  }
}

/** Still looks for the mistakes inside the arguments of a call that is itself mistaken. */
export function* abandon(
  body: BodyChecker,
  node: ast.Expression,
  args: readonly ast.Expression[],
  receiver?: Expression,
  callee?: Salvage["callee"],
): Steps<Expression> {
  const operands = yield* mapSteps(args, (arg) => infer(body, arg, ERROR));
  return failed(node.span, receiver ? [receiver, ...operands] : operands, callee);
}

export function* checkArguments(
  body: BodyChecker,
  args: readonly ast.Expression[],
  params: readonly Type[],
): Steps<Expression[]> {
  const checkAt = (index: number): Steps<Expression> => check(body, args[index], params[index]);
  const isSettled = args.length < 2 || !params.some((param) => contains(param, isOpen));
  return isSettled
    ? yield* mapSteps(args, (_, index) => checkAt(index))
    : yield* inOrderOfIndependence(body, args, checkAt);
}

/** A function of the stdlib that gains a parameter must keep its type as a value, so it names a second one instead. */
function overloadFor({ stdlib }: BodyChecker, callee: FunctionMeaning, count: number): FunctionMeaning {
  const { symbol, receiver } = callee;
  const [name] = symbol.attributes.get("overload") ?? [];
  if (name === undefined) return callee;
  const other = receiver ? findMethod(stdlib, receiver.type, name) : { symbol: stdlib.function("core/prelude", name) };
  return other?.symbol.params.length === count ? { ...callee, ...other } : callee;
}

function* callFunction(
  body: BodyChecker,
  callee: FunctionMeaning,
  node: Call,
  hint: Type | undefined,
): Steps<Expression> {
  const { symbol, receiver } = callee;
  const { span } = node;
  if (symbol.isDamaged || !hasRightCount(body, callee, node))
    return yield* abandon(body, node, node.args, receiver, symbol);
  const instance = instantiate(body, callee, node);
  const { typeArgs, own, signature } = instance;
  const expected = expectation(hint);
  // Where a conversion may follow, the expected type says nothing of a result that could be any type.
  const mayConvert = expected?.kind === "dyn" || body.stdlib.isJson(expected);
  if (expected && !(mayConvert && isOpen(signature.result))) unify(signature.result, expected);
  const args = yield* checkArguments(body, argumentsFor(symbol, node), signature.params);
  finishInstance(body, callee, instance, node);
  proveCall(body, symbol, args, span);
  for (const fallback of symbol.defaults.slice(args.length)) {
    if (fallback) args.push(impliedCall(span, { symbol: fallback, typeArgs }, []));
  }
  const mayMutate = symbol.mutatesSelf || callee.isDispatched || !symbol.span.file.isStdlib;
  if (receiver && mayMutate && !classOf(receiver.type)?.isHandle) body.change("call", receiver, span, symbol);
  // The text of a container calls the `to_string` of each class in it.
  if (receiver && symbol.name === "to_string" && builtinOf(receiver.type))
    body.require(receiver.type, "Stringable", "'to_string'", span);
  const type = symbol.attributes.has("never") ? NEVER : signature.result;
  if (receiver && callee.isDispatched)
    return { kind: "dispatch", span, type, method: symbol, typeArgs: own, receiver, args };
  return { kind: "call", span, type, callee: symbol, typeArgs, receiver, args };
}

/** A function that is `@in_place` takes its first argument as a method takes `self`, without a '&'. */
function argumentsFor({ attributes }: FunctionSymbol, { args }: Call): readonly ast.Expression[] {
  if (!attributes.has("in_place")) return args;
  const [operand, ...rest] = args;
  return [{ kind: "unary", span: operand.span, operator: "&", operand }, ...rest];
}

function hasRightCount(body: BodyChecker, callee: FunctionMeaning, { args, span }: Call): boolean {
  const { name, params, defaults } = callee.symbol;
  const least = defaults.findLastIndex((fallback) => !fallback) + 1;
  if (args.length >= least && args.length <= params.length) return true;
  const help =
    (callee.symbol.span.file.isStdlib && COUNT_HELP.get(`${name}/${params.length}`)) ||
    `it is declared as '${formatMethod(callee)}'`;
  body.error(codes.argumentCount, span, countMismatch(`'${name}'`, least, params.length, args.length), help);
  return false;
}

/** By the name of a function of the stdlib, and the number of its parameters. */
const COUNT_HELP: ReadonlyMap<string, string> = new Map([
  ["print/1", "it prints one string: join the parts with '+', and write 'print(\"\")' for an empty line"],
  ["range/2", "write 'range(0, n)' to count from 0 to n - 1; a third argument is the step"],
  ["execute/1", "for a statement with values, call 'execute_params(statement, values)'"],
  ["query/1", "for a statement with values, call 'query_params(statement, values)'"],
]);

function* apply(body: BodyChecker, callee: Expression, node: Call): Steps<Expression> {
  const type = body.known(callee.type);
  if (type.kind === "function" && type.params.length === node.args.length) {
    return {
      kind: "apply",
      span: node.span,
      type: type.result,
      callee,
      args: yield* checkArguments(body, node.args, type.params),
    };
  }
  if (type.kind === "function") {
    const { length } = type.params;
    body.error(
      codes.argumentCount,
      node.span,
      countMismatch("this function", length, length, node.args.length),
      `its type is ${quoted(type)}`,
    );
  } else if (!isError(type)) {
    body.error(
      codes.notCallable,
      callee.span,
      `${quoted(type)} is not a function, and cannot be called`,
      notCallableHelp(body, callee, type),
    );
  }
  return yield* abandon(body, node, node.args, callee);
}

function notCallableHelp(body: BodyChecker, callee: Expression, type: Type): string | undefined {
  if (type.kind === "reference" && resolve(type.target).kind === "function") return `write '(*${excerpt(callee)})(…)'`;
  if (callee.kind === "field") return `'${callee.name}' is a field: remove the parentheses`;
  if (callee.kind !== "variable") return undefined;
  const { name } = callee.variable;
  const isHidden = body.scope.lookup(name, callee.span.start, ({ kind }) => kind === "function");
  if (isHidden) return `the variable '${name}' hides the function of that name: rename the variable`;
  return builtinOf(type) === "list" || builtinOf(type) === "map" ? `to take an element, write '${name}[…]'` : undefined;
}
