#include <math.h>
#include "../../support/support.h"

#define SOLAR_MASS (4.0 * M_PI * M_PI)
#define DAYS_PER_YEAR 365.24

typedef struct { double x, y, z, vx, vy, vz, mass; } Body;

static Body body(double x, double y, double z, double vx, double vy, double vz, double mass) {
    return (Body){x, y, z, vx * DAYS_PER_YEAR, vy * DAYS_PER_YEAR, vz * DAYS_PER_YEAR, mass * SOLAR_MASS};
}

static void advance(Body *bodies, int count, double dt) {
    for (int i = 0; i < count; i++) {
        for (int j = i + 1; j < count; j++) {
            Body *a = &bodies[i], *b = &bodies[j];
            double dx = a->x - b->x, dy = a->y - b->y, dz = a->z - b->z;
            double squared = dx * dx + dy * dy + dz * dz;
            double scale = dt / (squared * sqrt(squared));
            double pull_on_a = b->mass * scale, pull_on_b = a->mass * scale;
            a->vx -= dx * pull_on_a;
            a->vy -= dy * pull_on_a;
            a->vz -= dz * pull_on_a;
            b->vx += dx * pull_on_b;
            b->vy += dy * pull_on_b;
            b->vz += dz * pull_on_b;
        }
    }
    for (int i = 0; i < count; i++) {
        bodies[i].x += dt * bodies[i].vx;
        bodies[i].y += dt * bodies[i].vy;
        bodies[i].z += dt * bodies[i].vz;
    }
}

static double energy(const Body *bodies, int count) {
    double total = 0;
    for (int i = 0; i < count; i++) {
        const Body *a = &bodies[i];
        total += 0.5 * a->mass * (a->vx * a->vx + a->vy * a->vy + a->vz * a->vz);
        for (int j = i + 1; j < count; j++) {
            const Body *b = &bodies[j];
            double dx = a->x - b->x, dy = a->y - b->y, dz = a->z - b->z;
            total -= a->mass * b->mass / sqrt(dx * dx + dy * dy + dz * dz);
        }
    }
    return total;
}

int main(void) {
    int steps = read_size();
    Body bodies[] = {
        body(0, 0, 0, 0, 0, 0, 1),
        body(4.841431, -1.16032, -0.103622, 0.00166, 0.007699, -0.000069, 0.000955),
        body(8.343367, 4.124799, -0.403523, -0.002767, 0.004999, 0.000023, 0.000286),
        body(12.89437, -15.111151, -0.223308, 0.002965, 0.002378, -0.00003, 0.000044),
        body(15.379697, -25.919315, 0.179259, 0.002681, 0.001628, -0.000095, 0.000052),
    };
    int count = sizeof bodies / sizeof *bodies;
    print_int(energy(bodies, count) * 1e12);
    for (int step = 0; step < steps; step++) advance(bodies, count, 0.01);
    print_int(energy(bodies, count) * 1e12);
}
