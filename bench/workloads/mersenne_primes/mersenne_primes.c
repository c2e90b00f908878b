#include "../../support/support.h"

enum { BITS = 24, MASK = (1 << BITS) - 1 };

static bool is_prime(int n) {
    for (int divisor = 2; divisor * divisor <= n; divisor++)
        if (n % divisor == 0) return false;
    return true;
}

static void multiply(uint32_t *product, const uint32_t *a, const uint32_t *b, int limbs) {
    memset(product, 0, limbs * sizeof *product);
    for (int i = 0; i < limbs; i++) {
        uint64_t carry = 0, factor = a[i];
        for (int j = 0; j < limbs; j++) {
            carry += product[i + j] + factor * b[j];
            product[i + j] = carry & MASK;
            carry >>= BITS;
        }
        product[i + limbs] = carry;
    }
}

static void reduce(uint32_t *folded, const uint32_t *number, int p) {
    int top = p / BITS, shift = p % BITS, top_mask = (1 << shift) - 1, carry = -2;
    for (int i = 0; i <= top; i++) {
        int low = i == top ? number[i] & top_mask : number[i];
        int high = (number[top + i] >> shift | number[top + i + 1] << (BITS - shift)) & MASK;
        carry += low + high;
        folded[i] = carry & MASK;
        carry >>= BITS;
    }
    carry = folded[top] >> shift;
    folded[top] &= top_mask;
    for (; carry > 0; carry >>= BITS) {
        carry += *folded;
        *folded++ = carry & MASK;
    }
}

int main(void) {
    int limit = read_size(), most = limit / BITS + 1;
    uint32_t *residue = malloc(most * sizeof *residue), *square = malloc(2 * most * sizeof *square);
    i64 checksum = 0;
    for (int p = 5; p < limit; p++) {
        if (!is_prime(p)) continue;
        int limbs = p / BITS + 1, ones = 0;
        memset(residue, 0, limbs * sizeof *residue);
        residue[0] = 4;
        for (int step = 2; step < p; step++) {
            multiply(square, residue, residue, limbs);
            reduce(residue, square, p);
        }
        for (int i = 0; i < limbs; i++) ones += __builtin_popcount(residue[i]);
        checksum = (checksum * 31 + (ones == 0 || ones == p ? p : residue[0])) % 1000000007;
    }
    print_int(checksum);
}
