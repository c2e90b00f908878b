#include "../../support/support.h"

// Versions share nodes, so nodes are counted. `node` and `balance` take over the trees they are given.
typedef struct Tree { struct Tree *left, *right; int key, height; size_t owners; } Tree;

static Tree *retain(Tree *tree) {
    if (tree) tree->owners++;
    return tree;
}

static void release(Tree *tree) {
    if (!tree || --tree->owners > 0) return;
    release(tree->left);
    release(tree->right);
    free(tree);
}

static int height(const Tree *tree) { return tree ? tree->height : 0; }

static Tree *node(Tree *left, int key, Tree *right) {
    Tree *tree = malloc(sizeof *tree);
    *tree = (Tree){left, right, key, (height(left) > height(right) ? height(left) : height(right)) + 1, 1};
    return tree;
}

static Tree *balance(Tree *left, int key, Tree *right) {
    Tree *result;
    if (height(left) > height(right) + 1) {
        Tree *outer = retain(left->left), *inner = left->right;
        result = height(inner) > height(outer)
            ? node(node(outer, left->key, retain(inner->left)), inner->key, node(retain(inner->right), key, right))
            : node(outer, left->key, node(retain(inner), key, right));
        release(left);
    } else if (height(right) > height(left) + 1) {
        Tree *outer = retain(right->right), *inner = right->left;
        result = height(inner) > height(outer)
            ? node(node(left, key, retain(inner->left)), inner->key, node(retain(inner->right), right->key, outer))
            : node(node(left, key, retain(inner)), right->key, outer);
        release(right);
    } else {
        result = node(left, key, right);
    }
    return result;
}

static Tree *insert(Tree *tree, int added) {
    if (!tree) return node(NULL, added, NULL);
    if (added < tree->key) return balance(insert(tree->left, added), tree->key, retain(tree->right));
    if (added > tree->key) return balance(retain(tree->left), tree->key, insert(tree->right, added));
    return retain(tree);
}

static bool contains(const Tree *tree, int wanted) {
    while (tree && tree->key != wanted) tree = wanted < tree->key ? tree->left : tree->right;
    return tree != NULL;
}

int main(void) {
    int count = read_size(), kept = 0, found = 0;
    Random random = NEW_RANDOM;
    Tree *tree = NULL, **versions = malloc((count / 1000 + 1) * sizeof *versions);
    for (int i = 0; i < count; i++) {
        Tree *next = insert(tree, below(&random, count));
        release(tree);
        tree = next;
        if (i % 1000 == 0) versions[kept++] = retain(tree);
    }
    for (int version = 0; version < kept; version++)
        for (int i = 0; i < 1000; i++) found += contains(versions[version], below(&random, count));
    print_int(found);
    print_int(height(tree));
    for (int version = 0; version < kept; version++) release(versions[version]);
    release(tree);
    free(versions);
}
