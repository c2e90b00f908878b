// Where a symbol is declared and used. Each file is checked by itself, so a symbol is known by its declaration's place.
import type { NamedSymbol, Occurrence } from "../check/symbols.ts";
import type { Span } from "../diagnostics/source.ts";
import { EXTENSION } from "../modules/provider.ts";
import { behindAlias, isOfStdlib, stdlibSource } from "./describe.ts";
import type { Sources, View } from "./sources.ts";

/** `moved` tells where a declaration will be after some edits. */
export function keyOf(
  sources: Sources,
  symbol: NamedSymbol,
  moved: (span: Span) => number = ({ start }) => start,
): string {
  if (symbol.kind === "primitive") return symbol.name;
  if (symbol.kind === "module") return symbol.path;
  return `${symbol.kind} ${moved(symbol.span)} ${identityOf(sources, symbol.span)}`;
}

/** Two files may import a third by different links. */
export function identityOf(sources: Sources, { file }: Span): string {
  return file.isStdlib ? file.path : sources.identify(file.path);
}

/** For a module, the start of its file. A span in the stdlib has a path such as "stdlib/core/list.mux". */
export function definition(sources: Sources, named: NamedSymbol): Span | undefined {
  const symbol = behindAlias(named);
  if (symbol.kind === "primitive") return undefined;
  if (symbol.kind !== "module") return symbol.span;
  if (!symbol.path.endsWith(EXTENSION)) return undefined;
  const file = isOfStdlib(symbol) ? stdlibSource(symbol.path) : sources.source(symbol.path);
  return file && { file, start: 0, end: 0 };
}

export function isLocal(symbol: NamedSymbol): boolean {
  if (symbol.kind === "variable") return symbol.storage !== "global";
  return symbol.kind === "typeParameter" || symbol.kind === "importAlias";
}

/** The file in hand, and unless the symbol is local to it, every other that has one of the words in it. */
export function viewsMentioning(sources: Sources, view: View, symbol: NamedSymbol, words: readonly string[]): View[] {
  if (isLocal(symbol)) return [view];
  const pattern = new RegExp(`\\b(?:${words.map((word) => word.replace(/\W/g, "\\$&")).join("|")})\\b`);
  const home = "span" in symbol && !isOfStdlib(symbol) ? [symbol.span.file.path] : [];
  const { path } = view.file.source;
  return sources
    .distinct([path, ...home, ...sources.allPaths()])
    .flatMap((each) =>
      each === path ? view : (pattern.test(sources.source(each)?.text ?? "") && sources.view(each)) || [],
    );
}

export function occurrencesIn({ file, index }: View): readonly Occurrence[] {
  return index.occurrencesIn(file.source.path);
}

/** The symbol's key, and those of the members that must have the same name: an interface's and its implementations. */
export function familyOf(sources: Sources, symbol: NamedSymbol, views: readonly View[]): Map<string, NamedSymbol> {
  const family = new Map([[keyOf(sources, symbol), symbol]]);
  if (symbol.kind !== "function" && symbol.kind !== "field") return family;
  const groups = views.flatMap(({ program }) =>
    program.classes.map((owner) =>
      [owner, ...owner.interfaces.map((bound) => bound.symbol)].flatMap(({ fields, methods }) => {
        const member =
          symbol.kind === "field" ? fields.find(({ name }) => name === symbol.name) : methods.get(symbol.name);
        return member ?? [];
      }),
    ),
  );
  for (let size = 0; size < family.size; ) {
    size = family.size;
    for (const group of groups) {
      if (group.some((member) => family.has(keyOf(sources, member))))
        for (const member of group) family.set(keyOf(sources, member), member);
    }
  }
  return family;
}

/** Uses through an import's alias are among them. */
export function referencesIn(sources: Sources, views: readonly View[], symbol: NamedSymbol): Occurrence[] {
  const family = familyOf(sources, symbol, views);
  const isMeant = (each: NamedSymbol): boolean =>
    family.has(keyOf(sources, each)) || family.has(keyOf(sources, behindAlias(each)));
  return views.flatMap(occurrencesIn).filter((occurrence) => isMeant(occurrence.symbol));
}
