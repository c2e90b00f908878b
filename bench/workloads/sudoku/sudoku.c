#include "../../support/support.h"

typedef struct { uint8_t cells[81]; bool in_row[9][10], in_column[9][10], in_box[9][10]; int guesses; } Board;

static bool allows(const Board *board, int row, int column, int digit) {
    return !board->in_row[row][digit] && !board->in_column[column][digit] &&
           !board->in_box[row / 3 * 3 + column / 3][digit];
}

static void mark(Board *board, int row, int column, int digit, bool used) {
    board->cells[row * 9 + column] = used ? digit : 0;
    board->in_row[row][digit] = board->in_column[column][digit] = board->in_box[row / 3 * 3 + column / 3][digit] = used;
}

static bool solve(Board *board) {
    int best = -1, fewest = 10;
    for (int cell = 0; cell < 81 && fewest > 1; cell++) {
        if (board->cells[cell]) continue;
        int count = 0;
        for (int digit = 1; digit <= 9; digit++) count += allows(board, cell / 9, cell % 9, digit);
        if (count < fewest) fewest = count, best = cell;
    }
    if (best < 0) return true;
    int row = best / 9, column = best % 9;
    for (int digit = 1; digit <= 9; digit++) {
        if (!allows(board, row, column, digit)) continue;
        board->guesses++;
        mark(board, row, column, digit, true);
        if (solve(board)) return true;
        mark(board, row, column, digit, false);
    }
    return false;
}

static void make_puzzle(Random *random, Board *board) {
    uint8_t digits[9] = {1, 2, 3, 4, 5, 6, 7, 8, 9};
    for (int i = 1; i < 9; i++) {
        int j = below(random, i + 1), digit = digits[i];
        digits[i] = digits[j];
        digits[j] = digit;
    }
    for (int row = 0; row < 9; row++)
        for (int column = 0; column < 9; column++)
            if (below(random, 101) < 36) mark(board, row, column, digits[(row * 3 + row / 3 + column) % 9], true);
}

int main(void) {
    Random random = NEW_RANDOM;
    i64 checksum = 0;
    for (int puzzles = read_size(); puzzles > 0; puzzles--) {
        Board board = {0};
        make_puzzle(&random, &board);
        if (!solve(&board)) abort();
        checksum += board.guesses;
        for (int cell = 0; cell < 81; cell++) checksum = (checksum * 31 + board.cells[cell]) % 1000000007;
    }
    print_int(checksum);
}
