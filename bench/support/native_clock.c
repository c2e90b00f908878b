// Linked into native builds, so that they too report their time without the start of the process.
#include <stdio.h>
#include <time.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

enum { REPORT_DESCRIPTOR = 3 };
static double started;

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec * 1e3 + time.tv_nsec / 1e6;
}

__attribute__((constructor)) static void start(void) {
#ifdef __GLIBC__
    // Linear memory never shrinks. A heap that does would spend most of some workloads faulting its pages back in.
    mallopt(M_TRIM_THRESHOLD, 1 << 30);
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
#endif
    started = now();
}

__attribute__((destructor)) static void report(void) {
    dprintf(REPORT_DESCRIPTOR, "{\"milliseconds\": %f}", now() - started);
}
