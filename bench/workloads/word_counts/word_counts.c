#include "../../support/support.h"

enum { VOCABULARY = 20000 };

static char **random_lines(int count) {
    Random random = NEW_RANDOM;
    char **vocabulary = malloc(VOCABULARY * sizeof *vocabulary), **lines = malloc(count * sizeof *lines);
    for (int i = 0; i < VOCABULARY; i++) {
        int length = 2 + below(&random, 9);
        vocabulary[i] = calloc(length + 1, 1);
        for (int at = 0; at < length; at++) vocabulary[i][at] = 'a' + below(&random, 26);
    }
    Text line = {0};
    for (int i = 0; i < count; i++) {
        line.length = 0;
        for (int place = 0; place < 12; place++) {
            const char *word = vocabulary[below(&random, 1 + below(&random, VOCABULARY))];
            if (place > 0) append(&line, " ", 1);
            append(&line, word, strlen(word));
        }
        lines[i] = strndup(line.bytes, line.length);
    }
    free(line.bytes);
    for (int i = 0; i < VOCABULARY; i++) free(vocabulary[i]);
    free(vocabulary);
    return lines;
}

// Open addressing, at most half full. A word is copied only when it is first seen.
typedef struct { char *word; uint32_t length, hash; int count; } Entry;
typedef struct { Entry *entries; size_t capacity, size; } Table;

static uint32_t hash_of(const char *word, size_t length) {
    uint32_t hash = 2166136261;
    for (size_t i = 0; i < length; i++) hash = (hash ^ (uint8_t)word[i]) * 16777619;
    return hash;
}

static Entry *find(const Table *table, const char *word, size_t length, uint32_t hash) {
    for (size_t at = hash;; at++) {
        Entry *entry = &table->entries[at & (table->capacity - 1)];
        if (!entry->word) return entry;
        if (entry->hash == hash && entry->length == length && memcmp(entry->word, word, length) == 0) return entry;
    }
}

static void grow(Table *table) {
    Table larger = {calloc(2 * table->capacity, sizeof(Entry)), 2 * table->capacity, table->size};
    for (size_t i = 0; i < table->capacity; i++) {
        Entry entry = table->entries[i];
        if (entry.word) *find(&larger, entry.word, entry.length, entry.hash) = entry;
    }
    free(table->entries);
    *table = larger;
}

static void add(Table *table, const char *word, size_t length) {
    uint32_t hash = hash_of(word, length);
    Entry *entry = find(table, word, length, hash);
    if (entry->word) {
        entry->count++;
        return;
    }
    *entry = (Entry){strndup(word, length), length, hash, 1};
    if (2 * ++table->size > table->capacity) grow(table);
}

static Table count_words(char **lines, int count) {
    Table table = {calloc(8, sizeof(Entry)), 8, 0};
    for (int i = 0; i < count; i++) {
        for (const char *word = lines[i], *end = word;; end++) {
            if (*end != ' ' && *end != '\0') continue;
            add(&table, word, end - word);
            if (*end == '\0') break;
            word = end + 1;
        }
    }
    return table;
}

int main(void) {
    int count = read_size();
    i64 checksum = 0;
    char **lines = random_lines(count);
    for (int round = 0; round < 20; round++) {
        Table table = count_words(lines, count);
        for (size_t i = 0; i < table.capacity; i++) {
            Entry entry = table.entries[i];
            checksum += entry.length * entry.count * entry.count;
            free(entry.word);
        }
        free(table.entries);
    }
    print_int(checksum);
    for (int i = 0; i < count; i++) free(lines[i]);
    free(lines);
}
