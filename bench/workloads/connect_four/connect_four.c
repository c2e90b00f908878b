#include "../../support/text.h"

// A search meets at most 7 + 49 + 343 + 2401 positions that it may remember.
enum { COLUMNS = 7, ROWS = 6, CELLS = COLUMNS * ROWS, LINES = 69, DEPTH = 5, WIN = 100000, TABLE_BITS = 12 };
enum { EMPTY, RED, YELLOW };
enum { EXACT, AT_LEAST, AT_MOST };
static const uint8_t SEARCH_ORDER[] = {3, 2, 4, 1, 5, 0, 6}, LINE_VALUES[] = {0, 1, 8, 40, 0};
static const int8_t DIRECTIONS[4][2] = {{1, 0}, {0, 1}, {1, 1}, {1, -1}};

// An entry of an earlier search counts as free.
typedef struct { uint64_t key; int value; unsigned search : 30, bound : 2; } Entry;

static Entry known[1 << TABLE_BITS];
static uint8_t lines[LINES][4], cells[CELLS], heights[COLUMNS];
static uint64_t key;
static int moves, searches;

static bool is_inside(int column, int row) { return column >= 0 && column < COLUMNS && row >= 0 && row < ROWS; }
static int player(void) { return RED + (moves & 1); }

static void find_lines(void) {
    int count = 0;
    for (int column = 0; column < COLUMNS; column++)
        for (int row = 0; row < ROWS; row++)
            for (int d = 0; d < 4; d++) {
                int across = DIRECTIONS[d][0], up = DIRECTIONS[d][1];
                if (!is_inside(column + 3 * across, row + 3 * up)) continue;
                for (int i = 0; i < 4; i++) lines[count][i] = (column + i * across) * ROWS + row + i * up;
                count++;
            }
}

static void play(int column) {
    cells[column * ROWS + heights[column]] = player();
    key += (uint64_t)player() << (column * 7 + heights[column]++);
    moves++;
}

static void undo(int column) {
    moves--;
    key -= (uint64_t)player() << (column * 7 + --heights[column]);
    cells[column * ROWS + heights[column]] = EMPTY;
}

static int run_length(int column, int across, int up) {
    int length = 0, x = column + across, y = heights[column] + up;
    for (; is_inside(x, y) && cells[x * ROWS + y] == player(); x += across, y += up) length++;
    return length;
}

static bool would_win(int column) {
    for (int d = 0; d < 4; d++) {
        int across = DIRECTIONS[d][0], up = DIRECTIONS[d][1];
        if (run_length(column, across, up) + run_length(column, -across, -up) >= 3) return true;
    }
    return false;
}

static int estimate(void) {
    int total = 0;
    for (int line = 0; line < LINES; line++) {
        int red = 0, yellow = 0;
        for (int i = 0; i < 4; i++) red += cells[lines[line][i]] == RED, yellow += cells[lines[line][i]] == YELLOW;
        if (!yellow) total += LINE_VALUES[red];
        if (!red) total -= LINE_VALUES[yellow];
    }
    return player() == RED ? total : -total;
}

static Entry *find_entry(void) {
    uint32_t at = key * 0x9E3779B97F4A7C15u >> (64 - TABLE_BITS);
    while (known[at].search == searches && known[at].key != key) at = (at + 1) % (1 << TABLE_BITS);
    return &known[at];
}

static int search(int depth, int alpha, int beta) {
    if (moves == CELLS) return 0;
    if (depth == 0) return estimate();
    const Entry *entry = find_entry();
    if (entry->search == searches &&
        (entry->bound == EXACT || (entry->bound == AT_LEAST ? entry->value >= beta : entry->value <= alpha)))
        return entry->value;
    for (int i = 0; i < COLUMNS; i++)
        if (heights[SEARCH_ORDER[i]] < ROWS && would_win(SEARCH_ORDER[i])) return WIN - moves;
    int best = -WIN;
    for (int i = 0; i < COLUMNS && best < beta; i++) {
        int column = SEARCH_ORDER[i];
        if (heights[column] == ROWS) continue;
        play(column);
        int value = -search(depth - 1, -beta, -(alpha > best ? alpha : best));
        undo(column);
        if (value > best) best = value;
    }
    *find_entry() = (Entry){key, best, searches, best >= beta ? AT_LEAST : best <= alpha ? AT_MOST : EXACT};
    return best;
}

static int best_column(void) {
    searches++;
    int best = -WIN, choice = 0;
    for (int i = 0; i < COLUMNS; i++) {
        int column = SEARCH_ORDER[i];
        if (heights[column] == ROWS) continue;
        if (would_win(column)) return column;
        play(column);
        int value = -search(DEPTH - 1, -WIN, -best);
        undo(column);
        if (value > best) best = value, choice = column;
    }
    return choice;
}

int main(void) {
    find_lines();
    Random generator = NEW_RANDOM;
    i64 checksum = 0;
    for (int games = read_size(); games > 0; games--) {
        memset(cells, 0, sizeof cells);
        memset(heights, 0, sizeof heights);
        key = moves = 0;
        char text[256], *end = text;
        int winner = EMPTY;
        while (!winner && moves < CELLS) {
            int column = moves < 4 ? below(&generator, COLUMNS) : best_column();
            if (would_win(column)) winner = player();
            play(column);
            *end++ = 'a' + column, *end++ = '0' + heights[column], *end++ = ' ';
        }
        end[-1] = '\n';
        for (int row = ROWS - 1; row >= 0; row--, *end++ = '\n')
            for (int column = 0; column < COLUMNS; column++) *end++ = ".RY"[cells[column * ROWS + row]];
        if (winner) end = put_number(stpcpy(end, winner == RED ? "red wins in " : "yellow wins in "), moves);
        else end = stpcpy(end, "drawn");
        checksum = add_text(checksum, text, end - text);
    }
    print_int(checksum);
}
