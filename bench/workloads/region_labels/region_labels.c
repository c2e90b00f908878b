#include "../../support/support.h"

// A chequerboard, which has the most labels, needs PIXELS / 2 of them.
enum { WIDTH = 320, HEIGHT = 240, PIXELS = WIDTH * HEIGHT, MAX_LABELS = PIXELS / 2 + 1 };
typedef struct { int area; uint16_t left, right, top, bottom; } Region;

static Random generator = NEW_RANDOM;
static uint8_t pixels[PIXELS];
static uint16_t labels[PIXELS], parents[MAX_LABELS];
static Region regions[MAX_LABELS], *region_of[MAX_LABELS];

static void draw(void) {
    memset(pixels, 128, sizeof pixels);
    for (int y = 1; y < HEIGHT; y++)
        for (uint8_t *p = pixels + y * WIDTH + 1; p < pixels + (y + 1) * WIDTH; p++)
            *p = (3 * p[-1] + 3 * p[-WIDTH] + 2 * below(&generator, 256) + 4) >> 3;
}

static int root_of(int label) {
    while (parents[label] != label) label = parents[label] = parents[parents[label]];
    return label;
}

static int find_regions(int threshold) {
    int used = 1, count = 0;
    for (int y = 0, at = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++, at++) {
            if (pixels[at] < threshold) { labels[at] = 0; continue; }
            int west = x ? labels[at - 1] : 0, north = y ? labels[at - WIDTH] : 0;
            if (!west && !north) labels[at] = parents[used] = used, used++;
            else if (!west || !north) labels[at] = west | north;
            else {
                int a = root_of(west), b = root_of(north);
                labels[at] = parents[a > b ? a : b] = a < b ? a : b;
            }
        }
    memset(region_of, 0, used * sizeof *region_of);
    for (int y = 0, at = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++, at++) {
            if (!labels[at]) continue;
            int root = root_of(labels[at]);
            Region *region = region_of[root];
            if (!region) *(region = region_of[root] = &regions[count++]) = (Region){0, WIDTH, 0, HEIGHT, 0};
            region->area++;
            if (x < region->left) region->left = x;
            if (x > region->right) region->right = x;
            if (y < region->top) region->top = y;
            if (y > region->bottom) region->bottom = y;
        }
    return count;
}

int main(void) {
    i64 checksum = 0;
    for (int images = read_size(); images > 0; images--) {
        draw();
        for (int threshold = 112; threshold <= 148; threshold += 18)
            for (const Region *r = regions, *end = regions + find_regions(threshold); r < end; r++) {
                int box = (r->right - r->left + 1) * (r->bottom - r->top + 1);
                checksum = (checksum * 31 + r->area * 7 + box) % 1000000007;
            }
    }
    print_int(checksum);
}
