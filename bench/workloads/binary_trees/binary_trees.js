class Tree {
  constructor(left, right) {
    this.left = left;
    this.right = right;
  }
}

function build(depth) {
  if (depth === 0) return new Tree(null, null);
  return new Tree(build(depth - 1), build(depth - 1));
}

function count(tree) {
  return tree === null ? 0 : 1 + count(tree.left) + count(tree.right);
}

export function main(size, print) {
  const longLived = build(size);
  for (let depth = 4; depth <= size; depth += 4) {
    let nodes = 0;
    for (let i = 0; i < 1 << (size - depth + 4); i++) nodes += count(build(depth));
    print(nodes);
  }
  print(count(longLived));
}
