// What a bare name stands for, among all that is in scope under it.
import type { Span } from "../../diagnostics/source.ts";
import type * as ast from "../../syntax/ast.ts";
import type { BodyChecker, Enclosure } from "../bodies/body-checker.ts";
import { findVariant } from "../calls/variants.ts";
import { codes } from "../codes.ts";
import type { Binding } from "../declarations/binding.ts";
import { type Accept, anything, type Entity, isNamespace, isNotNamespace, isTypeEntity } from "../names/entities.ts";
import { mayUseParameters } from "../names/type-names.ts";
import { reportUnknownName } from "../names/unknown.ts";
import type { Expression } from "../tree.ts";
import { resolve } from "../types.ts";
import { enumOf, parameterType } from "../typing/shapes.ts";
import { type Meaning, type Usage, value } from "./meanings.ts";
import { failed } from "./nodes.ts";

export function meaningOfName(
  body: BodyChecker,
  { name, span, nameSpan }: ast.ExpressionOf<"name">,
  usage: Usage,
): Meaning {
  const written = { text: name, span: nameSpan };
  body.expect(written, { kind: "value", type: usage.hint });
  const entity = lookUp(body, name, span, usage);
  if (!entity || yieldsToVariant(entity, name, usage)) {
    const variant = findVariant(body, name, span, usage.hint);
    if (variant?.kind === "variant") body.record(written, variant.variant);
    if (variant) return variant;
  }
  const found = entity ?? body.scope.lookup(name, span.start, anything);
  body.recordEntity(written, found);
  // A declaration that could not be read may have hidden what was found.
  const mayBeHidden = found?.kind !== "variable" && usage.role !== "callee" && !usage.hasTypeArguments;
  if (mayBeHidden && !body.isOnlyForTools && body.scope.isInLostText(name)) return value(failed(span));
  if (found) return meaningOfEntity(body, found, span);
  reportUnknownName(body, name, span);
  return value(failed(span));
}

/** Skips what could not be meant: `assert` is a function before `(` and a module before `.`. */
function lookUp(
  { scope }: BodyChecker,
  name: string,
  { start }: Span,
  { role, hasArguments, hasTypeArguments }: Usage,
): Entity | undefined {
  let accept: Accept = isNotNamespace;
  if (hasTypeArguments) accept = ({ kind }) => kind !== "variable" && kind !== "namespace" && kind !== "bareField";
  else if (role === "qualifier") accept = ({ kind }) => kind !== "function";
  // `env.set` and `random.bytes` leave the types of those names alone.
  const mayBeType = hasTypeArguments || role === "constructed" || (role === "callee" && !hasArguments);
  const found = scope.lookup(name, start, accept);
  const isPlainFunction = found?.kind === "function" && found.span.file.isStdlib && found.typeParameters.length === 0;
  const entity =
    (mayBeType && isPlainFunction && found.params.length > 0 && scope.lookup(name, start, isTypeEntity)) || found;
  if (role !== "constructed" || hasTypeArguments || !isBuiltinType(entity)) return entity;
  // A program's module may be named after a built-in type, and have a function `new`.
  const module = scope.lookup(name, start, isNamespace);
  return module?.kind === "namespace" && module.find("new", anything) ? module : entity;
}

function isBuiltinType(entity: Entity | undefined): boolean {
  if (entity?.kind === "alias") return entity.type.kind === "primitive";
  return (entity?.kind === "class" || entity?.kind === "enum") && entity.span.file.isStdlib;
}

/** A variant may share its name with anything, as in `err(err)` or `Circle(Circle.new())`. */
function yieldsToVariant(entity: Entity, name: string, { role, hint, hasArguments }: Usage): boolean {
  const isExpected = enumOf(hint)?.variant(name) !== undefined;
  switch (entity.kind) {
    case "variable": {
      const { kind } = resolve(entity.type);
      const isCallable = kind === "function" || kind === "error";
      return role === "constructed" || (role === "callee" && !isCallable) || entity.span.file.isStdlib;
    }
    case "function":
      return role === "constructed" || (role === "value" && isExpected) || entity.span.file.isStdlib;
    case "class":
      if (role === "constructed") return isExpected || hasArguments === true || entity.span.file.isStdlib;
      return role !== "qualifier";
    case "enum":
    case "alias":
    case "interface":
      return role !== "qualifier";
    default:
      return false;
  }
}

export function meaningOfEntity(body: BodyChecker, entity: Entity, span: Span): Meaning {
  switch (entity.kind) {
    case "variable":
      return value(readVariable(body, entity, span));
    case "bareField": {
      const { field, self } = entity;
      return value({
        kind: "field",
        span,
        type: field.type,
        object: readVariable(body, self, span),
        name: field.name,
        field,
      });
    }
    case "function": {
      const typeArgs = entity.inheritedTypeParameters.map(parameterType);
      return mayUseParameters(body, typeArgs, span)
        ? { kind: "function", symbol: entity, typeArgs }
        : value(failed(span));
    }
    case "namespace":
      return { kind: "namespace", namespace: entity };
    case "poison":
      return value(failed(span));
    default:
      return { kind: "type", entity };
  }
}

export function readVariable(body: BodyChecker, variable: Binding, span: Span): Expression {
  const read = { kind: "variable", span, type: variable.type, variable } as const;
  variable.isMentioned = true;
  if (variable.copyKind && !body.isStdlib) {
    body.findings.mentions.push(read);
    if (body.enclosure.routine !== variable.home) body.findings.captured.push(variable);
  }
  if (variable.storage === "global") return read;
  const crossed: Enclosure[] = [];
  let enclosure: Enclosure | undefined = body.enclosure;
  for (; enclosure && enclosure.routine !== variable.home; enclosure = enclosure.parent) crossed.push(enclosure);
  if (!enclosure) {
    const { name } = crossed[crossed.length - 1].routine;
    const message = `'${name}' cannot use '${variable.name}', a local of the code around it`;
    return body.fail(
      codes.cannotCapture,
      span,
      message,
      `pass it as a parameter, or write a lambda: 'auto ${name} = func(…) …'`,
      [read],
    );
  }
  for (const lambda of crossed) lambda.captures.add(variable);

  return read;
}
