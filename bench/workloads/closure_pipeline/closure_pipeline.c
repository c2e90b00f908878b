#include "../../support/support.h"

// A closure is a function and a pointer to what it captured.
typedef struct { int (*call)(const void *, int); const void *captured; } Closure;
typedef struct { int *items, size; } List;

static int apply(Closure closure, int x) { return closure.call(closure.captured, x); }

static List map(List list, Closure change) {
    List result = {malloc(list.size * sizeof(int)), list.size};
    for (int i = 0; i < list.size; i++) result.items[i] = apply(change, list.items[i]);
    return result;
}

static List filter(List list, Closure keep) {
    List result = {malloc(list.size * sizeof(int)), 0};
    for (int i = 0; i < list.size; i++)
        if (apply(keep, list.items[i])) result.items[result.size++] = list.items[i];
    return result;
}

static int fold(List list, int total, int (*combine)(int, int)) {
    for (int i = 0; i < list.size; i++) total = combine(total, list.items[i]);
    return total;
}

static int add(const void *amount, int x) { return x + *(const int *)amount; }
static int scale(const void *factor, int x) { return x * *(const int *)factor; }
static int square_plus(const void *round, int x) { return x * x + *(const int *)round; }
static int differs(const void *round, int x) { return x % 16 != *(const int *)round % 16; }
static int add_last_digits(int sum, int x) { return sum + x % 1000; }

static int composed(const void *captured, int x) {
    const Closure *stages = captured;
    return apply(stages[1], apply(stages[0], x));
}

int main(void) {
    int count = read_size();
    i64 checksum = 0;
    Random random = NEW_RANDOM;
    List numbers = {malloc(count * sizeof(int)), count};
    for (int i = 0; i < count; i++) numbers.items[i] = below(&random, 1000);
    for (int round = 0; round < 500; round++) {
        bool even = round % 2 == 0;
        int factor = even ? 3 : 5;
        Closure adding = {add, &round}, scaling = {scale, &factor};
        Closure stages[] = {even ? adding : scaling, even ? scaling : adding};
        List squares = map(numbers, (Closure){square_plus, &round});
        List kept = filter(squares, (Closure){differs, &round});
        free(squares.items);
        List adjusted = map(kept, (Closure){composed, stages});
        free(kept.items);
        checksum += fold(adjusted, 0, add_last_digits);
        free(adjusted.items);
    }
    print_int(checksum);
    free(numbers.items);
}
