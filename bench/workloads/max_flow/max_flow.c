#include "../../support/support.h"

enum { LAYERS = 20, BREADTH = 50, SOURCE = LAYERS * BREADTH, SINK, NODES, MAX_EDGES = 8 * NODES };
// A node's edges are chained in the order they were added. Edge `e ^ 1` is the opposite of `e`, and 0 is no edge.
typedef struct { uint16_t to, next; int capacity; } Edge;

static Random generator = NEW_RANDOM;
static Edge edges[MAX_EDGES];
static uint16_t first[NODES], last[NODES], tried[NODES];
static int16_t levels[NODES];
static int edge_count, reached;

static void add_edge(int from, int to, int capacity) {
    edges[edge_count] = (Edge){to, 0, capacity};
    if (first[from]) edges[last[from]].next = edge_count;
    else first[from] = edge_count;
    last[from] = edge_count++;
}

static void connect(int from, int to, int capacity) { add_edge(from, to, capacity), add_edge(to, from, 0); }

static bool find_levels(void) {
    uint16_t queue[NODES];
    memset(levels, -1, sizeof levels);
    levels[queue[0] = SOURCE] = 0;
    int tail = 1;
    for (int head = 0; head < tail; head++)
        for (int node = queue[head], e = first[node]; e; e = edges[e].next)
            if (edges[e].capacity > 0 && levels[edges[e].to] < 0)
                levels[queue[tail++] = edges[e].to] = levels[node] + 1;
    reached = tail;
    return levels[SINK] >= 0;
}

static int send(int node, int limit) {
    if (node == SINK) return limit;
    for (int e = tried[node]; e; e = tried[node] = edges[e].next) {
        Edge *edge = &edges[e];
        if (edge->capacity <= 0 || levels[edge->to] != levels[node] + 1) continue;
        int sent = send(edge->to, limit < edge->capacity ? limit : edge->capacity);
        if (!sent) continue;
        edge->capacity -= sent;
        edges[e ^ 1].capacity += sent;
        return sent;
    }
    return 0;
}

static void build(void) {
    memset(first, 0, sizeof first);
    edge_count = 2;
    for (int i = 0; i < BREADTH; i++) connect(SOURCE, i, 500), connect(SOURCE - BREADTH + i, SINK, 500);
    for (int node = 0; node < SOURCE - BREADTH; node++)
        for (int i = 0; i < 4; i++) {
            int to = (node / BREADTH + 1) * BREADTH + below(&generator, BREADTH);
            connect(node, to, 1 + below(&generator, 100));
        }
}

int main(void) {
    i64 checksum = 0;
    for (int networks = read_size(); networks > 0; networks--) {
        build();
        int flow = 0;
        while (find_levels()) {
            memcpy(tried, first, sizeof tried);
            for (int sent; (sent = send(SOURCE, 1000000));) flow += sent;
        }
        checksum = (checksum * 31 + flow * 1000 + reached) % 1000000007;
    }
    print_int(checksum);
}
