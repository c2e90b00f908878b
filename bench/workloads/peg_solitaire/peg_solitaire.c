#include "../../support/support.h"

enum { ROWS = 6, HOLES = 21, SLOT_BITS = 17, SLOTS = 1 << SLOT_BITS };
typedef struct { uint32_t pegs, target; } Jump;

static Jump jumps[HOLES * 6];
static uint32_t boards[SLOTS];
static i64 counts[SLOTS];
static int jump_count, known;

static uint32_t hole(int row, int column) { return 1u << (row * (row + 1) / 2 + column); }

static void find_jumps(void) {
    static const int8_t STEPS[6][2] = {{0, 1}, {0, -1}, {1, 0}, {-1, 0}, {1, 1}, {-1, -1}};
    for (int row = 0; row < ROWS; row++)
        for (int column = 0; column <= row; column++)
            for (int i = 0; i < 6; i++) {
                int down = STEPS[i][0], across = STEPS[i][1];
                int end_row = row + 2 * down, end_column = column + 2 * across;
                if (end_row >= ROWS || end_column < 0 || end_column > end_row) continue;
                uint32_t pegs = hole(row, column) | hole(row + down, column + across);
                jumps[jump_count++] = (Jump){pegs, hole(end_row, end_column)};
            }
}

static i64 wins(uint32_t board) {
    if (!(board & (board - 1))) return 1;
    uint32_t at = board * 2654435761u >> (32 - SLOT_BITS);
    for (; boards[at]; at = (at + 1) % SLOTS)
        if (boards[at] == board) return counts[at];
    if (++known == SLOTS) abort();
    boards[at] = board;
    i64 total = 0;
    for (const Jump *jump = jumps; jump < jumps + jump_count; jump++)
        if ((board & jump->pegs) == jump->pegs && !(board & jump->target))
            total += wins(board ^ jump->pegs ^ jump->target);
    return counts[at] = total;
}

int main(void) {
    Random random = NEW_RANDOM;
    find_jumps();
    i64 checksum = 0;
    for (int games = read_size(); games > 0; games--) {
        uint32_t board = 0;
        while (__builtin_popcount(board) < 14) board |= 1u << below(&random, HOLES);
        memset(boards, 0, sizeof boards);
        known = 0;
        i64 count = wins(board);
        checksum = (checksum * 31 + count + known) % 1000000007;
    }
    print_int(checksum);
}
