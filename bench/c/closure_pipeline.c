#include "support.h"

// A closure is a function and a pointer to what it captured.
typedef struct { i64 (*call)(const void *, i64); const void *captured; } Closure;
typedef struct { i64 *items, size; } List;

static i64 apply(Closure closure, i64 x) { return closure.call(closure.captured, x); }

static List map(List list, Closure change) {
    List result = {malloc(list.size * sizeof(i64)), list.size};
    for (i64 i = 0; i < list.size; i++) result.items[i] = apply(change, list.items[i]);
    return result;
}

static List filter(List list, Closure keep) {
    List result = {malloc(list.size * sizeof(i64)), 0};
    for (i64 i = 0; i < list.size; i++)
        if (apply(keep, list.items[i])) result.items[result.size++] = list.items[i];
    return result;
}

static i64 fold(List list, i64 total, i64 (*combine)(i64, i64)) {
    for (i64 i = 0; i < list.size; i++) total = combine(total, list.items[i]);
    return total;
}

static i64 add(const void *amount, i64 x) { return x + *(const i64 *)amount; }
static i64 scale(const void *factor, i64 x) { return x * *(const i64 *)factor; }
static i64 square_plus(const void *round, i64 x) { return x * x + *(const i64 *)round; }
static i64 differs(const void *round, i64 x) { return x % 16 != *(const i64 *)round % 16; }
static i64 add_last_digits(i64 sum, i64 x) { return sum + x % 1000; }

static i64 composed(const void *captured, i64 x) {
    const Closure *stages = captured;
    return apply(stages[1], apply(stages[0], x));
}

int main(void) {
    i64 count = read_size(), checksum = 0;
    Random random = NEW_RANDOM;
    List numbers = {malloc(count * sizeof(i64)), count};
    for (i64 i = 0; i < count; i++) numbers.items[i] = below(&random, 1000);
    for (i64 round = 0; round < 500; round++) {
        bool even = round % 2 == 0;
        i64 factor = even ? 3 : 5;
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
