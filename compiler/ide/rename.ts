// A rename is tried before it is offered: the edited files must have no new error, and every name its old meaning.
import type { NamedSymbol, Occurrence } from "../check/symbols.ts";
import { BOUND_METHODS } from "../check/typing/members.ts";
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import { applyEdits, type Edit } from "../diagnostics/fix.ts";
import { type Span, textOf } from "../diagnostics/source.ts";
import { keywords, t } from "../syntax/tokens.ts";
import { isOfStdlib } from "./describe.ts";
import { familyOf, identityOf, isLocal, keyOf, occurrencesIn, viewsMentioning } from "./references.ts";
import type { Sources, View } from "./sources.ts";
import { spanOf, tokensOf } from "./tokens.ts";

export interface Refused {
  /** Why, as a diagnostic would word it. */
  readonly refusal: string;
}

const SPECIAL_NAMES = ["_", "self", "Self"];

/** Why no new name would do. */
export function obstacleToRename({ symbol, span }: Occurrence): string | undefined {
  const name = textOf(span);
  if (isOfStdlib(symbol)) return `'${name}' belongs to the standard library`;
  if (SPECIAL_NAMES.includes(name)) return `'${name}' is a word of the language`;
  if (symbol.kind === "module") return "a module has the name of its file: rename that";
  if (symbol.kind === "function" && symbol.extern) return `JavaScript supplies '${name}' by that name`;
  return isCalledByName(symbol, name) ? `the language calls '${name}' by that name` : undefined;
}

/** No text mentions such a call, so no check would miss it. */
function isCalledByName(symbol: NamedSymbol, name: string): boolean {
  if (symbol.kind !== "function") return false;
  return symbol.self ? Object.values(BOUND_METHODS).includes(name) : name === "main" && !symbol.commonTo;
}

export function rename(sources: Sources, view: View, at: Occurrence, name: string): { edits: Edit[] } | Refused {
  const { symbol } = at;
  const obstacle = obstacleToRename(at) ?? obstacleToName(symbol, name);
  if (obstacle) return { refusal: obstacle };
  if (name === symbol.name) return { edits: [] };

  const views = viewsMentioning(sources, view, symbol, [symbol.name, name]);
  const family = familyOf(sources, symbol, views);
  if ([...family.values()].some(isOfStdlib))
    return { refusal: `an interface of the standard library needs '${symbol.name}' by that name` };
  const doubt = views.flatMap((each) => unresolvedMentions(sources, each, symbol))[0];
  if (doubt)
    return { refusal: `cannot tell what '${symbol.name}' means ${placeOf(doubt)}: mend the error there first` };

  const edits = views
    .flatMap(occurrencesIn)
    .filter((each) => family.has(keyOf(sources, each.symbol)) && textOf(each.span) === symbol.name)
    .map(({ span }) => ({ span, text: name }));
  const harm = harmOf(sources, views, edits);
  return harm ? { refusal: `renaming '${symbol.name}' to '${name}' ${harm}` } : { edits };
}

function obstacleToName(symbol: NamedSymbol, name: string): string | undefined {
  if (!/^[A-Za-z_]\w*$/.test(name)) return "a name has only ASCII letters, digits and '_', and starts with no digit";
  if (keywords.has(name) || SPECIAL_NAMES.includes(name)) return `'${name}' is a word of the language`;
  return isCalledByName(symbol, name) ? `the language would then call it, as it does any '${name}'` : undefined;
}

/** Where an error hides the meaning of the word, in code that may be able to see the symbol. */
function unresolvedMentions(sources: Sources, view: View, symbol: NamedSymbol): Span[] {
  const { file, program, diagnostics } = view;
  if (!("span" in symbol) || !diagnostics.some(isError)) return [];
  const home = symbol.span;
  if (!program.modules.some(({ path }) => sources.identify(path) === identityOf(sources, home))) return [];
  const around = isLocal(symbol) && symbol.kind !== "importAlias";
  const reach = around
    ? file.statements.find(({ span }) => span.start <= home.start && home.end <= span.end)
    : undefined;
  const resolved = new Set(occurrencesIn(view).map(({ span }) => span.start));
  return tokensOf(file)
    .filter(
      ({ tokenType, image, startOffset }) =>
        tokenType === t.Name && image === symbol.name && !resolved.has(startOffset),
    )
    .filter(({ startOffset }) => !reach || (reach.span.start <= startOffset && startOffset < reach.span.end))
    .map((token) => spanOf(file, token));
}

function harmOf(sources: Sources, views: readonly View[], edits: readonly Edit[]): string | undefined {
  const editsIn = (path: string): Edit[] => edits.filter(({ span }) => span.file.path === path);
  const byFile = new Map(views.map(({ file: { source } }) => [sources.identify(source.path), editsIn(source.path)]));
  const moved = (place: Span): number =>
    (byFile.get(identityOf(sources, place)) ?? [])
      .filter(({ span }) => span.start < place.start)
      .reduce((offset, { span, text }) => offset + text.length - (span.end - span.start), place.start);
  const texts = Object.fromEntries(
    views.map(({ file: { source } }) => [source.path, applyEdits(source.text, editsIn(source.path))]),
  );
  for (const before of views) {
    const after = sources.view(before.file.source.path, texts);
    if (!after) return "could not be checked";
    const known = new Set(before.diagnostics.map(({ code, span }) => `${code} ${moved(span)}`));
    const added = after.diagnostics.find((each) => isError(each) && !known.has(`${each.code} ${each.span.start}`));
    if (added) return `would give an error ${placeOf(added.span)}: ${added.message}`;
    const [old, now] = [occurrencesIn(before), occurrencesIn(after)];
    const changed =
      now.find((each, at) => !old[at] || keyOf(sources, each.symbol) !== keyOf(sources, old[at].symbol, moved)) ??
      old[now.length];
    if (changed) return `would change what '${textOf(changed.span)}' means ${placeOf(changed.span)}`;
  }
  return undefined;
}

function isError({ severity }: Diagnostic): boolean {
  return severity === "error";
}

function placeOf({ file, start }: Span): string {
  return `at ${file.path.slice(file.path.lastIndexOf("/") + 1)}:${file.position(start).line}`;
}
