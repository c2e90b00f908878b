#include "../../support/support.h"

enum { WIDTH = 640, HEIGHT = 480, PIXELS = WIDTH * HEIGHT };

static void photograph(Random *random, uint8_t *pixels) {
    int tile = 20 + below(random, 40);
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++) *pixels++ = ((x / tile + y / tile) % 2 == 0 ? 60 : 170) + below(random, 50);
}

static void blur(const uint8_t *image, uint8_t *out) {
    memcpy(out, image, PIXELS);
    for (int y = 1; y < HEIGHT - 1; y++) {
        const uint8_t *row = image + y * WIDTH, *up = row - WIDTH, *down = row + WIDTH;
        for (int x = 1; x < WIDTH - 1; x++) {
            int corners = up[x - 1] + up[x + 1] + down[x - 1] + down[x + 1];
            int sides = up[x] + row[x - 1] + row[x + 1] + down[x];
            out[y * WIDTH + x] = (corners + 2 * sides + 4 * row[x]) / 16;
        }
    }
}

static void sobel(const uint8_t *image, uint8_t *out) {
    memset(out, 0, PIXELS);
    for (int y = 1; y < HEIGHT - 1; y++) {
        const uint8_t *row = image + y * WIDTH, *up = row - WIDTH, *down = row + WIDTH;
        for (int x = 1; x < WIDTH - 1; x++) {
            int across = up[x + 1] + 2 * row[x + 1] + down[x + 1] - (up[x - 1] + 2 * row[x - 1] + down[x - 1]);
            int along = down[x - 1] + 2 * down[x] + down[x + 1] - (up[x - 1] + 2 * up[x] + up[x + 1]);
            int strength = abs(across) + abs(along);
            out[y * WIDTH + x] = strength < 255 ? strength : 255;
        }
    }
}

int main(void) {
    Random random = NEW_RANDOM;
    uint8_t *image = malloc(PIXELS), *spare = malloc(PIXELS);
    i64 checksum = 0;
    for (int frames = read_size(); frames > 0; frames--) {
        photograph(&random, image);
        for (int pass = 0; pass < 4; pass++) {
            blur(image, spare);
            uint8_t *blurred = spare;
            spare = image;
            image = blurred;
        }
        sobel(image, spare);
        int histogram[256] = {0};
        for (int i = 0; i < PIXELS; i++) histogram[spare[i]]++;
        for (int i = 0; i < 256; i++) checksum = (checksum * 31 + histogram[i]) % 1000000007;
    }
    print_int(checksum);
}
