#include "../../support/support.h"
#include <ctype.h>

enum { SIDE = 41, KEYS = 9 };
static const int DX[] = {1, 0, -1, 0}, DY[] = {0, 1, 0, -1};

typedef char Drawing[SIDE][SIDE + 1];
typedef struct { uint8_t x, y; uint16_t keys; } State;
typedef enum { WALL, FLOOR, KEY, DOOR } Kind;
typedef struct { uint8_t kind; uint16_t bit; } Tile;
typedef struct { Tile tiles[SIDE][SIDE]; State start; int all_keys; } Maze;

static void place(Drawing grid, Random *random, char mark) {
    for (;;) {
        int x = below(random, SIDE), y = below(random, SIDE);
        if (grid[y][x] != '.') continue;
        grid[y][x] = mark;
        return;
    }
}

static void draw(Drawing grid, Random *random) {
    memset(grid, '#', sizeof(Drawing));
    for (int y = 0; y < SIDE; y++) grid[y][SIDE] = '\n';
    State path[SIDE * SIDE] = {{1, 1}};
    grid[1][1] = '.';
    for (int depth = 1; depth > 0;) {
        State here = path[depth - 1], choices[4];
        int count = 0;
        for (int direction = 0; direction < 4; direction++) {
            int x = here.x + 2 * DX[direction], y = here.y + 2 * DY[direction];
            if (x > 0 && x < SIDE && y > 0 && y < SIDE && grid[y][x] == '#') choices[count++] = (State){x, y};
        }
        if (count == 0) {
            depth--;
            continue;
        }
        State next = path[depth++] = choices[below(random, count)];
        grid[(here.y + next.y) / 2][(here.x + next.x) / 2] = grid[next.y][next.x] = '.';
    }
    for (int hole = 0; hole < 150; hole++) {
        int x = 1 + below(random, SIDE - 2), y = 1 + below(random, SIDE - 2);
        grid[y][x] = '.';
    }
    place(grid, random, '@');
    for (int key = 0; key < KEYS; key++) {
        place(grid, random, 'a' + key);
        place(grid, random, 'A' + key);
    }
}

static void parse(Maze *maze, Drawing grid) {
    maze->all_keys = 0;
    for (int y = 0; y < SIDE; y++) {
        for (int x = 0; x < SIDE; x++) {
            char mark = grid[y][x];
            Tile tile = {mark == '#' ? WALL : FLOOR};
            if (mark == '@') maze->start = (State){x, y};
            if (islower(mark)) tile = (Tile){KEY, 1 << (mark - 'a')};
            if (isupper(mark)) tile = (Tile){DOOR, 1 << (mark - 'A')};
            if (tile.kind == KEY) maze->all_keys |= tile.bit;
            maze->tiles[y][x] = tile;
        }
    }
}

// The distances are a hash table, in which a code of 0 marks a free slot. It and the queue serve every maze.
typedef struct { uint32_t code; int distance; } Entry;
static Entry *entries;
static State *queue;
static int bits;

static uint32_t code_of(State state) { return (state.keys * SIDE + state.y) * SIDE + state.x; }

static Entry *find(uint32_t code) {
    uint32_t slot = code * 2654435761u >> (32 - bits);
    while (entries[slot].code && entries[slot].code != code) slot = (slot + 1) & ((1 << bits) - 1);
    return &entries[slot];
}

static void grow(void) {
    Entry *old = entries;
    int slots = old ? 1 << bits : 0;
    bits = old ? bits + 1 : 10;
    entries = calloc(1 << bits, sizeof *entries);
    for (int slot = 0; slot < slots; slot++)
        if (old[slot].code) *find(old[slot].code) = old[slot];
    free(old);
    queue = realloc(queue, sizeof *queue << (bits - 1));
}

static int shortest_walk(const Maze *maze) {
    memset(entries, 0, sizeof *entries << bits);
    *find(code_of(maze->start)) = (Entry){code_of(maze->start), 0};
    queue[0] = maze->start;
    for (int head = 0, tail = 1; head < tail; head++) {
        if (tail + 4 > 1 << (bits - 1)) grow();
        State state = queue[head];
        int distance = find(code_of(state))->distance;
        if (state.keys == maze->all_keys) return distance;
        for (int direction = 0; direction < 4; direction++) {
            State next = {state.x + DX[direction], state.y + DY[direction], state.keys};
            Tile tile = maze->tiles[next.y][next.x];
            if (tile.kind == WALL || (tile.kind == DOOR && !(next.keys & tile.bit))) continue;
            if (tile.kind == KEY) next.keys |= tile.bit;
            Entry *entry = find(code_of(next));
            if (entry->code) continue;
            *entry = (Entry){code_of(next), distance + 1};
            queue[tail++] = next;
        }
    }
    return -1;
}

int main(void) {
    Random random = NEW_RANDOM;
    Drawing grid;
    Maze maze;
    i64 checksum = 0;
    grow();
    for (int mazes = read_size(); mazes > 0; mazes--) {
        draw(grid, &random);
        parse(&maze, grid);
        int walk = shortest_walk(&maze);
        checksum = (checksum * 31 + (walk < 0 ? 1 : walk)) % 1000000007;
    }
    print_int(checksum);
}
