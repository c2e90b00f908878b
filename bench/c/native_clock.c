// Linked into native builds, so that they too report their time without the start of the process.
#include <stdio.h>
#include <time.h>

enum { REPORT_DESCRIPTOR = 3 };
static double started;

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec * 1e3 + time.tv_nsec / 1e6;
}

__attribute__((constructor)) static void start(void) { started = now(); }

__attribute__((destructor)) static void report(void) {
    dprintf(REPORT_DESCRIPTOR, "{\"milliseconds\": %f}", now() - started);
}
