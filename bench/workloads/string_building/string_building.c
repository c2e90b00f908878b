#include "../../support/support.h"

static const char *const NAMES[] = {"bolt", "washer", "hinge", "bracket", "spring", "rivet", "gasket", "pin"};

static void append_string(Text *text, const char *string) { append(text, string, strlen(string)); }

// snprintf is too slow to be a fair peer.
static void append_natural(Text *text, int value) {
    char digits[20], *end = digits + sizeof digits, *start = end;
    do *--start = '0' + value % 10;
    while (value /= 10);
    append(text, start, end - start);
}

static Text report(int lines, Random *random) {
    Text text = {0};
    for (int id = 0; id < lines; id++) {
        const char *name = NAMES[below(random, 8)];
        int stock = below(random, 100000);
        append_string(&text, "item ");
        append_natural(&text, id);
        append_string(&text, ": ");
        append_string(&text, name);
        append_string(&text, " x");
        append_natural(&text, stock);
        if (stock < 20000) append_string(&text, " (low)");
        append_string(&text, "\n");
    }
    return text;
}

int main(void) {
    int lines = read_size();
    i64 checksum = 0;
    Random random = NEW_RANDOM;
    for (int round = 0; round < 200; round++) {
        Text text = report(lines, &random);
        for (size_t i = 0; i < text.length; i++) checksum += text.bytes[i];
        free(text.bytes);
    }
    print_int(checksum);
}
