#include "../../support/support.h"

enum { BLOCK = 255, PARITY = 32, MESSAGE = BLOCK - PARITY };
static uint8_t powers[510], logs[256], generator[PARITY + 1] = {1};

static uint8_t times(uint8_t a, uint8_t b) { return a && b ? powers[logs[a] + logs[b]] : 0; }
static uint8_t inverse(uint8_t a) { return powers[255 - logs[a]]; }

static uint8_t evaluate(const uint8_t *polynomial, int count, uint8_t x) {
    uint8_t value = 0;
    while (count--) value = times(value, x) ^ polynomial[count];
    return value;
}

static void product(uint8_t *terms, const uint8_t *a, int a_count, const uint8_t *b, int b_count) {
    memset(terms, 0, a_count + b_count - 1);
    for (int i = 0; i < a_count; i++)
        for (int j = 0; j < b_count; j++) terms[i + j] ^= times(a[i], b[j]);
}

static void build_tables(void) {
    for (int exponent = 0, value = 1; exponent < 255; exponent++) {
        powers[exponent] = powers[exponent + 255] = value;
        logs[value] = exponent;
        if ((value *= 2) >= 256) value ^= 0x11D;
    }
    for (int i = 0; i < PARITY; i++) {
        uint8_t terms[PARITY + 1];
        product(terms, generator, i + 1, (uint8_t[]){powers[i], 1}, 2);
        memcpy(generator, terms, i + 2);
    }
}

static void encode(uint8_t *block, const uint8_t *message) {
    memset(block, 0, PARITY);
    memcpy(block + PARITY, message, MESSAGE);
    for (int i = MESSAGE - 1; i >= 0; i--) {
        uint8_t factor = block[i + PARITY];
        for (int j = 0; j < PARITY; j++) block[i + j] ^= times(generator[j], factor);
    }
    memcpy(block + PARITY, message, MESSAGE);
}

// Gives the number of errors.
static int find_locator(uint8_t *locator, const uint8_t *syndromes) {
    uint8_t previous[PARITY + 1] = {1}, before[PARITY + 1], last_miss = 1;
    memcpy(locator, previous, sizeof previous);
    int errors = 0;
    for (int n = 0, shift = 1; n < PARITY; n++, shift++) {
        uint8_t miss = 0;
        for (int i = 0; i <= errors; i++) miss ^= times(locator[i], syndromes[n - i]);
        if (!miss) continue;
        memcpy(before, locator, sizeof before);
        uint8_t scale = times(miss, inverse(last_miss));
        for (int i = shift; i <= PARITY; i++) locator[i] ^= times(scale, previous[i - shift]);
        if (2 * errors > n) continue;
        errors = n + 1 - errors;
        memcpy(previous, before, sizeof before);
        last_miss = miss;
        shift = 0;
    }
    return errors;
}

static bool repair(uint8_t *block) {
    uint8_t syndromes[PARITY], locator[PARITY + 1], evaluator[2 * PARITY], derivative[PARITY];
    for (int i = 0; i < PARITY; i++) syndromes[i] = evaluate(block, BLOCK, powers[i]);
    int errors = find_locator(locator, syndromes), found = 0;
    product(evaluator, syndromes, PARITY, locator, errors + 1);
    for (int i = 1; i <= errors; i++) derivative[i - 1] = i % 2 ? locator[i] : 0;
    for (int place = 0; place < BLOCK; place++) {
        uint8_t root = powers[255 - place];
        if (evaluate(locator, errors + 1, root)) continue;
        uint8_t ratio = times(evaluate(evaluator, PARITY, root), inverse(evaluate(derivative, errors, root)));
        block[place] ^= times(powers[place], ratio);
        found++;
    }
    return found == errors;
}

int main(void) {
    Random random = NEW_RANDOM;
    build_tables();
    i64 checksum = 0, restored = 0;
    for (int blocks = read_size(); blocks > 0; blocks--) {
        uint8_t message[MESSAGE], block[BLOCK];
        for (int i = 0; i < MESSAGE; i++) message[i] = below(&random, 256);
        encode(block, message);
        for (int errors = below(&random, 19); errors > 0; errors--) {
            int place = below(&random, BLOCK);
            block[place] = below(&random, 256);
        }
        if (repair(block)) {
            restored += !memcmp(block + PARITY, message, MESSAGE);
            for (int i = 0; i < PARITY; i++) checksum = (checksum * 31 + block[i]) % 1000000007;
        } else checksum++;
    }
    print_int(restored);
    print_int(checksum);
}
