#include "../../support/support.h"
#include <math.h>

enum { SIDE = 128, ONE = 1024 };
typedef struct { uint8_t *data; uint32_t position; } Bits;
static int16_t forward[8][8], backward[8][8];
static uint8_t zigzag[64], steps[64];

static void put_bit(Bits *bits, int value) {
    if (bits->position % 8 == 0) bits->data[bits->position / 8] = 0;
    bits->data[bits->position / 8] |= value << (7 - bits->position % 8);
    bits->position++;
}

static void put_code(Bits *bits, uint32_t value) {
    int width = 32 - __builtin_clz(value + 1);
    for (int i = 1; i < width; i++) put_bit(bits, 0);
    while (width--) put_bit(bits, (value + 1) >> width & 1);
}

static int get_bit(Bits *bits) {
    uint32_t position = bits->position++;
    return bits->data[position / 8] >> (7 - position % 8) & 1;
}

static int get_code(Bits *bits) {
    int zeros = 0, value = 1;
    while (!get_bit(bits)) zeros++;
    while (zeros--) value = value * 2 + get_bit(bits);
    return value - 1;
}

static void transform(int16_t *restrict output, const int16_t *block, int16_t matrix[8][8]) {
    for (int k = 0; k < 8; k++)
        for (int row = 0; row < 8; row++) {
            int sum = 0;
            for (int i = 0; i < 8; i++) sum += block[row * 8 + i] * matrix[k][i];
            *output++ = sum / ONE;
        }
}

static void build_tables(void) {
    for (int k = 0; k < 8; k++)
        for (int i = 0; i < 8; i++)
            forward[k][i] = backward[i][k] = round((k ? 0.5 : sqrt(0.125)) * cos((2 * i + 1) * k * M_PI / 16) * ONE);
    for (int diagonal = 0, count = 0; diagonal < 15; diagonal++)
        for (int i = diagonal > 7 ? diagonal - 7 : 0; i <= diagonal && i < 8; i++) {
            int row = diagonal % 2 ? i : diagonal - i;
            zigzag[count++] = row * 8 + diagonal - row;
        }
}

// Gives the number of bytes.
static int encode(uint8_t *data, const uint8_t *pixels) {
    Bits bits = {data, 0};
    for (int top = 0; top < SIDE; top += 8)
        for (int left = 0; left < SIDE; left += 8) {
            int16_t block[64], half[64];
            for (int y = 0; y < 8; y++)
                for (int x = 0; x < 8; x++) block[y * 8 + x] = pixels[(top + y) * SIDE + left + x] - 128;
            transform(half, block, forward);
            transform(block, half, forward);
            for (int i = 0, gap = 1; i < 64; i++, gap++) {
                int level = block[zigzag[i]] / steps[zigzag[i]];
                if (!level) continue;
                put_code(&bits, gap);
                put_code(&bits, abs(level) - 1);
                put_bit(&bits, level < 0);
                gap = 0;
            }
            put_code(&bits, 0);
        }
    return (bits.position + 7) / 8;
}

static void decode(uint8_t *pixels, uint8_t *data) {
    Bits bits = {data, 0};
    for (int top = 0; top < SIDE; top += 8)
        for (int left = 0; left < SIDE; left += 8) {
            int16_t block[64] = {0}, half[64];
            for (int place = -1, gap; (gap = get_code(&bits));) {
                int index = zigzag[place += gap], amount = (get_code(&bits) + 1) * steps[index];
                block[index] = get_bit(&bits) ? -amount : amount;
            }
            transform(half, block, backward);
            transform(block, half, backward);
            for (int y = 0; y < 8; y++)
                for (int x = 0; x < 8; x++) {
                    int grey = block[y * 8 + x] + 128;
                    pixels[(top + y) * SIDE + left + x] = grey < 0 ? 0 : grey > 255 ? 255 : grey;
                }
        }
}

static void paint(uint8_t *pixels, Random *random) {
    int centre_x = below(random, SIDE), centre_y = below(random, SIDE);
    for (int y = 0; y < SIDE; y++)
        for (int x = 0; x < SIDE; x++) {
            int distance = (x - centre_x) * (x - centre_x) + (y - centre_y) * (y - centre_y);
            *pixels++ = distance / 24 % 220 + below(random, 23);
        }
}

int main(void) {
    static uint8_t pixels[SIDE * SIDE], decoded[SIDE * SIDE], data[4 * SIDE * SIDE];
    static const int COARSENESS[] = {1, 3, 8};
    Random random = NEW_RANDOM;
    build_tables();
    i64 checksum = 0;
    for (int pictures = read_size(); pictures > 0; pictures--) {
        paint(pixels, &random);
        for (int pass = 0; pass < 3; pass++) {
            for (int i = 0; i < 64; i++) steps[i] = 4 + (i / 8 + i % 8) * COARSENESS[pass];
            int length = encode(data, pixels), error = 0;
            decode(decoded, data);
            for (int i = 0; i < SIDE * SIDE; i++) error += abs(pixels[i] - decoded[i]);
            checksum = ((checksum * 31 + length) * 31 + error) % 1000000007;
        }
    }
    print_int(checksum);
}
