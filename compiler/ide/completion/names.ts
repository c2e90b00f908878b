// What may be written without a dot before it.
import { type Accept, anything, isNamespace, isTypeEntity, symbolBehind } from "../../check/names/entities.ts";
import { moduleSymbol } from "../../check/names/import-names.ts";
import { childrenOf, isPrivate } from "../../check/names/stdlib-index.ts";
import type { Site } from "../../check/site.ts";
import type { NamedSymbol } from "../../check/symbols.ts";
import { formatType, type Type } from "../../check/types.ts";
import { enumOf, hasError } from "../../check/typing/shapes.ts";
import { EXTENSION } from "../../modules/provider.ts";
import { addImport } from "../../syntax/add-import.ts";
import { isOfStdlib } from "../describe.ts";
import { type Completion, itemFor, keywordItems, Rank } from "./item.ts";
import { variantsOf } from "./members.ts";

const EXPRESSION_KEYWORDS = ["true", "false", "if", "match", "func", "use"];

export function typeNames(site: Site, offset: number): Completion[] {
  const names = inScope(site, offset, (entity) => isTypeEntity(entity) || isNamespace(entity));
  return [...names, ...keywordItems(["dyn", "func"])];
}

export function valueNames(site: Site, offset: number, expected: Type | undefined): Completion[] {
  const wanted = expected && !hasError(expected) ? formatType(expected) : undefined;
  const builtin = (["optional", "result"] as const).flatMap((name) => variantsOf(site, enumOf(site.stdlib.type(name))));
  return [
    ...variantsOf(site, enumOf(expected), expected),
    ...inScope(site, offset, anything, wanted),
    ...builtin.map((item) => ({ ...item, rank: Rank.library })),
    ...keywordItems(EXPRESSION_KEYWORDS),
    ...unimportedModules(site),
  ];
}

/** Variants and constants, and the enums and modules that lead to them. */
export function patternNames(site: Site, offset: number, type: Type): Completion[] {
  const fits: Accept = (entity) =>
    entity.kind === "variable"
      ? entity.isConst && formatType(entity.type) === formatType(type)
      : entity === enumOf(type) || isNamespace(entity);
  return [...variantsOf(site, enumOf(type), type), ...inScope(site, offset, fits)];
}

function inScope({ scope }: Site, offset: number, accept: Accept, wanted?: string): Completion[] {
  return [...new Set(scope.visibleNames())].flatMap((name) => {
    const entity = scope.lookup(name, offset, accept);
    const symbol = entity ? symbolBehind(entity) : accept === anything ? scope.variantsNamed(name)[0] : undefined;
    return symbol ? itemFor(name, symbol, rankOf(symbol, wanted)) : [];
  });
}

function rankOf(symbol: NamedSymbol, wanted: string | undefined): number {
  if (isOfStdlib(symbol)) return Rank.library;
  if (symbol.kind !== "variable") return Rank.declared;
  return formatType(symbol.type) === wanted ? Rank.expected : Rank.local;
}

function unimportedModules({ scope }: Site): Completion[] {
  const { file, statements } = scope.ofFile;
  return childrenOf("std")
    .map((path) => moduleSymbol(`stdlib/${path}${EXTENSION}`))
    .filter(({ name }) => !isPrivate(name))
    .map((symbol) => ({
      ...itemFor(symbol.name, symbol, Rank.unimported),
      also: addImport(file, statements, `import std.${symbol.name}`),
    }));
}
