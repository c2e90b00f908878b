#include "../../support/support.h"
#include <math.h>

enum { POINTS = 1500, MOST_TRIANGLES = 2 * POINTS + 1 };
typedef struct { double x, y; } Point;
typedef struct { Point centre; double squared_radius; uint16_t corners[3]; } Triangle;
typedef struct { uint16_t from, to; } Edge;

static Point points[POINTS + 3] = {[POINTS] = {-9000, -5000}, {10000, -5000}, {500, 12000}};
static Triangle active[MOST_TRIANGLES], mesh[MOST_TRIANGLES];
static Edge rim[3 * MOST_TRIANGLES];

static double squared_distance(Point a, Point b) { return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y); }

static Triangle between(int a, int b, int c) {
    Point origin = points[a];
    Point p = {points[b].x - origin.x, points[b].y - origin.y}, q = {points[c].x - origin.x, points[c].y - origin.y};
    double p_squared = p.x * p.x + p.y * p.y, q_squared = q.x * q.x + q.y * q.y, divisor = 2 * (p.x * q.y - p.y * q.x);
    Point centre = {origin.x + (q.y * p_squared - p.y * q_squared) / divisor,
                    origin.y + (p.x * q_squared - q.x * p_squared) / divisor};
    return (Triangle){centre, squared_distance(centre, origin), {a, b, c}};
}

// Adds an edge to the rim or removes its twin, and gives the rim's new size.
static int toggle_edge(int count, int from, int to) {
    for (int i = 0; i < count; i++)
        if (rim[i].from == to && rim[i].to == from) {
            memmove(rim + i, rim + i + 1, (count - i - 1) * sizeof *rim);
            return count - 1;
        }
    rim[count] = (Edge){from, to};
    return count + 1;
}

static int triangulate(void) {
    Triangle *end = active, *finished = mesh;
    *end++ = between(POINTS, POINTS + 1, POINTS + 2);
    for (int index = 0; index < POINTS; index++) {
        Point point = points[index];
        Triangle *kept = active;
        int edges = 0;
        for (const Triangle *triangle = active; triangle < end; triangle++) {
            double ahead = point.x - triangle->centre.x;
            if (ahead > 0 && ahead * ahead > triangle->squared_radius) *finished++ = *triangle;
            else if (squared_distance(point, triangle->centre) < triangle->squared_radius)
                for (int i = 0; i < 3; i++)
                    edges = toggle_edge(edges, triangle->corners[i], triangle->corners[(i + 1) % 3]);
            else *kept++ = *triangle;
        }
        for (int i = 0; i < edges; i++) *kept++ = between(rim[i].from, rim[i].to, index);
        end = kept;
    }
    memcpy(finished, active, (end - active) * sizeof *active);
    finished += end - active;
    int count = 0;
    for (const Triangle *triangle = mesh; triangle < finished; triangle++)
        if (triangle->corners[0] < POINTS && triangle->corners[1] < POINTS) mesh[count++] = *triangle;
    return count;
}

static int compare_points(const void *left, const void *right) {
    const Point *a = left, *b = right;
    return a->x == b->x ? (a->y > b->y) - (a->y < b->y) : a->x < b->x ? -1 : 1;
}

int main(void) {
    Random random = NEW_RANDOM;
    i64 checksum = 0;
    for (int meshes = read_size(); meshes > 0; meshes--) {
        for (Point *point = points; point < points + POINTS; point++) {
            point->x = below(&random, 999983) / 1000.0;
            point->y = below(&random, 999983) / 1000.0;
        }
        qsort(points, POINTS, sizeof *points, compare_points);
        int count = triangulate();
        double length = 0;
        for (const Triangle *triangle = mesh; triangle < mesh + count; triangle++)
            for (int i = 0; i < 3; i++)
                length += sqrt(squared_distance(points[triangle->corners[i]], points[triangle->corners[(i + 1) % 3]]));
        checksum = ((checksum * 31 + count) * 31 + (i64)length) % 1000000007;
    }
    print_int(checksum);
}
