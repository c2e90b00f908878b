#include "../../support/text.h"
#include <math.h>

enum { PEOPLE = 2000, WALLS = 6, BUCKET_BITS = 12 };
static const double SIDE = 200, REACH = 3;
static const char *const DISTRICTS[] = {"north-west", "north-east", "south-west", "south-east"};

typedef struct { double x, y; } Point;
typedef struct { Point start, end; } Wall;
enum { WELL, INCUBATING, ILL, IMMUNE };
// The ill are chained in the buckets of their squares.
typedef struct Person { Point place, velocity; uint8_t health, steps; int square; struct Person *next; } Person;

static Random generator = NEW_RANDOM;
static Person people[PEOPLE], *ill[1 << BUCKET_BITS];
static Wall walls[WALLS];

static double distance(Point a, Point b) { return sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y)); }
static bool is_left_turn(Point a, Point b, Point c) { return (b.x - a.x) * (c.y - a.y) > (b.y - a.y) * (c.x - a.x); }
static int square_of(Point point) { return (int)(point.y / REACH) * 1000 + (int)(point.x / REACH); }
static Person **bucket_of(int square) { return &ill[square * 2654435761u >> (32 - BUCKET_BITS)]; }

static Point random_point(double low, double high) {
    double x = below(&generator, 9973) / 9973.0, y = below(&generator, 9973) / 9973.0;
    return (Point){low + x * (high - low), low + y * (high - low)};
}

static void populate(void) {
    for (Wall *wall = walls; wall < walls + WALLS; wall++) {
        wall->start = random_point(0, SIDE);
        wall->end = random_point(0, SIDE);
    }
    for (int i = 0; i < PEOPLE; i++) {
        people[i].place = random_point(0, SIDE);
        people[i].velocity = random_point(-1, 1);
        if (i % 20 == 0) people[i].health = ILL, people[i].steps = 30;
    }
}

static bool is_clear(Point from, Point to) {
    if (to.x < 0 || to.y < 0 || to.x >= SIDE || to.y >= SIDE) return false;
    for (const Wall *wall = walls; wall < walls + WALLS; wall++)
        if (is_left_turn(wall->start, wall->end, from) != is_left_turn(wall->start, wall->end, to) &&
            is_left_turn(from, to, wall->start) != is_left_turn(from, to, wall->end))
            return false;
    return true;
}

static void age(Person *person) {
    if (person->health == WELL) return;
    if (person->steps > 0) person->steps--;
    else if (person->health == INCUBATING) person->health = ILL, person->steps = 30;
    else if (person->health == ILL) person->health = IMMUNE, person->steps = 40;
    else person->health = WELL;
}

static void wander(void) {
    for (Person *person = people; person < people + PEOPLE; person++) {
        Point next = {person->place.x + person->velocity.x, person->place.y + person->velocity.y};
        if (is_clear(person->place, next)) person->place = next;
        else person->velocity = random_point(-1, 1);
        age(person);
    }
}

static int exposures(Point place) {
    int count = 0, centre = square_of(place);
    for (int row = -1; row <= 1; row++)
        for (int column = -1; column <= 1; column++) {
            int square = centre + row * 1000 + column;
            for (const Person *other = *bucket_of(square); other; other = other->next)
                count += other->square == square && distance(place, other->place) < REACH &&
                         is_clear(place, other->place);
        }
    return count;
}

static void spread(int *cases) {
    memset(ill, 0, sizeof ill);
    for (Person *person = people; person < people + PEOPLE; person++) {
        if (person->health != ILL) continue;
        Person **bucket = bucket_of(person->square = square_of(person->place));
        person->next = *bucket;
        *bucket = person;
    }
    for (Person *person = people; person < people + PEOPLE; person++) {
        if (person->health != WELL || below(&generator, 17) >= exposures(person->place)) continue;
        person->health = INCUBATING;
        person->steps = 10;
        cases[(person->place.y >= SIDE / 2) * 2 + (person->place.x >= SIDE / 2)]++;
    }
}

int main(void) {
    populate();
    i64 checksum = 0;
    for (int step = 0, steps = read_size(); step < steps; step++) {
        int cases[4] = {0};
        wander();
        spread(cases);
        char line[128], *end = put_number(stpcpy(line, "step "), step);
        for (int i = 0; i < 4; i++) end = put_number(stpcpy(stpcpy(stpcpy(end, ", "), DISTRICTS[i]), " "), cases[i]);
        checksum = add_text(checksum, line, end - line);
    }
    print_int(checksum);
}
