#include "../../support/support.h"

enum { WIDTH = 320, HEIGHT = 200 };
typedef uint8_t Image[HEIGHT][WIDTH];

static void speckle(Random *random, Image image) {
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++) {
            int shade = 60 + (x * y / 64 + x) % 120 + below(random, 9);
            image[y][x] = below(random, 23) == 0 ? 255 : shade;
        }
}

static void median(Image image, Image cleaned) {
    memcpy(cleaned, image, sizeof(Image));
    for (int y = 1; y < HEIGHT - 1; y++)
        for (int x = 1; x < WIDTH - 1; x++) {
            uint8_t window[9];
            int count = 0;
            for (int dy = -1; dy <= 1; dy++)
                for (int dx = -1; dx <= 1; dx++) {
                    uint8_t shade = image[y + dy][x + dx];
                    int at = count++;
                    for (; at > 0 && window[at - 1] > shade; at--) window[at] = window[at - 1];
                    window[at] = shade;
                }
            cleaned[y][x] = window[4];
        }
}

static void equalise(Image image) {
    unsigned counts[256] = {0};
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++) counts[image[y][x]]++;
    for (int shade = 1; shade < 256; shade++) counts[shade] += counts[shade - 1];
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++) image[y][x] = counts[image[y][x]] * 255 / (WIDTH * HEIGHT);
}

static i64 dither(Image image) {
    int rows[2][WIDTH + 2] = {0};
    i64 total = 0;
    for (int y = 0; y < HEIGHT; y++) {
        int *errors = rows[y & 1], *next = memset(rows[~y & 1], 0, sizeof *rows);
        for (int x = 0; x < WIDTH; x++) {
            int error = image[y][x] + errors[x + 1] / 16;
            if (error > 127) {
                error -= 255;
                total += y * WIDTH + x;
            }
            errors[x + 2] += error * 7;
            next[x] += error * 3;
            next[x + 1] += error * 5;
            next[x + 2] += error;
        }
    }
    return total;
}

int main(void) {
    static Image image, cleaned;
    Random random = NEW_RANDOM;
    i64 checksum = 0;
    for (int images = read_size(); images > 0; images--) {
        speckle(&random, image);
        median(image, cleaned);
        equalise(cleaned);
        checksum = (checksum * 31 + dither(cleaned)) % 1000000007;
    }
    print_int(checksum);
}
