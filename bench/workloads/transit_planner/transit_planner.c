#include "../../support/text.h"

enum { SIDE = 20, STOPS = SIDE * SIDE, ROUTES = 60, NEVER = INT16_MAX, SLOTS = 1024 };
enum { MOST_CONNECTIONS = ROUTES * SIDE * 45 };
static const char *const STREETS[] = {"Mill", "Park", "Church", "Station", "Bridge", "Market", "Castle", "Harbour"};

typedef struct { int16_t from, to, departs, arrives, route; } Connection;
typedef struct { int16_t to, minutes; } Footpath;
typedef struct { char name[16]; Footpath paths[4]; int path_count; } Stop;
enum { START, RIDE, WALK };
typedef struct { uint8_t kind, detail; int16_t from; } Step;

static Stop stops[STOPS];
static Stop *by_name[SLOTS];
static Connection connections[MOST_CONNECTIONS];
static int stop_count, connection_count;

static int stop_named(const char *name) {
    uint32_t at = hash_text(name, strlen(name)) % SLOTS;
    while (by_name[at] && strcmp(by_name[at]->name, name)) at = (at + 1) % SLOTS;
    if (!by_name[at]) strcpy((by_name[at] = &stops[stop_count++])->name, name);
    return by_name[at] - stops;
}

static int stop_at(int x, int y) {
    char name[16];
    int place = y * SIDE + x;
    *put_number(stpcpy(stpcpy(name, STREETS[place % 8]), " "), place / 8) = 0;
    return stop_named(name);
}

static void add_footpath(int from, int to, int minutes) {
    stops[from].paths[stops[from].path_count++] = (Footpath){to, minutes};
}

static void sort(Connection *items, Connection *spare, int count) {
    if (count < 2) return;
    int half = count / 2;
    sort(items, spare, half);
    sort(items + half, spare, count - half);
    memcpy(spare, items, half * sizeof *items);
    for (int i = 0, j = half, to = 0; i < half;)
        items[to++] = j < count && items[j].departs < spare[i].departs ? items[j++] : spare[i++];
}

static void build_network(Random *random) {
    for (int y = 0; y < SIDE; y++)
        for (int x = 1; x < SIDE; x++) {
            add_footpath(stop_at(x - 1, y), stop_at(x, y), 4 + below(random, 5));
            add_footpath(stop_at(y, x), stop_at(y, x - 1), 4 + below(random, 5));
        }
    for (int route = 0; route < ROUTES; route++) {
        int calls[SIDE], across = below(random, SIDE);
        for (int i = 0; i < SIDE; i++) {
            int along = route % 4 < 2 ? i : SIDE - 1 - i;
            calls[i] = route % 2 ? stop_at(across, along) : stop_at(along, across);
            int next = across + below(random, 3) - 1;
            if (next >= 0 && next < SIDE) across = next;
        }
        for (int start = 360 + below(random, 21), gap = 12 + below(random, 19); start < 900; start += gap)
            for (int i = 1, time = start; i < SIDE; i++) {
                int arrives = time + 1 + (route + i) % 3;
                connections[connection_count++] = (Connection){calls[i - 1], calls[i], time, arrives, route};
                time = arrives;
            }
    }
    static Connection spare[MOST_CONNECTIONS / 2];
    sort(connections, spare, connection_count);
}

static int first_after(int time) {
    int low = 0, high = connection_count;
    while (low < high) {
        int middle = (low + high) / 2;
        if (connections[middle].departs < time) low = middle + 1;
        else high = middle;
    }
    return low;
}

static char *describe(char *end, const Step *steps, int at, int riding) {
    Step step = steps[at];
    if (step.kind == START) return end;
    end = describe(end, steps, step.from, step.kind == RIDE ? step.detail : -1);
    if (step.kind == WALK) end = stpcpy(put_number(stpcpy(end, "walk "), step.detail), " min to ");
    else if (step.detail != riding) end = stpcpy(put_number(stpcpy(end, "bus "), step.detail), " to ");
    else return end;
    return stpcpy(stpcpy(end, stops[at].name), ", ");
}

static char *plan(char *end, int start, int goal, int time) {
    int16_t earliest[STOPS];
    Step steps[STOPS] = {0};
    for (int i = 0; i < STOPS; i++) earliest[i] = NEVER;
    earliest[start] = time;
    const Connection *last = connections + connection_count;
    for (const Connection *c = connections + first_after(time); c < last && c->departs < earliest[goal]; c++) {
        if (earliest[c->from] > c->departs || c->arrives >= earliest[c->to]) continue;
        earliest[c->to] = c->arrives;
        steps[c->to] = (Step){RIDE, c->route, c->from};
        const Stop *stop = &stops[c->to];
        for (const Footpath *path = stop->paths; path < stop->paths + stop->path_count; path++) {
            if (c->arrives + path->minutes >= earliest[path->to]) continue;
            earliest[path->to] = c->arrives + path->minutes;
            steps[path->to] = (Step){WALK, path->minutes, c->to};
        }
    }
    if (earliest[goal] == NEVER) return stpcpy(end, "no way");
    return put_number(stpcpy(describe(end, steps, goal, -1), "arrive at "), earliest[goal]);
}

static int random_stop(Random *random) {
    int x = below(random, SIDE);
    return stop_at(x, below(random, SIDE));
}

int main(void) {
    static char text[STOPS * 32];
    Random random = NEW_RANDOM;
    build_network(&random);
    i64 checksum = 0;
    for (int journeys = read_size(); journeys > 0; journeys--) {
        int start = random_stop(&random), goal = random_stop(&random);
        checksum = add_text(checksum, text, plan(text, start, goal, 360 + below(&random, 501)) - text);
    }
    print_int(checksum);
}
