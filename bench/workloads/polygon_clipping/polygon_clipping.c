#include "../../support/support.h"

enum { CLOUD = 200 };

typedef struct { double x, y; } Point;
typedef struct { Point *corners; int size; } Polygon;

static double turn(Point a, Point b, Point c) { return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x); }

static Polygon hull(const Point *points, int count) {
    Point corners[CLOUD];
    int first = 0, size = 0;
    for (int i = 1; i < count; i++)
        if (points[i].x < points[first].x) first = i;
    int current = first;
    do {
        corners[size++] = points[current];
        int next = (current + 1) % count;
        for (int i = 0; i < count; i++)
            if (turn(points[current], points[next], points[i]) < 0) next = i;
        current = next;
    } while (current != first && size < count);
    return (Polygon){memcpy(malloc(size * sizeof(Point)), corners, size * sizeof(Point)), size};
}

// The result lasts until the next call.
static Polygon clip(Polygon subject, Polygon window) {
    static Point buffers[2][2 * CLOUD];
    Point a = window.corners[window.size - 1];
    for (int edge = 0; edge < window.size && subject.size > 0; edge++) {
        Point b = window.corners[edge], from = subject.corners[subject.size - 1], *kept = buffers[edge % 2];
        int size = 0;
        for (int i = 0; i < subject.size; i++) {
            Point to = subject.corners[i];
            double before = turn(a, b, from), after = turn(a, b, to);
            if ((before < 0) != (after < 0)) {
                double share = before / (before - after);
                kept[size++] = (Point){from.x + share * (to.x - from.x), from.y + share * (to.y - from.y)};
            }
            if (after >= 0) kept[size++] = to;
            from = to;
        }
        subject = (Polygon){kept, size};
        a = b;
    }
    return subject;
}

static double area(Polygon polygon) {
    double twice = 0;
    for (int i = 2; i < polygon.size; i++) twice += turn(polygon.corners[0], polygon.corners[i - 1], polygon.corners[i]);
    return twice / 2;
}

int main(void) {
    Random random = NEW_RANDOM;
    int count = read_size();
    Polygon *hulls = malloc(count * sizeof *hulls);
    for (int i = 0; i < count; i++) {
        double left = below(&random, 100), bottom = below(&random, 100);
        Point cloud[CLOUD];
        for (int j = 0; j < CLOUD; j++) {
            cloud[j].x = left + below(&random, 100003) / 1000.0;
            cloud[j].y = bottom + below(&random, 100003) / 1000.0;
        }
        hulls[i] = hull(cloud, CLOUD);
    }
    double shared = 0;
    for (int i = 0; i < count; i++)
        for (int j = 0; j < i; j++) shared += area(clip(hulls[i], hulls[j]));
    print_int(shared * 1000);
}
