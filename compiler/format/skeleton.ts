import { descendantsOf, type LosslessTree } from "../syntax/lossless/tree.ts";
import { kindOf, tokenOf } from "./pieces.ts";

const LAYOUT = new Set(["space", "lineEnd", "byteOrderMark", "comment", ","]);

/** All that formatting must keep: the shape of the tree, each token but the commas, and each comment, in order. */
export function skeletonOf(tree: LosslessTree): string {
  const code: (string | number)[] = [];
  const comments: string[] = [];
  for (const element of descendantsOf(tree)) {
    if (element.role !== "leaf") {
      code.push(kindOf(element), element.children.filter((each) => each.role !== "leaf").length);
    } else if (element.type === "comment") comments.push(tokenOf(element).trimEnd());
    else if (!LAYOUT.has(element.type)) code.push(element.text);
  }
  return JSON.stringify([code, comments]);
}
