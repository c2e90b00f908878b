#include "../../support/support.h"

static int count_flips(const int *original, int *cards, int n) {
    for (int i = 0; i < n; i++) cards[i] = original[i];
    int flips = 0;
    while (cards[0] != 0) {
        for (int low = 0, high = cards[0]; low < high; low++, high--) {
            int held = cards[low];
            cards[low] = cards[high];
            cards[high] = held;
        }
        flips++;
    }
    return flips;
}

static bool advance(int *cards, int *rotations, int n) {
    for (int last = 1; last < n; last++) {
        int first = cards[0];
        for (int i = 0; i < last; i++) cards[i] = cards[i + 1];
        cards[last] = first;
        if (++rotations[last] <= last) return true;
        rotations[last] = 0;
    }
    return false;
}

int main(void) {
    int n = read_size();
    int *cards = malloc(n * sizeof(int)), *scratch = malloc(n * sizeof(int)), *rotations = calloc(n, sizeof(int));
    for (int i = 0; i < n; i++) cards[i] = i;
    int checksum = 0, most = 0, sign = 1;
    do {
        int flips = count_flips(cards, scratch, n);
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
