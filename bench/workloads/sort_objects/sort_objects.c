#include "../../support/support.h"

typedef struct { int id, score, age; } Player;
typedef int (*Order)(const Player *, const Player *);

static int by_rank(const Player *a, const Player *b) {
    if (a->score != b->score) return b->score - a->score;
    return a->age != b->age ? a->age - b->age : a->id - b->id;
}

static void insertion_sort(Player *items, int count, Order order) {
    for (int i = 1; i < count; i++) {
        Player item = items[i];
        int at = i;
        for (; at > 0 && order(&item, &items[at - 1]) < 0; at--) items[at] = items[at - 1];
        items[at] = item;
    }
}

// wasi-libc's qsort is too slow to be a fair peer.
static void merge_sort(Player *items, int count, Player *scratch, Order order) {
    if (count <= 12) {
        insertion_sort(items, count, order);
        return;
    }
    int half = count / 2;
    merge_sort(items, half, scratch, order);
    merge_sort(items + half, count - half, scratch, order);
    memcpy(scratch, items, half * sizeof *items);
    int left = 0, right = half, out = 0;
    while (left < half && right < count)
        items[out++] = order(&items[right], &scratch[left]) < 0 ? items[right++] : scratch[left++];
    while (left < half) items[out++] = scratch[left++];
}

int main(void) {
    int count = read_size();
    i64 checksum = 0;
    Random random = NEW_RANDOM;
    for (int round = 0; round < 10; round++) {
        Player *players = malloc(count * sizeof(Player)), *scratch = malloc(count / 2 * sizeof(Player));
        for (int id = 0; id < count; id++) {
            int score = below(&random, 10000);
            players[id] = (Player){id, score, 18 + below(&random, 60)};
        }
        merge_sort(players, count, scratch, by_rank);
        for (int rank = 0; rank < count; rank++) checksum += players[rank].id * (rank % 100);
        free(players);
        free(scratch);
    }
    print_int(checksum);
}
