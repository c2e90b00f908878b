// The protocol has three lists of the kinds of names.
import { CompletionItemKind as Item, SymbolKind } from "vscode-languageserver";
import type { Completion, Highlight, OutlineItem } from "../ide/index.ts";

export const COMPLETION_KINDS: Readonly<Record<Completion["kind"], Item>> = {
  module: Item.Module,
  type: Item.TypeParameter,
  class: Item.Class,
  enum: Item.Enum,
  interface: Item.Interface,
  function: Item.Function,
  method: Item.Method,
  parameter: Item.Variable,
  variable: Item.Variable,
  constant: Item.Constant,
  field: Item.Field,
  variant: Item.EnumMember,
  keyword: Item.Keyword,
  arm: Item.Snippet,
};

export const SYMBOL_KINDS: Readonly<Record<OutlineItem["kind"], SymbolKind>> = {
  module: SymbolKind.Module,
  type: SymbolKind.TypeParameter,
  class: SymbolKind.Class,
  enum: SymbolKind.Enum,
  interface: SymbolKind.Interface,
  function: SymbolKind.Function,
  method: SymbolKind.Method,
  parameter: SymbolKind.Variable,
  variable: SymbolKind.Variable,
  constant: SymbolKind.Constant,
  field: SymbolKind.Field,
  variant: SymbolKind.EnumMember,
  test: SymbolKind.Function,
  bench: SymbolKind.Function,
};

/** In the order of the reference's server. */
export const LEGEND = {
  tokenTypes:
    "namespace type class enum interface function method parameter variable property enumMember keyword number string comment operator".split(
      " ",
    ),
  tokenModifiers: ["declaration", "readonly", "defaultLibrary"],
};

const TOKEN_TYPES: Partial<Record<Highlight["kind"], string>> = {
  module: "namespace",
  constant: "variable",
  field: "property",
  variant: "enumMember",
};

export function tokenTypeOf({ kind }: Highlight): number {
  return LEGEND.tokenTypes.indexOf(TOKEN_TYPES[kind] ?? kind);
}

export function tokenModifiersOf({ isDeclaration, isConst, isOfStdlib }: Highlight): number {
  return (isDeclaration ? 1 : 0) | (isConst ? 2 : 0) | (isOfStdlib ? 4 : 0);
}
