// What a name or a dotted path stands for: a value, or something that only a call or a member makes into one.
import type { Steps } from "../../support/recursion.ts";
import type * as ast from "../../syntax/ast.ts";
import type { BodyChecker } from "../bodies/body-checker.ts";
import { functionValue } from "../calls/instances.ts";
import { buildVariant } from "../calls/variants.ts";
import { codes } from "../codes.ts";
import type { VariantInfo } from "../declarations/enum.ts";
import { anything, isNotNamespace, type Namespace, symbolBehind, type TypeEntity } from "../names/entities.ts";
import { applyType, hasArity, resolveType } from "../names/type-names.ts";
import { reportNotInNamespace } from "../names/unknown.ts";
import type { Expression } from "../tree.ts";
import { formatType, resolve, type Type } from "../types.ts";
import type { Method } from "../typing/members.ts";
import { isError } from "../typing/shapes.ts";
import { infer, needingValue } from "./expressions.ts";
import { memberOfType, memberOfValue } from "./member-access.ts";
import { meaningOfEntity, meaningOfName } from "./name-lookup.ts";
import { excerpt, failed } from "./nodes.ts";

export interface FunctionMeaning extends Method {
  readonly kind: "function";
  /** For its own type parameters, if they were written. */
  readonly written?: readonly Type[];
  readonly receiver?: Expression;
  /** Whether it is an interface's method. */
  readonly isDispatched?: boolean;
}

export interface VariantMeaning {
  readonly kind: "variant";
  readonly variant: VariantInfo;
  readonly written?: readonly Type[];
}

export interface TypeMeaning {
  readonly kind: "type";
  readonly entity: TypeEntity;
  /** Present once type arguments have been written. */
  readonly applied?: Type;
}

export type Meaning =
  | { readonly kind: "value"; readonly expression: Expression }
  | { readonly kind: "namespace"; readonly namespace: Namespace }
  /** `C.new` */
  | { readonly kind: "constructor"; readonly type: Type }
  | TypeMeaning
  | FunctionMeaning
  | VariantMeaning;

/** How a name is used, which decides among the things that it may mean. */
export interface Usage {
  /** `constructed` is before `.new`, and `qualifier` before any other member. */
  readonly role: "value" | "callee" | "qualifier" | "constructed";
  /** The type expected of the whole value or call. */
  readonly hint?: Type;
  readonly hasArguments?: boolean;
  readonly hasTypeArguments?: boolean;
}

export function value(expression: Expression): Meaning {
  return { kind: "value", expression };
}

export function* meaningOf(body: BodyChecker, node: ast.Expression, usage: Usage): Steps<Meaning> {
  if (node.kind === "name") return meaningOfName(body, node, usage);
  if (node.kind === "member") return yield* meaningOfMember(body, node, usage);
  if (node.kind === "instantiate") return yield* withTypeArguments(body, node, usage);
  return value(yield* infer(body, node));
}

function* meaningOfMember(body: BodyChecker, node: ast.ExpressionOf<"member">, usage: Usage): Steps<Meaning> {
  const { name, object } = node;
  const isNew = name.text === "new";
  if (!body.descend(object.span)) return value(failed(node.span));
  const asOwner: Usage = isNew ? { ...usage, role: "constructed", hasTypeArguments: false } : { role: "qualifier" };
  const owner = yield* body.deeper(meaningOf(body, object, asOwner));
  body.ascend();
  if (owner.kind === "namespace") return yield* memberOfNamespace(body, owner.namespace, node, usage);
  if (owner.kind === "type") {
    body.expect(name, { kind: "commonMember", owner: owner.entity });
    return yield* memberOfType(body, owner, node, usage);
  }
  if (owner.kind === "variant" && isNew) return owner;
  const receiver = owner.kind === "value" ? owner.expression : yield* asValue(body, owner, object);
  return yield* memberOfValue(body, needingValue(body, receiver), node, usage);
}

function* memberOfNamespace(
  body: BodyChecker,
  namespace: Namespace,
  node: ast.ExpressionOf<"member">,
  usage: Usage,
): Steps<Meaning> {
  const { name, object, span } = node;
  body.expect(name, { kind: "item", namespace });
  const entity = namespace.find(name.text, anything);
  body.record(name, entity && symbolBehind(entity));
  if (entity) return meaningOfEntity(body, entity, span);
  // A module may be named after a type, as `core.string` is.
  const namesake = object.kind === "name" && body.scope.lookup(object.name, span.start, isNotNamespace);
  const type = namesake && meaningOfEntity(body, namesake, object.span);
  if (type && type.kind === "type") {
    body.recordEntity({ text: object.name, span: object.nameSpan }, namesake);
    return yield* memberOfType(body, type, node, usage);
  }
  reportNotInNamespace(body, namespace, name);
  return value(failed(span));
}

function* withTypeArguments(
  body: BodyChecker,
  { target, typeArgs, span }: ast.ExpressionOf<"instantiate">,
  usage: Usage,
): Steps<Meaning> {
  const meaning = yield* meaningOf(body, target, { ...usage, hasTypeArguments: true });
  if (meaning.kind === "type") {
    if (meaning.entity.kind === "interface") return meaning;
    const applied = applyType(body, meaning.entity, typeArgs, span);
    return isError(applied) ? value(failed(span)) : { ...meaning, applied };
  }
  if (meaning.kind !== "function" && meaning.kind !== "variant") {
    const isReported = meaning.kind === "value" && isError(meaning.expression.type);
    const help = "only a generic function, method or type does, as in 'Box<int>.new()'";
    if (!isReported) body.error(codes.typeArgumentCount, span, "this takes no type arguments", help);
    return value(failed(span, meaning.kind === "value" ? [meaning.expression] : []));
  }
  const written = typeArgs.map((node) => resolveType(body, node));
  if (meaning.kind === "function" && meaning.symbol.isDamaged) return meaning;
  const generic =
    meaning.kind === "variant"
      ? meaning.variant.owner
      : { name: meaning.symbol.name, typeParameters: meaning.symbol.ownTypeParameters };
  if (!hasArity(body, generic, written.length, span)) return value(failed(span));
  if (meaning.kind === "variant") body.instantiate(generic, written, span);
  return { ...meaning, written };
}

export function* asValue(body: BodyChecker, meaning: Meaning, node: ast.Expression, hint?: Type): Steps<Expression> {
  const { span } = node;
  switch (meaning.kind) {
    case "value":
      return meaning.expression;
    case "variant":
      return yield* buildVariant(body, meaning, node, undefined, hint);
    case "function": {
      if (!meaning.receiver) return functionValue(body, meaning, node, hint);
      const { name, params } = meaning.symbol;
      const help = `call it: '${excerpt(meaning.receiver)}.${name}(${params.length > 0 ? "…" : ""})'`;
      const lambdaHelp = "a method is not a value: pass a lambda that calls it";
      const isPassed = hint !== undefined && resolve(hint).kind === "function";
      return body.fail(codes.notAValue, span, `'${name}' is a method, not a field`, isPassed ? lambdaHelp : help, [
        meaning.receiver,
      ]);
    }
    case "constructor":
      return body.fail(codes.notAValue, span, "'new' must be called", "write '.new()'");
    case "namespace":
      return body.fail(
        codes.notAValue,
        span,
        `'${meaning.namespace.name}' is a module, not a value`,
        "name one of its items after a '.'",
      );
    case "type":
      return body.fail(
        codes.notAValue,
        span,
        `'${typeName(meaning)}' is a type, not a value`,
        valueOfTypeHelp(meaning),
      );
  }
}

export function typeName({ entity, applied }: TypeMeaning): string {
  if (applied) return formatType(applied);
  return entity.kind === "alias" ? formatType(entity.type) : entity.name;
}

export function valueOfTypeHelp(meaning: TypeMeaning): string | undefined {
  const { entity } = meaning;
  if (entity.kind === "class") return `make one with '${typeName(meaning)}.new()', then set its fields`;
  const variant = entity.kind === "enum" ? entity.variants.find(({ name }) => !name.startsWith("_")) : undefined;
  return variant && `name one of its variants, as in '${typeName(meaning)}.${variant.name}'`;
}
