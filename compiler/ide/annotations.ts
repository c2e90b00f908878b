// What an editor draws over the text: colours, and the types that were left to inference.
import type { Occurrence } from "../check/symbols.ts";
import { formatType } from "../check/types.ts";
import { hasError } from "../check/typing/shapes.ts";
import type { Span } from "../diagnostics/source.ts";
import { isKeyword, type Token, t } from "../syntax/tokens.ts";
import { behindAlias, isOfStdlib, type Kind, kindOf } from "./describe.ts";
import { occurrencesIn } from "./references.ts";
import type { View } from "./sources.ts";
import { CONTEXTUAL_KEYWORDS, spanOf, tokensOf } from "./tokens.ts";

export type SyntaxKind = "keyword" | "number" | "string" | "comment" | "operator";

export interface Highlight {
  /** That of a comment or a string may take several lines. */
  readonly span: Span;
  readonly kind: Kind | SyntaxKind;
  readonly isDeclaration?: boolean;
  readonly isConst?: boolean;
  readonly isOfStdlib?: boolean;
}

export interface InlayHint {
  /** The name that it follows. */
  readonly span: Span;
  readonly type: string;
}

/** In source order. */
export function highlights(view: View): Highlight[] {
  const { file } = view;
  const names = new Map(occurrencesIn(view).map((occurrence) => [occurrence.span.start, occurrence]));
  const ofTokens = tokensOf(file).flatMap((token): Highlight | [] => {
    const occurrence = token.tokenType === t.Name ? names.get(token.startOffset) : undefined;
    if (occurrence && token.image !== "self") return highlightName(occurrence);
    const kind = syntaxKindOf(token);
    return kind ? { span: spanOf(file, token), kind } : [];
  });
  const comments = file.comments.map((span): Highlight => ({ span, kind: "comment" }));
  return [...ofTokens, ...comments].sort((a, b) => a.span.start - b.span.start);
}

function highlightName({ span, symbol: named, isDeclaration }: Occurrence): Highlight {
  const symbol = behindAlias(named);
  const isConst = "isConst" in symbol && symbol.isConst;
  return { span, kind: kindOf(symbol), isDeclaration, isConst, isOfStdlib: isOfStdlib(symbol) };
}

function syntaxKindOf(token: Token): SyntaxKind | undefined {
  const { tokenType, image, partner } = token;
  if (tokenType === t.Int || tokenType === t.Float) return "number";
  if (tokenType === t.String || tokenType === t.Char || tokenType === t.Bytes) return "string";
  if (isKeyword(token) || image === "self" || CONTEXTUAL_KEYWORDS.includes(image)) return "keyword";
  return partner < 0 && /^[-+*/%=!<>&|]+$/.test(image) ? "operator" : undefined;
}

/** For each variable that `auto`, `const` or `for` declares without a type. */
export function inlayHints(view: View): InlayHint[] {
  const tokens = tokensOf(view.file);
  const untyped = new Set(
    tokens.filter((_, at) => [t.Auto, t.Const, t.For].includes(tokens[at - 1]?.tokenType)).map(({ end }) => end),
  );
  return occurrencesIn(view).flatMap(({ span, symbol, isDeclaration }) => {
    const isInferred = isDeclaration && untyped.has(span.end) && "type" in symbol && !hasError(symbol.type);
    return isInferred ? { span, type: formatType(symbol.type) } : [];
  });
}
