#include "../../support/support.h"

enum { BLOCK = 100000, ROOM = BLOCK + 16, MAX_CODES = 16384, SLOT_BITS = 15, SLOTS = 1 << SLOT_BITS };

static int sample(Random *random, uint8_t *data) {
    int size = 0;
    while (size < BLOCK) {
        if (size > 500 && below(random, 3) > 0) {
            int start = size - 20 - below(random, 480), length = 3 + below(random, 12);
            memcpy(data + size, data + start, length);
            size += length;
        } else {
            data[size++] = 97 + below(random, 19);
        }
    }
    return size;
}

static int compress(const uint8_t *data, int size, uint16_t *codes) {
    static uint32_t keys[SLOTS];
    static uint16_t values[SLOTS];
    memset(values, 0, sizeof values);
    int count = 0, next = 256, current = data[0];
    for (int i = 1; i < size; i++) {
        uint32_t key = current << 8 | data[i], slot = key * 2654435761u >> (32 - SLOT_BITS);
        while (values[slot] && keys[slot] != key) slot = (slot + 1) % SLOTS;
        if (values[slot]) {
            current = values[slot];
            continue;
        }
        codes[count++] = current;
        if (next < MAX_CODES) {
            keys[slot] = key;
            values[slot] = next++;
        }
        current = data[i];
    }
    codes[count++] = current;
    return count;
}

static int expand(const uint16_t *codes, int count, uint8_t *out) {
    static struct { const uint8_t *start; int length; } phrases[MAX_CODES];
    uint8_t *end = out;
    for (int i = 0, next = 256; i < count; i++) {
        const uint8_t *start = end;
        if (codes[i] < 256) {
            *end++ = codes[i];
        } else {
            const uint8_t *from = phrases[codes[i]].start;
            for (int left = phrases[codes[i]].length; left > 0; left--) *end++ = *from++;
        }
        if (next < MAX_CODES) {
            phrases[next].start = start;
            phrases[next++].length = end - start + 1;
        }
    }
    return end - out;
}

static uint32_t crc_table[256];

static uint32_t crc32(const uint8_t *data, int size) {
    uint32_t crc = 0xFFFFFFFF;
    while (size--) crc = crc_table[(crc ^ *data++) & 255] ^ crc >> 8;
    return ~crc;
}

int main(void) {
    static uint8_t data[ROOM], expanded[ROOM];
    static uint16_t codes[ROOM];
    for (uint32_t n = 0; n < 256; n++) {
        uint32_t crc = n;
        for (int bit = 0; bit < 8; bit++) crc = crc & 1 ? crc >> 1 ^ 0xEDB88320 : crc >> 1;
        crc_table[n] = crc;
    }
    Random random = NEW_RANDOM;
    i64 checksum = 0;
    for (int blocks = read_size(); blocks > 0; blocks--) {
        int count = compress(data, sample(&random, data), codes);
        checksum = (checksum * 31 + count + crc32(expanded, expand(codes, count, expanded))) % 1000000007;
    }
    print_int(checksum);
}
