#include "../../support/support.h"

typedef struct { int vertex, cost; } Step;
typedef struct { Step *items; int size, capacity; } Steps;

static void push_back(Steps *steps, Step step) {
    if (steps->size == steps->capacity) {
        steps->capacity = steps->capacity ? 2 * steps->capacity : 4;
        steps->items = realloc(steps->items, steps->capacity * sizeof step);
    }
    steps->items[steps->size++] = step;
}

static void swap(Step *a, Step *b) {
    Step held = *a;
    *a = *b;
    *b = held;
}

static void heap_push(Steps *heap, Step step) {
    int at = heap->size;
    push_back(heap, step);
    while (at > 0) {
        int parent = (at - 1) / 2;
        if (heap->items[parent].cost <= heap->items[at].cost) break;
        swap(&heap->items[parent], &heap->items[at]);
        at = parent;
    }
}

static Step heap_pop(Steps *heap) {
    Step *items = heap->items, least = items[0];
    int size = --heap->size;
    items[0] = items[size];
    for (int at = 0; 2 * at + 1 < size;) {
        int child = 2 * at + 1;
        if (child + 1 < size && items[child + 1].cost < items[child].cost) child++;
        if (items[at].cost <= items[child].cost) break;
        swap(&items[at], &items[child]);
        at = child;
    }
    return least;
}

enum { UNREACHED = 1000000000 };

static int *distances_from(int start, const Steps *graph, int count) {
    int *distances = malloc(count * sizeof *distances);
    for (int i = 0; i < count; i++) distances[i] = UNREACHED;
    Steps frontier = {0};
    distances[start] = 0;
    heap_push(&frontier, (Step){start, 0});
    while (frontier.size > 0) {
        Step step = heap_pop(&frontier);
        if (step.cost > distances[step.vertex]) continue;
        Steps edges = graph[step.vertex];
        for (int i = 0; i < edges.size; i++) {
            int vertex = edges.items[i].vertex, cost = step.cost + edges.items[i].cost;
            if (cost < distances[vertex]) {
                distances[vertex] = cost;
                heap_push(&frontier, (Step){vertex, cost});
            }
        }
    }
    free(frontier.items);
    return distances;
}

int main(void) {
    int count = read_size();
    i64 checksum = 0;
    Random random = NEW_RANDOM;
    Steps *graph = calloc(count, sizeof *graph);
    for (int i = 0; i < count; i++) {
        for (int left = 2 + below(&random, 7); left > 0; left--) {
            int vertex = below(&random, count);
            push_back(&graph[i], (Step){vertex, 1 + below(&random, 1000)});
        }
    }
    for (int round = 0; round < 20; round++) {
        int *distances = distances_from(below(&random, count), graph, count);
        for (int i = 0; i < count; i++)
            if (distances[i] != UNREACHED) checksum += distances[i];
        free(distances);
    }
    print_int(checksum);
    for (int i = 0; i < count; i++) free(graph[i].items);
    free(graph);
}
