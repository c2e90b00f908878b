// A file's structure, from its syntax alone.
import { type Span, startsLine } from "../diagnostics/source.ts";
import type * as ast from "../syntax/ast.ts";
import { t } from "../syntax/tokens.ts";
import type { Kind } from "./describe.ts";
import { tokensOf } from "./tokens.ts";

export interface OutlineItem {
  readonly name: string;
  readonly kind: Kind | "test" | "bench";
  /** The whole declaration. */
  readonly span: Span;
  readonly nameSpan: Span;
  readonly children: readonly OutlineItem[];
}

export interface FlatItem extends OutlineItem {
  readonly container?: string;
}

/** Lines count from 1. The first stays in sight. */
export interface Fold {
  readonly firstLine: number;
  readonly lastLine: number;
  readonly kind?: "comment" | "imports";
}

export function outline(statements: readonly ast.Statement[], isTopLevel = true): OutlineItem[] {
  return statements.flatMap((node): OutlineItem[] => {
    switch (node.kind) {
      case "function":
        return item("function", node, inside(node.body));
      case "class":
      case "interface":
        return item(node.kind, node, [
          ...node.fields.flatMap((field) => item(field.isConst ? "constant" : "field", field)),
          ...node.methods.flatMap((method) => item("method", method, inside(method.body))),
        ]);
      case "enum":
        return item(
          "enum",
          node,
          node.variants.flatMap((variant) => item("variant", variant)),
        );
      case "variable":
        return isTopLevel ? item(node.isConst ? "constant" : "variable", node) : [];
      case "test":
      case "bench":
        return item(
          node.kind,
          { span: node.span, name: { text: node.title, span: node.titleSpan } },
          inside(node.body),
        );
      default:
        return [];
    }
  });
}

export function flatten(items: readonly OutlineItem[], container?: string): FlatItem[] {
  return items.flatMap((each) => [{ ...each, container }, ...flatten(each.children, each.name)]);
}

function inside(block: ast.Block | undefined): OutlineItem[] {
  return outline(block?.statements ?? [], false);
}

function item(
  kind: OutlineItem["kind"],
  { name, span }: { readonly name: ast.Name; readonly span: Span },
  children: OutlineItem[] = [],
): OutlineItem[] {
  if (name.text.trim() === "") return [];
  return [
    {
      name: name.text,
      kind,
      span,
      nameSpan: name.span,
      children: children.sort((a, b) => a.span.start - b.span.start),
    },
  ];
}

/** What is between brackets, up to the line of the closing one; runs of comments; and runs of imports. */
export function folds(file: ast.ParsedFile): Fold[] {
  const lineOf = (offset: number): number => file.source.position(offset).line;
  const tokens = tokensOf(file);
  const bracketed = tokens
    .filter(({ tokenType, partner, index }) => partner > index && tokenType !== t.Less)
    .map(({ startOffset, partner }) => ({
      firstLine: lineOf(startOffset),
      lastLine: lineOf(tokens[partner].startOffset) - 1,
    }));
  const runs = (spans: readonly Span[], kind: Fold["kind"]): Fold[] => {
    const found: Fold[] = [];
    for (const { start, end } of spans.filter(startsLine)) {
      const joined = found.at(-1)?.lastLine === lineOf(start) - 1 ? found.pop() : undefined;
      found.push({ firstLine: joined?.firstLine ?? lineOf(start), lastLine: lineOf(end), kind });
    }
    return found;
  };
  const imports = file.imports.map(({ span }) => span);
  return [...runs(file.comments, "comment"), ...runs(imports, "imports"), ...bracketed]
    .filter(({ firstLine, lastLine }) => lastLine > firstLine)
    .sort((a, b) => a.firstLine - b.firstLine)
    .filter(({ firstLine }, at, all) => firstLine !== all[at - 1]?.firstLine);
}
