// What may follow a dot.
import { READERS } from "../../check/calls/readers.ts";
import type { EnumInfo } from "../../check/declarations/enum.ts";
import { anything, type Namespace, symbolBehind, type TypeEntity } from "../../check/names/entities.ts";
import type { Site } from "../../check/site.ts";
import { bind, partsOf, resolve, type Type } from "../../check/types.ts";
import { findBoundMethod, findField, findMethod, memberNames } from "../../check/typing/members.ts";
import { classOf, enumOf, parameterType } from "../../check/typing/shapes.ts";
import { type Completion, itemFor, Rank } from "./item.ts";

export function membersOfValue(site: Site, written: Type): Completion[] {
  const receiver = resolve(written);
  const ofClass = receiver.kind === "named" ? bind(receiver.symbol.typeParameters, receiver.args) : undefined;
  return memberNames(site, receiver).flatMap((name) => {
    const field = findField(receiver, name)?.field;
    if (field && site.sees(field)) return itemFor(name, field, Rank.local, ofClass);
    const method = findMethod(site.stdlib, receiver, name) ?? findBoundMethod(receiver, name);
    if (!method?.symbol.self) return [];
    return itemFor(name, method.symbol, Rank.declared, bind(method.symbol.inheritedTypeParameters, method.typeArgs));
  });
}

export function membersOfType(site: Site, owner: TypeEntity): Completion[] {
  if (owner.kind === "interface") return [];
  const type: Type =
    owner.kind === "enum"
      ? { kind: "named", symbol: owner, args: owner.typeParameters.map(parameterType) }
      : owner.type;
  const declared = memberNames(site, type).flatMap((name) => {
    const method = findMethod(site.stdlib, type, name)?.symbol;
    const member = method ?? findField(type, name)?.field;
    const isCommon = member?.kind === "field" ? member.isConst : !member?.self;
    return member && isCommon ? itemFor(name, member, Rank.declared) : [];
  });
  const supplied = (label: string, rank: number): Completion => ({ label, kind: "method", rank });
  const made = classOf(type);
  const hasNew =
    made && (!made.isHandle || made.attributes.has("constructible") || findMethod(site.stdlib, type, "_new"));
  return [
    ...variantsOf(site, enumOf(type)),
    ...(hasNew ? [supplied("new", Rank.local)] : []),
    ...declared,
    ...(made && !made.span.file.isStdlib ? READERS.map((name) => supplied(name, Rank.library)) : []),
  ];
}

/** `type` gives the enum its type arguments. */
export function variantsOf(site: Site, owner: EnumInfo | undefined, type?: Type): Completion[] {
  const substitution = owner && type && bind(owner.typeParameters, partsOf(resolve(type)));
  const variants = owner?.variants.filter((variant) => site.sees(variant)) ?? [];
  return variants.map((variant) => itemFor(variant.name, variant, Rank.expected, substitution));
}

export function itemsOfModule(namespace: Namespace): Completion[] {
  return [...namespace.names()].flatMap((name) => {
    const entity = namespace.find(name, anything);
    const symbol = entity && symbolBehind(entity);
    return symbol ? itemFor(name, symbol, Rank.declared) : [];
  });
}
