#include "../../support/support.h"

enum { BLOCK = 20000 };
typedef struct { int weight; int16_t parent, child[2]; } Node;

static Node nodes[511];
static int node_count;

static int lightest(void) {
    int best = -1;
    for (int i = 0; i < node_count; i++)
        if (nodes[i].parent < 0 && nodes[i].weight > 0 && (best < 0 || nodes[i].weight < nodes[best].weight)) best = i;
    return best;
}

static void build_tree(const uint8_t *data, int size) {
    for (node_count = 0; node_count < 256; node_count++) nodes[node_count] = (Node){.parent = -1};
    for (int i = 0; i < size; i++) nodes[data[i]].weight++;
    while (nodes[node_count - 1].weight < size) {
        Node node = {.parent = -1};
        for (int bit = 0; bit < 2; bit++) {
            Node *child = &nodes[node.child[bit] = lightest()];
            child->parent = node_count;
            node.weight += child->weight;
        }
        nodes[node_count++] = node;
    }
}

static int pack(const uint8_t *data, int size, uint8_t *packed) {
    uint32_t codes[256] = {0}, bits = 0;
    uint8_t lengths[256] = {0}, *end = packed;
    for (int symbol = 0; symbol < 256; symbol++)
        for (int at = symbol; nodes[at].parent >= 0; at = nodes[at].parent) {
            codes[symbol] = codes[symbol] << 1 | (nodes[nodes[at].parent].child[1] == at);
            lengths[symbol]++;
        }
    for (int i = 0, count = 0; i < size; i++) {
        bits |= codes[data[i]] << count;
        for (count += lengths[data[i]]; count >= 8; count -= 8, bits >>= 8) *end++ = bits;
    }
    *end++ = bits;
    return end - packed;
}

static void unpack(const uint8_t *packed, uint8_t *data, int size) {
    for (unsigned position = 0; size > 0; size--) {
        int at = node_count - 1;
        for (; at >= 256; position++) at = nodes[at].child[packed[position >> 3] >> (position & 7) & 1];
        *data++ = at;
    }
}

int main(void) {
    static uint8_t data[BLOCK], packed[BLOCK + 1], restored[BLOCK];
    Random random = NEW_RANDOM;
    i64 checksum = 0;
    for (int blocks = read_size(); blocks > 0; blocks--) {
        for (int i = 0; i < BLOCK; i++) data[i] = 32 + below(&random, 1 + below(&random, 95));
        build_tree(data, BLOCK);
        int size = pack(data, BLOCK, packed);
        unpack(packed, restored, BLOCK);
        if (memcmp(data, restored, BLOCK)) abort();
        for (int i = 0; i < size; i++) checksum += packed[i];
        checksum = checksum * 31 % 1000000007;
    }
    print_int(checksum);
}
