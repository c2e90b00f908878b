#include "../../support/text.h"

enum { FLOORS = 24, LIFTS = 6, CAPACITY = 10, LONGEST_QUEUE = 32, TENANT_COUNT = 6 };
enum { IDLE, MOVING, OPEN };
static const char *const TENANTS[] = {"bank", "law firm", "publisher", "architects", "insurer", "studio"};

typedef struct { uint8_t tenant, destination; int arrived, boarded; } Passenger;
typedef struct { int journeys, waited, ridden, longest; } Tally;
// `stops` has a bit for each floor.
typedef struct { uint8_t floor, state, seconds, count; bool down; uint32_t stops; Passenger riders[CAPACITY]; } Lift;
typedef struct { unsigned head, tail; Passenger ring[LONGEST_QUEUE]; } Queue;

static Random generator = NEW_RANDOM;
static Lift lifts[LIFTS];
static Queue queues[FLOORS];
static Tally tallies[TENANT_COUNT];
static int now, took_stairs;

static void call_lift(int floor) {
    Lift *best = lifts;
    int lowest = 1000000;
    for (Lift *lift = lifts; lift < lifts + LIFTS; lift++) {
        if (lift->stops >> floor & 1) return;
        int cost = 2 * abs(floor - lift->floor) + 5 * __builtin_popcount(lift->stops) + lift->count;
        if (lift->state != IDLE && (floor <= lift->floor) != lift->down) cost += FLOORS;
        if (cost < lowest) best = lift, lowest = cost;
    }
    best->stops |= 1u << floor;
}

static void admit_passenger(void) {
    int office = 1 + below(&generator, FLOORS - 1), other = below(&generator, 4) ? 0 : below(&generator, FLOORS);
    if (other == office) return;
    bool is_leaving = !below(&generator, 2);
    Queue *queue = &queues[is_leaving ? office : other];
    if (queue->tail - queue->head == LONGEST_QUEUE) took_stairs++;
    else queue->ring[queue->tail++ % LONGEST_QUEUE] = (Passenger){office / 4, is_leaving ? other : office, now, 0};
}

static void open_doors(Lift *lift) {
    int count = 0;
    for (const Passenger *rider = lift->riders; rider < lift->riders + lift->count; rider++) {
        if (rider->destination != lift->floor) { lift->riders[count++] = *rider; continue; }
        Tally *tally = &tallies[rider->tenant];
        tally->journeys++;
        tally->waited += rider->boarded - rider->arrived;
        tally->ridden += now - rider->boarded;
        if (now - rider->arrived > tally->longest) tally->longest = now - rider->arrived;
    }
    for (Queue *queue = &queues[lift->floor]; count < CAPACITY && queue->head != queue->tail; count++) {
        lift->riders[count] = queue->ring[queue->head++ % LONGEST_QUEUE];
        lift->riders[count].boarded = now;
        lift->stops |= 1u << lift->riders[count].destination;
    }
    lift->count = count;
    lift->stops &= ~(1u << lift->floor);
    lift->state = OPEN, lift->seconds = 4;
}

static void advance(Lift *lift) {
    if (lift->seconds) { lift->seconds--; return; }
    if (lift->state == MOVING) lift->floor += lift->down ? -1 : 1;
    if (lift->stops >> lift->floor & 1) open_doors(lift);
    else if (!lift->stops) lift->state = IDLE;
    else {
        if (!(lift->down ? lift->stops & ((1u << lift->floor) - 1) : lift->stops >> lift->floor)) lift->down ^= 1;
        lift->state = MOVING, lift->seconds = 1;
    }
}

static void tick(void) {
    now++;
    if (below(&generator, 100) < 30) admit_passenger();
    if (now % 5 == 0)
        for (int floor = 0; floor < FLOORS; floor++)
            if (queues[floor].head != queues[floor].tail) call_lift(floor);
    for (Lift *lift = lifts; lift < lifts + LIFTS; lift++) advance(lift);
}

static char *report(char *end) {
    end = stpcpy(put_number(stpcpy(end, "stairs: "), took_stairs), "\n");
    for (int i = 0; i < TENANT_COUNT; i++) {
        const Tally *tally = &tallies[i];
        if (!tally->journeys) continue;
        end = put_number(stpcpy(stpcpy(end, TENANTS[i]), ": "), tally->journeys);
        end = put_number(stpcpy(end, " journeys, wait "), tally->waited / tally->journeys);
        end = put_number(stpcpy(end, ", ride "), tally->ridden / tally->journeys);
        end = stpcpy(put_number(stpcpy(end, ", longest "), tally->longest), "\n");
    }
    memset(tallies, 0, sizeof tallies);
    return end;
}

int main(void) {
    i64 checksum = 0;
    for (int hours = read_size(); hours > 0; hours--) {
        for (int second = 0; second < 3600; second++) tick();
        char text[1024];
        checksum = add_text(checksum, text, report(text) - text);
    }
    print_int(checksum);
}
