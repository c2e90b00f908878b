#include "../../support/support.h"

enum { WINDOW = 3000, REPORT_EVERY = 2000, CODES = 1000003 };
typedef struct { int size, codes[8]; } Basket;
// Linear probing. No key is 0, which marks a free slot.
typedef struct { uint64_t key; int count, companion; } Slot;
typedef struct { Slot *slots; uint32_t bits, size; } Table;

static Random generator = NEW_RANDOM;
static Basket window[WINDOW];

static Table new_table(int bits) { return (Table){calloc(1u << bits, sizeof(Slot)), bits, 0}; }
static uint32_t home(const Table *table, uint64_t key) { return key * 0x9E3779B97F4A7C15u >> (64 - table->bits); }

static Slot *find(const Table *table, uint64_t key) {
    uint32_t at = home(table, key), mask = (1u << table->bits) - 1;
    while (table->slots[at].key && table->slots[at].key != key) at = (at + 1) & mask;
    return &table->slots[at];
}

static Slot *entry(Table *table, uint64_t key) {
    if (table->size * 2 >= 1u << table->bits) {
        Table larger = new_table(table->bits + 1);
        for (Slot *slot = table->slots; slot < table->slots + (1u << table->bits); slot++)
            if (slot->key) *find(&larger, slot->key) = *slot;
        free(table->slots);
        table->slots = larger.slots, table->bits++;
    }
    Slot *slot = find(table, key);
    if (!slot->key) *slot = (Slot){key, 0, 0}, table->size++;
    return slot;
}

static void decrease(Table *table, uint64_t key) {
    Slot *slots = table->slots, *slot = find(table, key);
    if (--slot->count) return;
    uint32_t hole = slot - slots, mask = (1u << table->bits) - 1;
    for (uint32_t at = (hole + 1) & mask; slots[at].key; at = (at + 1) & mask)
        if (((at - home(table, slots[at].key)) & mask) >= ((at - hole) & mask)) slots[hole] = slots[at], hole = at;
    slots[hole] = (Slot){0};
    table->size--;
}

static void fill(Basket *basket) {
    basket->size = 0;
    for (int left = 2 + below(&generator, 7); left > 0; left--) {
        int rank = below(&generator, 1 + below(&generator, 1 + below(&generator, 4000)));
        int code = (rank + 1) * 7919 % CODES, at = 0;
        while (at < basket->size && basket->codes[at] < code) at++;
        if (at < basket->size && basket->codes[at] == code) continue;
        for (int i = basket->size++; i > at; i--) basket->codes[i] = basket->codes[i - 1];
        basket->codes[at] = code;
    }
}

static uint64_t pair(const Basket *basket, int i, int j) { return (uint64_t)basket->codes[i] << 32 | basket->codes[j]; }

static void offer(Table *best, int code, int companion, int count) {
    Slot *known = entry(best, code);
    if (count > known->count || (count == known->count && companion > known->companion))
        known->count = count, known->companion = companion;
}

static i64 report(const Table *sold, const Table *together, Table *best) {
    memset(best->slots, 0, sizeof(Slot) << best->bits);
    best->size = 0;
    for (const Slot *slot = together->slots; slot < together->slots + (1u << together->bits); slot++) {
        if (slot->count < 2) continue;
        offer(best, slot->key >> 32, (uint32_t)slot->key, slot->count);
        offer(best, (uint32_t)slot->key, slot->key >> 32, slot->count);
    }
    i64 total = sold->size + together->size;
    for (const Slot *slot = best->slots; slot < best->slots + (1u << best->bits); slot++)
        if (slot->key) total += slot->companion + 100 * slot->count / find(sold, slot->key)->count;
    return total;
}

int main(void) {
    Table sold = new_table(4), together = new_table(4), best = new_table(4);
    i64 checksum = 0;
    for (int number = 1, size = read_size(); number <= size; number++) {
        Basket *basket = &window[number % WINDOW], oldest = *basket;
        fill(basket);
        for (int i = 0; i < basket->size; i++) {
            entry(&sold, basket->codes[i])->count++;
            for (int j = i + 1; j < basket->size; j++) entry(&together, pair(basket, i, j))->count++;
        }
        for (int i = 0; i < oldest.size; i++) {
            decrease(&sold, oldest.codes[i]);
            for (int j = i + 1; j < oldest.size; j++) decrease(&together, pair(&oldest, i, j));
        }
        if (number % REPORT_EVERY == 0) checksum = (checksum * 31 + report(&sold, &together, &best)) % 1000000007;
    }
    print_int(checksum);
}
