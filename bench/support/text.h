// What the C workloads that handle text share: decimal numbers, a string's hash, and the checksum of a text.
#include "support.h"

// Writes no terminator, and gives the end of the digits.
static inline char *put_number(char *end, uint32_t number) {
    char digits[10];
    int count = 0;
    do digits[count++] = '0' + number % 10;
    while (number /= 10);
    while (count > 0) *end++ = digits[--count];
    return end;
}

static inline uint32_t hash_text(const char *text, size_t length) {
    uint32_t hash = 2166136261u;
    while (length--) hash = (hash ^ (uint8_t)*text++) * 16777619;
    return hash;
}

static inline i64 add_text(i64 checksum, const char *text, size_t length) {
    while (length--) checksum = (checksum * 31 + *text++) % 1000000007;
    return checksum;
}
