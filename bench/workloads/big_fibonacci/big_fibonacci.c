#include "../../support/support.h"

enum { BASE = 1000000000, STEPS = 3000 };

typedef struct { uint32_t *limbs; int size; } Big;

// `sum` may be one of the operands.
static void add(Big *sum, const Big *a, const Big *b) {
    int size_a = a->size, size_b = b->size, size = size_a > size_b ? size_a : size_b;
    uint32_t carry = 0;
    for (int i = 0; i < size; i++) {
        uint32_t limb = carry + (i < size_a ? a->limbs[i] : 0) + (i < size_b ? b->limbs[i] : 0);
        carry = limb >= BASE;
        sum->limbs[i] = limb - carry * BASE;
    }
    if (carry) sum->limbs[size++] = carry;
    sum->size = size;
}

static void multiply(Big *product, const Big *a, const Big *b) {
    int size_b = b->size, size = a->size + size_b;
    memset(product->limbs, 0, size * sizeof(uint32_t));
    for (int i = 0; i < a->size; i++) {
        uint32_t *row = product->limbs + i;
        uint64_t factor = a->limbs[i], carry = 0;
        for (int j = 0; j < size_b; j++) {
            uint64_t limb = row[j] + factor * b->limbs[j] + carry;
            row[j] = limb % BASE;
            carry = limb / BASE;
        }
        row[size_b] = carry;
    }
    while (size > 1 && product->limbs[size - 1] == 0) size--;
    product->size = size;
}

static void step(Big *previous, Big *current) {
    add(previous, previous, current);
    Big next = *previous;
    *previous = *current;
    *current = next;
}

int main(void) {
    int n = read_size();
    // A limb holds the growth of 43 steps.
    size_t room = (n + STEPS) / 43 + 4;
    Big previous = {calloc(room, 4), 1}, current = {calloc(room, 4), 1};
    Big first = {calloc(room, 4), 1}, second = {calloc(room, 4), 1}, factor = {calloc(room, 4), 1};
    current.limbs[0] = 1;
    for (int bit = 30 - __builtin_clz(n); bit >= 0; bit--) {
        multiply(&first, &previous, &previous);
        multiply(&second, &current, &current);
        add(&factor, &previous, &previous);
        add(&factor, &factor, &current);
        add(&previous, &first, &second);
        multiply(&first, &factor, &current);
        Big spare = current;
        current = first;
        first = spare;
        if (n >> bit & 1) step(&previous, &current);
    }
    for (int i = 0; i < STEPS; i++) step(&previous, &current);
    i64 checksum = 0;
    for (int i = 0; i < current.size; i++) checksum = (checksum * 31 + current.limbs[i]) % 1000000007;
    print_int(checksum);
}
