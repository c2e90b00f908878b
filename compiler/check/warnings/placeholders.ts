// Warns of `${name}` in a string, which other languages fill in and Mux does not.
import { textOf } from "../../diagnostics/source.ts";
import type * as ast from "../../syntax/ast.ts";
import { codes } from "../codes.ts";
import type { Checker, Site } from "../site.ts";
import type { Expression, LiteralValue, TreeNode } from "../tree.ts";
import { isPrimitive } from "../types.ts";
import { isBuiltinCall, type WalkedBody } from "./warning.ts";

const OPENER = "${";
/** A name, and perhaps the rest of a simple expression. A shell's `${name-word}` and `${name%.txt}` are none. */
const PLACEHOLDER = /\$\{ *(([A-Za-z_]\w*)(?:(?:[.([ *+]|[-/%]\d)[\w.()[\]+\-*/%, "'\\]{0,80})?)\}/g;

/** Only a name that is in scope counts, so a shell's `${HOME}` is left alone. */
export function notePlaceholder(site: Site, { value, span }: ast.ExpressionOf<"string">): void {
  if (!value.includes(OPENER)) return;
  const { scope } = site;
  const text = textOf(span);
  // Between backquotes it is JavaScript's, in a page that the program writes.
  if (text.includes("`")) return;
  for (const { 0: whole, 1: written, 2: name, index } of text.matchAll(PLACEHOLDER)) {
    const code = written.trim().replaceAll('\\"', '"');
    const isCall = code.startsWith(`${name}(`);
    const entity = scope.lookup(name, span.start, ({ kind }) => kind === "variable" || (isCall && kind === "function"));
    const field = entity ? undefined : scope.enclosingClass?.field(name);
    if (!entity && !field) continue;
    site.findings.placeholders.push({
      span: { file: span.file, start: span.start + index, end: span.start + index + whole.length },
      code: field ? `self.${code}` : code,
      type: entity?.kind === "variable" && code === name ? entity.type : undefined,
    });
    return;
  }
}

export function warnOfPlaceholders({ findings, diagnostics }: Checker, bodies: readonly WalkedBody[]): void {
  if (findings.placeholders.length === 0) return;
  const nodes = bodies.flatMap((body) => body.nodes);
  if (scansTemplates(nodes)) return;
  const sought = new Set((nodes.some(replacesAnyText) ? nodes : nodes.map(soughtBy)).map(literalValueOf));
  for (const { span, code, type } of findings.placeholders) {
    if (sought.has(textOf(span))) continue;
    const operand = /^[\w.]+$/.test(code) ? code : `(${code})`;
    const text = type && isPrimitive(type, "string") ? code : `${operand}.to_string()`;
    const message = `'${textOf(span)}' stays as it is written: strings are not interpolated`;
    diagnostics.warning(codes.placeholderInString, span, message, `join the parts: '"…" + ${text} + "…"'`);
  }
}

/** Whether the program seems to fill in placeholders itself, since it spells out how one opens. */
function scansTemplates(nodes: readonly TreeNode[]): boolean {
  const texts = nodes.flatMap((node) => {
    if (node.kind !== "literal") return [];
    return isPrimitive(node.type, "char") ? String.fromCodePoint(Number(node.value)) : String(node.value);
  });
  return texts.some((text) => text.endsWith(OPENER)) || (texts.includes("$") && texts.includes("{"));
}

/** What a node looks for, as in `page.replace("${name}", name)`. */
function soughtBy(node: TreeNode): Expression | undefined {
  if (isBuiltinCall(node) && isPrimitive(node.receiver.type, "string")) return node.args[0];
  return node.kind === "in" ? node.item : undefined;
}

/** Whether it replaces text that comes from elsewhere, which any literal may then be. */
function replacesAnyText(node: TreeNode): boolean {
  return isBuiltinCall(node) && node.callee.name === "replace" && soughtBy(node)?.kind !== "literal";
}

function literalValueOf(node: TreeNode | undefined): LiteralValue | undefined {
  return node?.kind === "literal" ? node.value : undefined;
}
