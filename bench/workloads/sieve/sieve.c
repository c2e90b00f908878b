#include "../../support/support.h"

static i64 sum_of_primes(int limit) {
    bool *composite = calloc(limit, sizeof *composite);
    i64 sum = 0;
    for (int n = 2; n < limit; n++) {
        if (composite[n]) continue;
        sum += n;
        for (int multiple = 2 * n; multiple < limit; multiple += n) composite[multiple] = true;
    }
    free(composite);
    return sum;
}

int main(void) {
    int limit = read_size();
    i64 checksum = 0;
    for (int round = 0; round < 50; round++) checksum += sum_of_primes(limit + round);
    print_int(checksum);
}
