#include "../../support/support.h"

typedef struct Tree { struct Tree *left, *right; } Tree;

static Tree *node(Tree *left, Tree *right) {
    Tree *tree = malloc(sizeof *tree);
    *tree = (Tree){left, right};
    return tree;
}

static Tree *build(int depth) {
    if (depth == 0) return node(NULL, NULL);
    return node(build(depth - 1), build(depth - 1));
}

static int count(const Tree *tree) { return tree ? 1 + count(tree->left) + count(tree->right) : 0; }

static void drop(Tree *tree) {
    if (!tree) return;
    drop(tree->left);
    drop(tree->right);
    free(tree);
}

int main(void) {
    int deepest = read_size();
    Tree *long_lived = build(deepest);
    for (int depth = 4; depth <= deepest; depth += 4) {
        int nodes = 0;
        for (int i = 0; i < 1 << (deepest - depth + 4); i++) {
            Tree *tree = build(depth);
            nodes += count(tree);
            drop(tree);
        }
        print_int(nodes);
    }
    print_int(count(long_lived));
    drop(long_lived);
}
