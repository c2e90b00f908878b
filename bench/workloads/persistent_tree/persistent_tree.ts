import { printInt, Random, readSize } from "../../support/support";

class Tree {
  left: Tree | null;
  key: i32;
  right: Tree | null;
  height: i32;

  constructor(left: Tree | null, key: i32, right: Tree | null) {
    this.left = left;
    this.key = key;
    this.right = right;
    this.height = max(height(left), height(right)) + 1;
  }
}

function height(tree: Tree | null): i32 {
  return tree === null ? 0 : tree.height;
}

function balance(left: Tree | null, key: i32, right: Tree | null): Tree {
  if (left !== null && left.height > height(right) + 1) {
    const inner = left.right;
    if (inner !== null && inner.height > height(left.left)) {
      return new Tree(new Tree(left.left, left.key, inner.left), inner.key, new Tree(inner.right, key, right));
    }
    return new Tree(left.left, left.key, new Tree(inner, key, right));
  }
  if (right !== null && right.height > height(left) + 1) {
    const inner = right.left;
    if (inner !== null && inner.height > height(right.right)) {
      return new Tree(new Tree(left, key, inner.left), inner.key, new Tree(inner.right, right.key, right.right));
    }
    return new Tree(new Tree(left, key, inner), right.key, right.right);
  }
  return new Tree(left, key, right);
}

function insert(tree: Tree | null, added: i32): Tree {
  if (tree === null) return new Tree(null, added, null);
  if (added < tree.key) return balance(insert(tree.left, added), tree.key, tree.right);
  if (added > tree.key) return balance(tree.left, tree.key, insert(tree.right, added));
  return tree;
}

function contains(root: Tree | null, wanted: i32): bool {
  let tree = root;
  while (tree !== null) {
    if (tree.key === wanted) return true;
    tree = wanted < tree.key ? tree.left : tree.right;
  }
  return false;
}

export function _start(): void {
  const size = readSize();
  const random = new Random();
  let tree: Tree | null = null;
  const versions: Tree[] = [];
  for (let i = 0; i < size; i++) {
    tree = insert(tree, random.below(size));
    if (i % 1000 === 0) versions.push(tree);
  }
  let found = 0;
  for (let version = 0; version < versions.length; version++) {
    for (let i = 0; i < 1000; i++) if (contains(versions[version], random.below(size))) found++;
  }
  printInt(found);
  printInt(height(tree));
}
