import { printInt, readSize } from "../../support/support";

class Tree {
  left: Tree | null;
  right: Tree | null;

  constructor(left: Tree | null, right: Tree | null) {
    this.left = left;
    this.right = right;
  }
}

function build(depth: i32): Tree {
  if (depth === 0) return new Tree(null, null);
  return new Tree(build(depth - 1), build(depth - 1));
}

function count(tree: Tree | null): i32 {
  return tree === null ? 0 : 1 + count(tree.left) + count(tree.right);
}

export function _start(): void {
  const size = readSize();
  const longLived = build(size);
  for (let depth = 4; depth <= size; depth += 4) {
    let nodes = 0;
    for (let i = 0; i < 1 << (size - depth + 4); i++) nodes += count(build(depth));
    printInt(nodes);
  }
  printInt(count(longLived));
}
