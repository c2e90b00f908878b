#include "support.h"

typedef struct { i64 vertex, cost; } Step;
typedef struct { Step *items; i64 size, capacity; } Steps;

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
    i64 at = heap->size;
    push_back(heap, step);
    while (at > 0) {
        i64 parent = (at - 1) / 2;
        if (heap->items[parent].cost <= heap->items[at].cost) break;
        swap(&heap->items[parent], &heap->items[at]);
        at = parent;
    }
}

static Step heap_pop(Steps *heap) {
    Step *items = heap->items, least = items[0];
    i64 size = --heap->size;
    items[0] = items[size];
    for (i64 at = 0; 2 * at + 1 < size;) {
        i64 child = 2 * at + 1;
        if (child + 1 < size && items[child + 1].cost < items[child].cost) child++;
        if (items[at].cost <= items[child].cost) break;
        swap(&items[at], &items[child]);
        at = child;
    }
    return least;
}

enum { UNREACHED = 1000000000 };

static i64 *distances_from(i64 start, const Steps *graph, i64 count) {
    i64 *distances = malloc(count * sizeof *distances);
    for (i64 i = 0; i < count; i++) distances[i] = UNREACHED;
    Steps frontier = {0};
    distances[start] = 0;
    heap_push(&frontier, (Step){start, 0});
    while (frontier.size > 0) {
        Step step = heap_pop(&frontier);
        if (step.cost > distances[step.vertex]) continue;
        Steps edges = graph[step.vertex];
        for (i64 i = 0; i < edges.size; i++) {
            i64 vertex = edges.items[i].vertex, cost = step.cost + edges.items[i].cost;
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
    i64 count = read_size(), checksum = 0;
    Random random = NEW_RANDOM;
    Steps *graph = calloc(count, sizeof *graph);
    for (i64 i = 0; i < count; i++) {
        for (i64 left = 2 + below(&random, 7); left > 0; left--) {
            i64 vertex = below(&random, count);
            push_back(&graph[i], (Step){vertex, 1 + below(&random, 1000)});
        }
    }
    for (i64 round = 0; round < 20; round++) {
        i64 *distances = distances_from(below(&random, count), graph, count);
        for (i64 i = 0; i < count; i++)
            if (distances[i] != UNREACHED) checksum += distances[i];
        free(distances);
    }
    print_int(checksum);
    for (i64 i = 0; i < count; i++) free(graph[i].items);
    free(graph);
}
