#include "support.h"

static i64 sum_of_primes(i64 limit) {
    bool *composite = calloc(limit, sizeof *composite);
    i64 sum = 0;
    for (i64 n = 2; n < limit; n++) {
        if (composite[n]) continue;
        sum += n;
        for (i64 multiple = 2 * n; multiple < limit; multiple += n) composite[multiple] = true;
    }
    free(composite);
    return sum;
}

int main(void) {
    i64 limit = read_size(), checksum = 0;
    for (i64 round = 0; round < 50; round++) checksum += sum_of_primes(limit + round);
    print_int(checksum);
}
