// Turns written types into types.
import type { Span } from "../../diagnostics/source.ts";
import type * as ast from "../../syntax/ast.ts";
import { codes } from "../codes.ts";
import type { InterfaceInfo } from "../declarations/interface.ts";
import { Routine } from "../declarations/routine.ts";
import type { Generic } from "../findings.ts";
import type { Site } from "../site.ts";
import { bind, formatType, isPrimitive, substitute, type Type, VOID } from "../types.ts";
import { ERROR, parametersIn } from "../typing/shapes.ts";
import { plural } from "../wording.ts";
import {
  type Accept,
  anything,
  type Entity,
  isNamespace,
  isTypeEntity,
  POISON,
  symbolBehind,
  type TypeEntity,
} from "./entities.ts";
import { reportNotInNamespace, reportUnknownName, reportUnknownType } from "./unknown.ts";

export interface ResolvedBound {
  readonly symbol: InterfaceInfo;
  readonly args: readonly Type[];
}

/** The type of a variable, a field or an element. Only the stdlib may store a `void`. */
export function resolveValueType(site: Site, node: ast.TypeNode): Type {
  const type = resolveType(site, node);
  if (site.isStdlib || !isPrimitive(type, "void")) return type;
  const help = "'void' can only be returned, or be the payload of a result or an optional";
  site.error(codes.noValue, node.span, "there are no values of type 'void'", help);
  return ERROR;
}

export function resolveType(site: Site, node: ast.TypeNode): Type {
  switch (node.kind) {
    case "error":
      return ERROR;
    case "function": {
      const params = node.params.map((param) => resolveValueType(site, param));
      return { kind: "function", params, result: resolveType(site, node.result) };
    }
    case "reference":
      return referenceTo(site, resolveValueType(site, node.target), node.span);
    case "named":
      return resolveNamed(site, node);
  }
}

export function referenceTo(site: Site, target: Type, span: Span): Type {
  if (target.kind === "error") return ERROR;
  if (target.kind !== "reference") return { kind: "reference", target };
  const help = "a reference can be copied as it is: remove the outer '&'";
  site.error(codes.doubleReference, span, "there are no references to references", help);
  return ERROR;
}

function resolveNamed(site: Site, node: ast.NamedType): Type {
  const [first] = node.path;
  if (node.path.length === 1 && first.text === "dyn" && !site.scope.lookup("dyn", 0, isTypeEntity)) {
    return resolveDyn(site, node);
  }
  const entity = findType(site, node.path);
  if (!entity) return ERROR;
  if (entity.kind !== "interface") return applyType(site, entity, node.args, node.span);
  const help = `write 'dyn<${entity.name}>' for any class that implements it, or take a '<T is ${entity.name}>'`;
  site.error(codes.notAType, node.span, `'${entity.name}' is an interface, not a type`, help);
  return ERROR;
}

/** Follows `a.b.c` through modules, and reports the step that fails. Undefined if there is no `a`. */
export function followPath(site: Site, path: readonly ast.Name[], accept: Accept): Entity | undefined {
  const [first, ...rest] = path;
  site.expect(first, { kind: "type" });
  let entity = site.scope.lookup(first.text, first.span.start, rest.length > 0 ? isNamespace : accept);
  site.recordEntity(first, entity);
  for (const [index, step] of rest.entries()) {
    if (entity?.kind !== "namespace") return entity;
    site.expect(step, { kind: "item", namespace: entity });
    const member: Entity | undefined = entity.find(step.text, index < rest.length - 1 ? isNamespace : anything);
    if (!member && entity.find(step.text, anything)) {
      const message = `'${step.text}' is not a module, so it has no item '${rest[index + 1].text}'`;
      site.error(codes.notAType, step.span, message, "a variant has the type of its enum");
    } else if (!member) reportNotInNamespace(site, entity, step);
    entity = member ?? POISON;
    site.record(step, symbolBehind(entity));
  }
  return entity;
}

function findType(site: Site, path: readonly ast.Name[]): TypeEntity | undefined {
  const entity = followPath(site, path, isTypeEntity);
  if (entity && isTypeEntity(entity)) return entity;
  const [first] = path;
  const last = path[path.length - 1];
  const other = entity ?? site.scope.lookup(first.text, first.span.start, anything);
  if (other?.kind === "poison") return undefined;
  if (other) {
    const written = path.map(({ text }) => text).join(".");
    const help = other.kind === "enum" ? `a variant has the type of its enum: write '${other.name}'` : undefined;
    site.error(codes.notAType, last.span, `'${written}' is not a type`, help);
  } else if (path.length > 1) reportUnknownName(site, first.text, first.span);
  else reportUnknownType(site, first);
  return undefined;
}

export function applyType(
  site: Site,
  entity: Exclude<TypeEntity, InterfaceInfo>,
  nodes: readonly ast.TypeNode[],
  span: Span,
): Type {
  if (entity.kind === "alias") {
    const isBare = hasArity(site, { name: formatType(entity.type), typeParameters: [] }, nodes.length, span);
    return isBare && mayUseParameters(site, [entity.type], span) ? entity.type : ERROR;
  }
  const resolveArgument = entity.kind === "class" && entity.builtin ? resolveValueType : resolveType;
  const args = nodes.map((node) => resolveArgument(site, node));
  if (args.length === 0 && entity.kind === "class" && entity.attributes.has("bare")) args.push(VOID);
  if (!hasArity(site, entity, args.length, span)) return ERROR;
  if (entity.kind === "class" && entity.attributes.has("alias")) {
    return substitute(entity.fields[0].type, bind(entity.typeParameters, args));
  }
  site.instantiate(entity, args, span);
  return { kind: "named", symbol: entity, args };
}

/** A type declared in a generic function is compiled once, so it cannot depend on the function's type parameters. */
export function mayUseParameters(site: Site, types: readonly Type[], span: Span): boolean {
  const { owner } = site;
  for (const parameter of types.flatMap(parametersIn)) {
    if (owner instanceof Routine) owner.mentioned = (owner.mentioned ?? new Set()).add(parameter);
    // An interface does not list its `Self` among its type parameters.
    if (owner.typeParameters.includes(parameter) || parameter.name === "Self") continue;
    const message = `'${owner.name}' cannot use the type parameter '${parameter.name}' of the code around it`;
    site.error(codes.cannotCapture, span, message, "give it a type parameter of its own");
    return false;
  }
  return true;
}

export function hasArity(site: Site, { name, typeParameters }: Generic, given: number, span: Span): boolean {
  if (given === typeParameters.length) return true;
  const form = typeParameters.length > 0 ? `${name}<${typeParameters.map((each) => each.name).join(", ")}>` : name;
  const message = `'${name}' takes ${plural(typeParameters.length, "type argument")}, but is given ${given || "none"}`;
  const isTuple = name === "tuple" && given > 2;
  const help = isTuple ? "a tuple has exactly two parts: nest tuples, or declare a class" : `write it as '${form}'`;
  site.error(codes.typeArgumentCount, span, message, help);
  return false;
}

export function resolveBound(site: Site, node: ast.NamedType): ResolvedBound | undefined {
  const entity = findType(site, node.path);
  if (!entity) return undefined;
  if (entity.kind !== "interface") {
    const name = entity.kind === "alias" ? formatType(entity.type) : entity.name;
    const help =
      entity.kind === "class" ? "classes do not inherit: hold one in a field, or share an interface" : undefined;
    site.error(codes.notAnInterface, node.span, `'${name}' is not an interface`, help);
    return undefined;
  }
  const args = node.args.map((arg) => resolveType(site, arg));
  if (!hasArity(site, entity, args.length, node.span)) return undefined;
  site.instantiate(entity, args, node.span);
  return { symbol: entity, args };
}

function resolveDyn(site: Site, node: ast.NamedType): Type {
  const [argument] = node.args;
  if (argument?.kind === "error") return ERROR;
  if (node.args.length !== 1 || argument.kind !== "named") {
    site.error(codes.notAnInterface, node.span, "'dyn' takes one interface", "write it as 'dyn<Interface>'");
    return ERROR;
  }
  const bound = resolveBound(site, argument);
  if (!bound) return ERROR;
  site.defer((later) => {
    const obstacle = bound.symbol.obstacleToDyn();
    const { name } = bound.symbol;
    const help = `take a type parameter instead: '<T is ${name}>'`;
    if (obstacle) later.error(codes.cannotBeDyn, node.span, `'${name}' cannot be 'dyn', because ${obstacle}`, help);
  });
  return { kind: "dyn", ...bound };
}
