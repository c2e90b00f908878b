#include "support.h"

static i64 count_flips(const i64 *original, i64 *cards, i64 n) {
    for (i64 i = 0; i < n; i++) cards[i] = original[i];
    i64 flips = 0;
    while (cards[0] != 0) {
        for (i64 low = 0, high = cards[0]; low < high; low++, high--) {
            i64 held = cards[low];
            cards[low] = cards[high];
            cards[high] = held;
        }
        flips++;
    }
    return flips;
}

static bool advance(i64 *cards, i64 *rotations, i64 n) {
    for (i64 last = 1; last < n; last++) {
        i64 first = cards[0];
        for (i64 i = 0; i < last; i++) cards[i] = cards[i + 1];
        cards[last] = first;
        if (++rotations[last] <= last) return true;
        rotations[last] = 0;
    }
    return false;
}

int main(void) {
    i64 n = read_size();
    i64 *cards = malloc(n * sizeof(i64)), *scratch = malloc(n * sizeof(i64)), *rotations = calloc(n, sizeof(i64));
    for (i64 i = 0; i < n; i++) cards[i] = i;
    i64 checksum = 0, most = 0, sign = 1;
    do {
        i64 flips = count_flips(cards, scratch, n);
        if (flips > most) most = flips;
        checksum += sign * flips;
        sign = -sign;
    } while (advance(cards, rotations, n));
    print_int(checksum);
    print_int(most);
    free(cards);
    free(scratch);
    free(rotations);
}
