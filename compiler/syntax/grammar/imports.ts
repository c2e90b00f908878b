import type { Import, ImportItem, ImportSelection, Name } from "../ast.ts";
import { isName } from "../token-list.ts";
import { t } from "../tokens.ts";
import type { ListForm, Parser } from "./parser.ts";

const ITEMS: ListForm = { closer: t.RightParen, what: "a name", starts: isName };

export function parseImport(parser: Parser): Import {
  const first = parser.advance();
  const path = [parser.name("the name of a module")];
  let selection: ImportSelection | undefined;
  while (selection === undefined && parser.accept(t.Dot)) {
    if (parser.accept(t.Star)) selection = { kind: "all" };
    else if (parser.accept(t.LeftParen)) selection = { kind: "items", items: parser.list(ITEMS, parseItem) };
    else {
      if (!parser.tokens.continuesWith(parser.next.index, t.Name)) parser.fail("a name, '*' or '('");
      path.push(parser.name());
    }
  }
  selection ??= { kind: "whole", alias: parseAlias(parser) };
  return { kind: "import", span: parser.spanFrom(first), path, selection };
}

function parseItem(parser: Parser): ImportItem {
  const first = parser.next;
  const name = parser.name();
  if (parser.next.tokenType === t.Dot) parser.fail("the end of the imported name");
  const alias = parseAlias(parser);
  return { span: parser.spanFrom(first), name, alias };
}

function parseAlias(parser: Parser): Name | undefined {
  return parser.accept(t.As) ? parser.name() : undefined;
}
