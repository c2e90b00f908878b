// Calls that make a value of a type: `C.new()` and `list<int>()`.
import type { Steps } from "../../support/recursion.ts";
import type * as ast from "../../syntax/ast.ts";
import type { BodyChecker } from "../bodies/body-checker.ts";
import { codes } from "../codes.ts";
import { expectation } from "../expressions/expressions.ts";
import { type TypeMeaning, typeName, valueOfTypeHelp } from "../expressions/meanings.ts";
import type { Expression } from "../tree.ts";
import type { Type } from "../types.ts";
import { builtinOf } from "../typing/shapes.ts";
import { unify } from "../typing/unify.ts";
import { countMismatch } from "../wording.ts";
import { abandon } from "./calls.ts";

export function* construct(
  body: BodyChecker,
  type: Type,
  node: ast.ExpressionOf<"call">,
  hint: Type | undefined,
): Steps<Expression> {
  const { span, args } = node;
  let mistaken: Expression | undefined;
  if (args.length > 0) {
    const help = "set the fields afterwards, or write a 'common func' that takes the values and returns the object";
    body.error(codes.argumentCount, span, countMismatch("'new'", 0, 0, args.length), help);
    mistaken = yield* abandon(body, node, args);
  }
  if (expectation(hint) && hint) unify(type, hint);
  if (mistaken) return { ...mistaken, type };
  const builtin = builtinOf(type);
  if (builtin === "map") return { kind: "map", span, type, entries: [] };
  return builtin === "list" || builtin === "set"
    ? { kind: "collection", span, type, items: [] }
    : { kind: "new", span, type };
}

const CONVERSIONS: ReadonlyMap<string, string> = new Map(
  ["int", "float", "string", "char", "byte", "list", "set"].map((name) => [
    name,
    `to convert, write 'value.to_${name}()'`,
  ]),
);

export function* callType(
  body: BodyChecker,
  callee: TypeMeaning,
  node: ast.ExpressionOf<"call">,
  hint: Type | undefined,
): Steps<Expression> {
  const { entity, applied } = callee;
  const builtin = entity.kind === "class" ? entity.builtin : undefined;
  const isCollection = builtin !== undefined && builtin !== "tuple" && node.args.length === 0;
  if (isCollection && builtin === "bytes") return yield* construct(body, body.stdlib.type(builtin), node, hint);
  if (isCollection && applied) return yield* construct(body, applied, node, hint);
  const name = typeName(callee);
  const help = isCollection
    ? `write the type arguments, as in '${name}<${builtin === "map" ? "string, int" : "int"}>()'`
    : (CONVERSIONS.get(builtin ?? name) ?? valueOfTypeHelp(callee));
  body.error(codes.notCallable, node.callee.span, `'${name}' is a type, and cannot be called`, help);
  return yield* abandon(body, node, node.args);
}
