// The lossless (concrete) syntax tree, for the formatter and editors. Its leaves, in order, are the whole file. Each
// node points to its node of the syntax tree, and holds the leaves within its span that none of its children holds, so
// trivia belongs to the innermost node that has tokens on both sides of it.
//
// It is made from a parsed file when a tool asks, and compiling never does. A long sum makes it 10,000 levels deep, so
// it is built and read by loops.
import type { ParsedFile } from "../ast.ts";
import { encodeSource } from "../decode.ts";
import { type Leaf, leavesOfFile } from "./leaves.ts";
import { type Outline, outlineOf, type Part } from "./parts.ts";

export type { Leaf };

/** Its span is exact: that of the name in `(total)` is the name's alone. What is missing has an empty one. */
export type LosslessNode = Part & { readonly children: readonly LosslessElement[] };
export type LosslessElement = LosslessNode | Leaf;
export type LosslessTree = Extract<LosslessNode, { role: "file" }>;

interface OpenNode {
  readonly node: Part & { readonly children: LosslessElement[] };
  /** Its children that are yet to be built, the last first. */
  readonly pending: Outline[];
}

export function losslessTree(file: ParsedFile): LosslessTree {
  const leaves = leavesOfFile(file);
  let placed = 0;
  const root = open(outlineOf(file));
  const stack = [root];
  for (let top = stack.at(-1); top !== undefined; top = stack.at(-1)) {
    const { children, span } = top.node;
    const next = top.pending.pop();
    const until = next?.part.span.start ?? span.end;
    while (placed < leaves.length && leaves[placed].span.end <= until) children.push(leaves[placed++]);
    if (next === undefined) stack.pop();
    else {
      const child = open(next);
      children.push(child.node);
      stack.push(child);
    }
  }
  return root.node as LosslessTree;
}

function open({ part, inner }: Outline): OpenNode {
  const inOrder = inner().sort(({ part: a }, { part: b }) => a.span.start - b.span.start || a.span.end - b.span.end);
  return { node: { ...part, children: [] }, pending: inOrder.reverse() };
}

/** The element and all that it holds, in the order of the text. */
export function* descendantsOf(element: LosslessElement): Generator<LosslessElement> {
  const pending = [element];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    yield next;
    if (next.role !== "leaf") for (const child of next.children.toReversed()) pending.push(child);
  }
}

/** As it was saved. */
export function textOf(element: LosslessElement): string {
  let text = "";
  for (const descendant of descendantsOf(element)) if (descendant.role === "leaf") text += descendant.text;
  return text;
}

/** What the file was parsed from: the same string, or the same bytes. What was no text at all is kept whole. */
export function contentOf(tree: LosslessTree): Uint8Array | string {
  const { saved } = tree.syntax;
  return saved.encoding === undefined ? saved.content : encodeSource(textOf(tree), saved.encoding);
}
