#include "../../support/support.h"
#include <ctype.h>

enum { BLOCKS = 200, SLOTS = 512 };
static const char *const WORDS[] = {
    "river", "stone", "Lantern", "a", "of", "harbour", "x<y", "salt&pepper", "Winter", "the", "meadow"};

static inline void put(Text *text, const char *string) { append(text, string, strlen(string)); }
static inline void put_char(Text *text, char letter) { append(text, &letter, 1); }

static void put_number(Text *text, unsigned number) {
    if (number >= 10) put_number(text, number / 10);
    put_char(text, '0' + number % 10);
}

static void phrase(Random *random, int count, Text *text) {
    for (int i = 0; i < count; i++) {
        if (i > 0) put_char(text, ' ');
        const char *word = WORDS[below(random, sizeof WORDS / sizeof *WORDS)];
        int style = below(random, 17);
        if (style < 3) put_char(text, "*`["[style]);
        put(text, word);
        if (style == 2) {
            put(text, "](/page/");
            put_number(text, below(random, 1000));
        }
        if (style < 3) put_char(text, "*`)"[style]);
    }
    put_char(text, '\n');
}

static void document(Random *random, Text *text) {
    for (int block = 0; block < BLOCKS; block++) {
        int kind = below(random, 7);
        if (kind == 0) {
            append(text, "###", 1 + below(random, 3));
            put_char(text, ' ');
            phrase(random, 2, text);
        } else {
            for (int lines = 1 + below(random, 5); lines > 0; lines--) {
                if (kind < 3) put(text, kind == 1 ? "- " : "> ");
                phrase(random, 4 + below(random, 9), text);
            }
        }
        put_char(text, '\n');
    }
}

typedef struct { const char *start, *end; } Span;
typedef struct { enum { HEADING, PARAGRAPH, QUOTE, BULLETS } kind; Span lines; } Block;

static const char *find(const char *from, const char *end, char wanted) {
    while (from < end && *from != wanted) from++;
    return from;
}

static int parse(const char *at, const char *end, Block *blocks) {
    int count = 0;
    while (at < end) {
        if (*at == '\n') {
            at++;
            continue;
        }
        Block block = {*at == '#' ? HEADING : *at == '-' ? BULLETS : *at == '>' ? QUOTE : PARAGRAPH, {at}};
        do at = (const char *)memchr(at, '\n', end - at) + 1;
        while (block.kind != HEADING && at < end && *at != '\n');
        block.lines.end = at - 1;
        blocks[count++] = block;
    }
    return count;
}

static inline void escape_char(Text *html, char letter) {
    if (letter == '&') put(html, "&amp;");
    else if (letter == '<') put(html, "&lt;");
    else put_char(html, letter);
}

static void escape(Text *html, const char *at, const char *end) {
    while (at < end) escape_char(html, *at++);
}

static void render_inline(Text *html, const char *at, const char *end) {
    for (; at < end; at++) {
        const char *start = at + 1;
        if (*at == '*') {
            put(html, "<em>");
            render_inline(html, start, at = find(start, end, '*'));
            put(html, "</em>");
        } else if (*at == '`') {
            put(html, "<code>");
            escape(html, start, at = find(start, end, '`'));
            put(html, "</code>");
        } else if (*at == '[') {
            const char *middle = find(at, end, ']');
            put(html, "<a href=\"");
            escape(html, middle + 2, at = find(middle, end, ')'));
            put(html, "\">");
            render_inline(html, start, middle);
            put(html, "</a>");
        } else {
            escape_char(html, *at);
        }
    }
}

static struct { char name[48]; int uses; } anchors[SLOTS];

static void anchor(Text *html, const char *at, const char *end) {
    char name[48], *next = name;
    uint32_t slot = 2166136261u;
    for (; at < end; at++) {
        if (!isalpha(*at) && *at != ' ') continue;
        *next = *at == ' ' ? '-' : tolower(*at);
        slot = (slot ^ *next++) * 16777619;
    }
    *next = 0;
    for (slot %= SLOTS; anchors[slot].uses && strcmp(anchors[slot].name, name) != 0;) slot = (slot + 1) % SLOTS;
    put(html, strcpy(anchors[slot].name, name));
    int uses = anchors[slot].uses++;
    if (uses > 0) {
        put_char(html, '-');
        put_number(html, uses);
    }
}

static void render_lines(Text *html, Span lines, int indent, const char *separator) {
    for (const char *at = lines.start; at < lines.end;) {
        const char *end = memchr(at, '\n', lines.end + 1 - at);
        if (at > lines.start) put(html, separator);
        render_inline(html, at + indent, end);
        at = end + 1;
    }
}

static void render(Text *html, Block block) {
    switch (block.kind) {
    case HEADING: {
        int level = strspn(block.lines.start, "#");
        const char *title = block.lines.start + level + 1;
        put(html, "<h");
        put_number(html, level);
        put(html, " id=\"");
        anchor(html, title, block.lines.end);
        put(html, "\">");
        render_inline(html, title, block.lines.end);
        put(html, "</h");
        put_number(html, level);
        put(html, ">\n");
        break;
    }
    case PARAGRAPH:
        put(html, "<p>");
        render_lines(html, block.lines, 0, " ");
        put(html, "</p>\n");
        break;
    case QUOTE:
        put(html, "<blockquote>");
        render_lines(html, block.lines, 2, " ");
        put(html, "</blockquote>\n");
        break;
    case BULLETS:
        put(html, "<ul>\n<li>");
        render_lines(html, block.lines, 2, "</li>\n<li>");
        put(html, "</li>\n</ul>\n");
        break;
    }
}

int main(void) {
    Random random = NEW_RANDOM;
    Text text = {0}, html = {0};
    Block blocks[BLOCKS];
    uint32_t checksum = 0;
    for (int documents = read_size(); documents > 0; documents--) {
        text.length = html.length = 0;
        memset(anchors, 0, sizeof anchors);
        document(&random, &text);
        int count = parse(text.bytes, text.bytes + text.length, blocks);
        for (int i = 0; i < count; i++) render(&html, blocks[i]);
        for (size_t i = 0; i < html.length; i++) checksum = checksum * 31 + html.bytes[i];
    }
    print_int(checksum);
}
