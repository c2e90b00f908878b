// What the workloads share: their size, a generator that every language can compute exactly, and a growing text.
#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef int64_t i64;

static inline int read_size(void) {
    char line[32];
    if (!fgets(line, sizeof line, stdin)) abort();
    return atoi(line);
}

static inline void print_int(i64 value) { printf("%" PRId64 "\n", value); }

typedef struct { uint32_t state; } Random;
#define NEW_RANDOM {42}

static inline int below(Random *random, uint32_t bound) {
    random->state = random->state * 1664525 + 1013904223;
    return (random->state >> 8) % bound;
}

typedef struct { char *bytes; size_t length, capacity; } Text;

static inline void append(Text *text, const char *bytes, size_t length) {
    if (text->length + length > text->capacity) {
        text->capacity = 2 * (text->length + length);
        text->bytes = realloc(text->bytes, text->capacity);
    }
    memcpy(text->bytes + text->length, bytes, length);
    text->length += length;
}
