// The word at the cursor is replaced by a name that nothing declares, and the checker tells what it expected there.
import { CURSOR, type CursorContext } from "../../check/cursor.ts";
import { indentAt } from "../../diagnostics/fix.ts";
import type { Span } from "../../diagnostics/source.ts";
import { type Token, t } from "../../syntax/tokens.ts";
import type { Sources, View } from "../sources.ts";
import { tokensOf } from "../tokens.ts";
import { missingArms } from "./arms.ts";
import { importNames } from "./imports.ts";
import { type Completion, keywordItems } from "./item.ts";
import { itemsOfModule, membersOfType, membersOfValue, variantsOf } from "./members.ts";
import { patternNames, typeNames, valueNames } from "./names.ts";

export interface Completions {
  /** The word at the cursor, which an item replaces. It may be empty. */
  readonly span: Span;
  /** The likeliest first. They are not narrowed to what has been typed, since editors do that their own way. */
  readonly items: readonly Completion[];
}

const STATEMENT_KEYWORDS = ["auto", "const", "for", "while", "return", "break", "continue", "else"];
const DECLARATION_KEYWORDS = ["class", "enum", "interface", "import", "extern", "test", "bench"];
const MEMBER_KEYWORDS = ["func", "common", "const"];
const BEFORE_NEW_NAME = [t.Auto, t.Func, t.Class, t.Enum, t.Interface, t.As];

export function completions(sources: Sources, path: string, offset: number): Completions | undefined {
  const file = sources.source(path);
  if (!file) return undefined;
  const { text } = file;
  let [start, end] = [offset, offset];
  while (/\w/.test(text.charAt(start - 1))) start--;
  while (/\w/.test(text.charAt(end))) end++;
  if (/\d/.test(text.charAt(start))) return undefined;
  const span = { file, start, end };
  const found = importNames(sources, path, text, start) ?? inCode(sources, span);
  const distinct = new Map(found.toReversed().map((item) => [item.label, item]));
  return { span, items: [...distinct.values()].sort((a, b) => a.rank - b.rank || (a.label < b.label ? -1 : 1)) };
}

function inCode(sources: Sources, span: Span): Completion[] {
  const { file, start, end } = span;
  const view = sources.viewAtCursor(file.path, file.text.slice(0, start) + CURSOR + file.text.slice(end));
  const context = view?.program.cursor;
  const tokens = view ? tokensOf(view.file) : [];
  // There is no such token in a comment or a literal.
  const token = tokens.find(({ image }) => image === CURSOR);
  if (!view || !context || !token) return [];
  const previous: Token | undefined = tokens[token.index - 1];
  const startsStatement = token.startsLine || !previous || [t.LeftBrace, t.Semicolon].includes(previous.tokenType);
  const { site, expectation } = context;
  switch (expectation?.kind) {
    case "member":
      return membersOfValue(site, expectation.receiver);
    case "commonMember":
      return membersOfType(site, expectation.owner);
    case "item":
      return itemsOfModule(expectation.namespace);
    case "variant":
      return variantsOf(site, expectation.owner);
    case "type":
      return typeNames(site, start);
    case "pattern":
      return patternNames(site, start, expectation.type);
    case "arm": {
      const hasBody = /^[ \t]*(?:[({.]|if\b)/.test(file.text.slice(end));
      const arms = hasBody ? [] : missingArms(expectation.type, expectation.missing, indentAt(span));
      return arms.length > 0 ? arms : patternNames(site, start, expectation.type);
    }
    case "value":
      return [...valueNames(site, start, expectation.type), ...(startsStatement ? statementKeywords(context) : [])];
    default:
      return inUnreadCode(view, context, token, startsStatement);
  }
}

function statementKeywords({ site }: CursorContext): Completion[] {
  return keywordItems([...STATEMENT_KEYWORDS, ...(site.scope.isTopLevel ? DECLARATION_KEYWORDS : [])]);
}

/** The checker did not come to the name, so the tokens around it decide. */
function inUnreadCode(
  { file, index }: View,
  context: CursorContext,
  token: Token,
  startsStatement: boolean,
): Completion[] {
  const { site } = context;
  const { startOffset: start } = token;
  const previous = tokensOf(file)[token.index - 1]?.tokenType;
  const isDeclared = index.occurrenceAt(file.source.path, start)?.isDeclaration;
  if (isDeclared || previous === t.Dot || BEFORE_NEW_NAME.includes(previous)) return [];
  if (!startsStatement && previous === t.Name) return keywordItems(["in", "is", "as", "where"]);
  if (!startsStatement && previous === t.RightParen) return keywordItems(["returns", "where"]);
  const around = site.scope.statements.find(({ span }) => span.start <= start && start < span.end)?.kind;
  if (around === "class" || around === "interface")
    return [...typeNames(site, start), ...keywordItems(startsStatement ? MEMBER_KEYWORDS : [])];
  const isInSignature = /\bfunc\b[^{=\n]*$/.test(
    file.source.text.slice(file.source.text.lastIndexOf("\n", start), start),
  );
  if (isInSignature || around === "function" || around === "enum") return typeNames(site, start);
  return [...valueNames(site, start, undefined), ...(startsStatement ? statementKeywords(context) : [])];
}
