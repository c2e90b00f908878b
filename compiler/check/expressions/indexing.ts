import type { Steps } from "../../support/recursion.ts";
import type * as ast from "../../syntax/ast.ts";
import type { BodyChecker } from "../bodies/body-checker.ts";
import { abandon } from "../calls/calls.ts";
import { codes } from "../codes.ts";
import type { Expression } from "../tree.ts";
import { CHAR, INT, isPrimitive, type Type } from "../types.ts";
import { findMethod } from "../typing/members.ts";
import { argumentsOf, builtinOf, isError, quoted } from "../typing/shapes.ts";
import { throughBytes } from "./bytes.ts";
import { check, inferValue } from "./expressions.ts";
import { unwrapHelp } from "./mismatch.ts";
import { failed, impliedCall, throughReference } from "./nodes.ts";

export function* checkIndex(body: BodyChecker, node: ast.ExpressionOf<"index">): Steps<Expression> {
  const object = throughBytes(throughReference(yield* inferValue(body, node.object)));
  const type = body.known(object.type);
  if (body.stdlib.isJson(type)) return yield* indexJson(body, object, node);
  const [item] = isPrimitive(type, "string") ? [CHAR] : (argumentsOf(type, "list") ?? []);
  const [key, element] = item ? [INT, item] : (argumentsOf(type, "map") ?? []);
  if (key) return { kind: "index", span: node.span, type: element, object, index: yield* check(body, node.index, key) };
  if (!isError(type))
    body.error(codes.notIndexable, node.span, `${quoted(type)} cannot be indexed`, indexHelp(body, object, type));
  return yield* abandon(body, node, [node.index], object);
}

function indexHelp(body: BodyChecker, object: Expression, type: Type): string {
  if (builtinOf(type) === "tuple") return "the parts of a tuple are '.left' and '.right'";
  if (builtinOf(type) === "set") return "test for a member with 'in', or index '.to_list()'";
  return unwrapHelp(body, object) ?? "only a list, a map, a string, a 'bytes' or a 'Json' can be";
}

function* indexJson(body: BodyChecker, object: Expression, node: ast.ExpressionOf<"index">): Steps<Expression> {
  const index = yield* inferValue(body, node.index);
  const type = body.known(index.type);
  const name = isPrimitive(type, "int") ? "_element" : "_member";
  const method =
    isPrimitive(type, "int") || isPrimitive(type, "string") ? findMethod(body.stdlib, object.type, name) : undefined;
  if (method) return impliedCall(node.span, method, [index], object);
  if (isError(type)) return failed(node.span, [object, index]);
  return body.fail(
    codes.typeMismatch,
    index.span,
    `a 'Json' is indexed by a 'string' or an 'int', but this is ${quoted(type)}`,
    undefined,
    [object, index],
  );
}

export function* checkSlice(body: BodyChecker, node: ast.ExpressionOf<"slice">): Steps<Expression> {
  const { span } = node;
  const object = throughReference(yield* inferValue(body, node.object));
  const from = node.from && (yield* check(body, node.from, INT));
  const to = node.to && (yield* check(body, node.to, INT));
  const type = body.known(object.type);
  if (isPrimitive(type, "string") || builtinOf(type) === "list" || builtinOf(type) === "bytes")
    return { kind: "slice", span, type, object, from, to };
  const operands = [object, from, to].filter((operand) => operand !== undefined);
  if (isError(type)) return failed(span, operands);
  return body.fail(
    codes.notIndexable,
    span,
    `${quoted(type)} cannot be sliced`,
    unwrapHelp(body, object) ?? "only a list, a string or a 'bytes' can be",
    operands,
  );
}
