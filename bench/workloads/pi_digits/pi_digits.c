#include "../../support/support.h"

enum { BASE = 1000000000 };

static void divide(int32_t *quotient, const int32_t *number, uint32_t divisor, int limbs) {
    uint64_t remainder = 0;
    for (int i = 0; i < limbs; i++) {
        uint64_t value = remainder * BASE + number[i];
        quotient[i] = value / divisor;
        remainder = value % divisor;
    }
}

static void add(int32_t *total, const int32_t *other, int limbs) {
    for (int i = limbs - 1, carry = 0; i >= 0; i--) {
        int32_t sum = total[i] + other[i] + carry;
        carry = sum >= BASE;
        total[i] = sum - carry * BASE;
    }
}

static void subtract(int32_t *total, const int32_t *other, int limbs) {
    for (int i = limbs - 1, borrow = 0; i >= 0; i--) {
        int32_t difference = total[i] - other[i] - borrow;
        borrow = difference < 0;
        total[i] = difference + borrow * BASE;
    }
}

static bool is_zero(const int32_t *number, int limbs) {
    for (int i = 0; i < limbs; i++)
        if (number[i]) return false;
    return true;
}

static int32_t *arctan(int factor, int x, int limbs) {
    size_t size = limbs * sizeof(int32_t);
    int32_t *power = calloc(1, size), *term = malloc(size), *total = malloc(size);
    power[0] = factor;
    divide(power, power, x, limbs);
    memcpy(total, power, size);
    for (int n = 1; !is_zero(power, limbs); n++) {
        divide(power, power, x * x, limbs);
        divide(term, power, 2 * n + 1, limbs);
        if (n % 2) subtract(total, term, limbs);
        else add(total, term, limbs);
    }
    free(power);
    free(term);
    return total;
}

int main(void) {
    int limbs = read_size() / 9 + 2;
    int32_t *pi = arctan(16, 5, limbs);
    subtract(pi, arctan(4, 239, limbs), limbs);
    i64 checksum = 0;
    for (int i = 0; i < limbs; i++) checksum = (checksum * 31 + pi[i]) % 1000000007;
    print_int(checksum);
}
