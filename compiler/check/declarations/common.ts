// What all kinds of declaration share.
import type { Span } from "../../diagnostics/source.ts";
import { lazy } from "../../support/memo.ts";
import type * as ast from "../../syntax/ast.ts";
import { codes } from "../codes.ts";
import { type Entity, symbolBehind } from "../names/entities.ts";
import type { Scope } from "../names/scope.ts";
import { resolveBound } from "../names/type-names.ts";
import type { Site } from "../site.ts";
import type { Attributes, Bound, TypeParameter } from "../symbols.ts";
import { parameterType } from "../typing/shapes.ts";

const NO_ATTRIBUTES: Attributes = new Map();

export function attributesOf(attributes: readonly ast.Attribute[]): Attributes {
  return attributes.length === 0 ? NO_ATTRIBUTES : new Map(attributes.map(({ name, args }) => [name.text, args]));
}

/** The members that the program's edition of the stdlib has. */
export function inEdition<T extends ast.Field | ast.FunctionDeclaration>(
  site: Site,
  members: readonly T[],
): readonly T[] {
  return site.isStdlib ? members.filter((member) => site.stdlib.has(member)) : members;
}

/** Checks a part of a declaration even if nothing uses it. The trusted stdlib is spared. */
export function schedule(site: Site, check: () => unknown): void {
  if (!site.isTrusted) site.checker.pending.push(check);
}

export function declareName(site: Site, scope: Scope, name: ast.Name, entity: Entity): void {
  if (name.text === "_") return;
  // `self` is declared by no text of its own.
  if (entity.kind !== "variable" || entity.storage !== "self") site.record(name, symbolBehind(entity));
  // A restated built-in stays visible from outside, so it gives way to whatever else has its name.
  const isRestated = (each: Entity): boolean => !site.isStdlib && "span" in each && each.span.file.isStdlib;
  const taken = scope.own.get(name.text);
  if (taken && isRestated(entity)) return;
  const other = taken && isRestated(taken) ? undefined : taken;
  if (other && other !== entity && other.kind !== "poison") {
    const isVariable = other.kind === "variable" && entity.kind === "variable" && entity.storage !== "parameter";
    const isOverload = other.kind === "function" && entity.kind === "function";
    const overloadHelp = isOverload
      ? "functions are not overloaded: rename one, or give parameters defaults"
      : undefined;
    const help = isVariable
      ? `to change it, write '${name.text} = …'; for a new variable, pick another name`
      : overloadHelp;
    reportDuplicate(site, name, "span" in other && other.span.file === name.span.file ? other.span : name.span, help);
    // Uses of the name could mean either, so they are not judged.
    scope.own.set(name.text, { kind: "poison", symbol: symbolBehind(entity) });
  } else if (!other) {
    scope.own.set(name.text, entity);
  }
}

function reportDuplicate(site: Site, name: ast.Name, other: Span, help = "rename one of them"): void {
  const [first, second] = other.start < name.span.start ? [other, name.span] : [name.span, other];
  const labels = first === second ? [] : [{ span: first, message: "first declared here" }];
  site.error(codes.duplicateName, second, `'${name.text}' is declared twice`, help, labels);
}

/** Reports the members whose name an earlier one has, and leaves them out. */
export function distinct<T extends { readonly name: ast.Name }>(site: Site, members: readonly T[]): T[] {
  const seen = new Map<string, Span>();
  return members.filter(({ name }) => {
    const earlier = seen.get(name.text);
    if (earlier) reportDuplicate(site, name, earlier);
    else seen.set(name.text, name.span);
    return !earlier;
  });
}

/** A type parameter that also knows whether one of its bounds could not be understood. */
class Parameter implements TypeParameter {
  readonly kind = "typeParameter";
  readonly name: string;
  readonly span: Span;
  private readonly resolved: () => Bound[];

  constructor(
    private readonly node: ast.TypeParameter,
    site: () => Site,
  ) {
    this.name = node.name.text;
    this.span = node.name.span;
    this.resolved = lazy(() => node.bounds.flatMap((bound) => resolveBound(site(), bound) ?? []));
  }

  get bounds(): Bound[] {
    return this.resolved();
  }

  get lostBounds(): boolean {
    return this.bounds.length < this.node.bounds.length;
  }
}

export function hasLostBounds(parameter: TypeParameter): boolean {
  return parameter instanceof Parameter && parameter.lostBounds;
}

/** Bounds may name any of the parameters, so they are resolved later, at the site that `inner` then gives. */
export function declareTypeParameters(
  outer: Site,
  scope: Scope,
  nodes: readonly ast.TypeParameter[],
  inner: () => Site,
): TypeParameter[] {
  return nodes.map((node) => {
    const parameter = new Parameter(node, inner);
    declareName(outer, scope, node.name, { kind: "alias", type: parameterType(parameter) });
    schedule(outer, () => parameter.bounds);
    return parameter;
  });
}
