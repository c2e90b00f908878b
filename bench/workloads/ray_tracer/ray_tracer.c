#include "../../support/text.h"
#include <math.h>

static char scene[] = "paint chalk 0.9\nmirror steel 0.3 0.6\ntiles marble 0.2 0.9\nfloor -1 marble\n"
                      "ball 0 0 5 1 steel\nball -2.2 -0.3 4.5 0.7 chalk\nball 2.1 -0.2 5.5 0.8 chalk\n"
                      "ball 1 -0.7 3.2 0.3 steel\nball -0.9 -0.75 3 0.25 marble\nball -2 1 8 2 steel\n"
                      "ball 3 1.5 9 1.5 marble\nlight 5 6 -1\nlight -4 3 1";

typedef struct { double x, y, z; } Vector;
typedef struct { const char *name; enum { PAINT, MIRROR, TILES } kind; double shade, other; } Material;
typedef struct { enum { BALL, FLOOR } kind; const Material *material; Vector centre; double radius; } Body;

static Material materials[16];
static Body bodies[16];
static Vector lights[16];
static int material_count, body_count, light_count;

static Vector plus(Vector a, Vector b) { return (Vector){a.x + b.x, a.y + b.y, a.z + b.z}; }
static Vector minus(Vector a, Vector b) { return (Vector){a.x - b.x, a.y - b.y, a.z - b.z}; }
static Vector times(Vector a, double factor) { return (Vector){a.x * factor, a.y * factor, a.z * factor}; }
static double dot(Vector a, Vector b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
static Vector unit(Vector a) { return times(a, 1 / sqrt(dot(a, a))); }

static const Material *material_named(const char *name) {
    for (int i = 0; i < material_count; i++)
        if (!strcmp(materials[i].name, name)) return &materials[i];
    abort();
}

static void read_line(char *line) {
    char *kind = strsep(&line, " "), *name = NULL;
    double n[4] = {0};
    for (int count = 0; line;) {
        char *word = strsep(&line, " ");
        if (*word >= 'a') name = word;
        else n[count++] = atof(word);
    }
    if (!strcmp(kind, "paint")) materials[material_count++] = (Material){name, PAINT, n[0]};
    else if (!strcmp(kind, "mirror")) materials[material_count++] = (Material){name, MIRROR, n[0], n[1]};
    else if (!strcmp(kind, "tiles")) materials[material_count++] = (Material){name, TILES, n[0], n[1]};
    else if (!strcmp(kind, "floor")) bodies[body_count++] = (Body){FLOOR, material_named(name), {0, n[0], 0}};
    else if (!strcmp(kind, "ball")) bodies[body_count++] = (Body){BALL, material_named(name), {n[0], n[1], n[2]}, n[3]};
    else if (!strcmp(kind, "light")) lights[light_count++] = (Vector){n[0], n[1], n[2]};
    else abort();
}

static inline bool hits(const Body *body, Vector origin, Vector direction, double *along) {
    if (body->kind == BALL) {
        Vector offset = minus(body->centre, origin);
        double middle = dot(offset, direction);
        double square = middle * middle - dot(offset, offset) + body->radius * body->radius;
        if (square < 0) return false;
        *along = middle - sqrt(square);
    } else {
        if (direction.y >= 0) return false;
        *along = (body->centre.y - origin.y) / direction.y;
    }
    return *along > 0.0001;
}

static bool is_blocked(Vector point, Vector direction) {
    double along;
    for (int i = 0; i < body_count; i++)
        if (hits(&bodies[i], point, direction, &along)) return true;
    return false;
}

static double lighting(Vector point, Vector normal) {
    double total = 0.1;
    for (int i = 0; i < light_count; i++) {
        Vector direction = unit(minus(lights[i], point));
        double facing = dot(normal, direction);
        if (facing > 0 && !is_blocked(point, direction)) total += facing * 0.5;
    }
    return total;
}

static double trace(Vector origin, Vector direction, int bounces) {
    const Body *struck = NULL;
    double nearest = 1000, along;
    for (const Body *body = bodies; body < bodies + body_count; body++)
        if (hits(body, origin, direction, &along) && along < nearest) nearest = along, struck = body;
    if (!struck) return 0.15;
    Vector point = plus(origin, times(direction, nearest));
    Vector normal = struck->kind == BALL ? unit(minus(point, struck->centre)) : (Vector){0, 1, 0};
    double lit = lighting(point, normal);
    const Material *material = struck->material;
    if (material->kind == TILES)
        return lit * ((int)(floor(point.x) + floor(point.z)) % 2 ? material->other : material->shade);
    if (material->kind == PAINT || bounces == 0) return material->shade * lit;
    Vector reflected = minus(direction, times(normal, 2 * dot(direction, normal)));
    return material->shade * lit + material->other * trace(point, reflected, bounces - 1);
}

int main(void) {
    for (char *rest = scene; rest;) read_line(strsep(&rest, "\n"));
    int side = read_size();
    char *row = malloc(side);
    i64 checksum = 0;
    for (int y = 0; y < side; y++) {
        for (int x = 0; x < side; x++) {
            Vector direction = {(double)x / side - 0.5, 0.4 - (double)y / side, 0.8};
            int shade = trace((Vector){0}, unit(direction), 4) * 10;
            row[x] = " .:-=+*#%@"[shade < 9 ? shade : 9];
        }
        checksum = add_text(checksum, row, side);
    }
    print_int(checksum);
}
