#include "../../support/text.h"
#include <ctype.h>

enum { PATIENCE = 1800, LINES_A_DAY = 20000, PAGE_SLOTS = 4096, VISITOR_SLOTS = 8192 };
static const char *const SECTIONS[] = {"news", "shop", "help", "blog", "account", "search", "images"};
static const char *const METHODS[] = {"GET", "GET", "GET", "GET", "POST", "POST", "DELETE"};
static const short STATUSES[] = {200, 200, 200, 200, 200, 200, 301, 304, 403, 404, 500};

// Both point into the day's log.
typedef struct { const char *path; int hits, writes, failures, traffic; } Page;
typedef struct { const char *address; int last_seen; } Visitor;

static Page pages[PAGE_SLOTS];
static Visitor visitors[VISITOR_SLOTS];
static int visits, rejected;

static void visit(const char *address, int time) {
    uint32_t at = hash_text(address, strlen(address)) % VISITOR_SLOTS;
    while (visitors[at].address && strcmp(visitors[at].address, address)) at = (at + 1) % VISITOR_SLOTS;
    if (!visitors[at].address || time - visitors[at].last_seen > PATIENCE) visits++;
    visitors[at] = (Visitor){address, time};
}

static Page *page_of(const char *path, size_t length) {
    uint32_t at = hash_text(path, length) % PAGE_SLOTS;
    while (pages[at].path && strcmp(pages[at].path, path)) at = (at + 1) % PAGE_SLOTS;
    pages[at].path = path;
    return &pages[at];
}

// Gives the start of the next line.
static char *read_request(char *line) {
    char *fields[6] = {line};
    int count = 1;
    for (; *line != '\n'; line++) {
        if (*line != ' ' || count == 6) continue;
        *line = 0;
        fields[count++] = line + 1;
    }
    bool reads = count == 6 && !strcmp(fields[2], "GET");
    if (count != 6 || (!reads && strcmp(fields[2], "POST") && strcmp(fields[2], "DELETE"))) {
        rejected++;
        return line + 1;
    }
    visit(fields[0], atoi(fields[1] + 1) * 3600 + atoi(fields[1] + 4) * 60 + atoi(fields[1] + 7));
    char *end = fields[3];
    for (; *end && *end != '?'; end++) *end = tolower(*end);
    *end = 0;
    Page *page = page_of(fields[3], end - fields[3]);
    int status = atoi(fields[4]);
    page->hits++;
    page->writes += !reads;
    if (status >= 400) page->failures++;
    else if (status < 300) page->traffic += atoi(fields[5]);
    return line + 1;
}

static bool precedes(const Page *a, const Page *b) {
    return a->hits != b->hits ? a->hits > b->hits : strcmp(a->path, b->path) < 0;
}

static void sort(Page **items, Page **spare, int count) {
    if (count < 2) return;
    int half = count / 2;
    sort(items, spare, half);
    sort(items + half, spare, count - half);
    memcpy(spare, items, half * sizeof *items);
    for (int i = 0, j = half, to = 0; i < half;)
        items[to++] = j < count && precedes(items[j], spare[i]) ? items[j++] : spare[i++];
}

static char *put_report(char *end) {
    static Page *ranked[PAGE_SLOTS], *spare[PAGE_SLOTS];
    int count = 0;
    for (int at = 0; at < PAGE_SLOTS; at++)
        if (pages[at].path) ranked[count++] = &pages[at];
    sort(ranked, spare, count);
    end = stpcpy(put_number(end, visits), " visits, ");
    end = stpcpy(put_number(end, rejected), " rejected\n");
    for (int i = 0; i < count; i++) {
        const Page *page = ranked[i];
        unsigned figures[] = {page->hits, page->writes, page->failures, page->traffic};
        memset(end, ' ', 20 + 4 * 9);
        memcpy(end, page->path, strlen(page->path));
        end += 20;
        for (int j = 0; j < 4; j++) {
            char *digit = end += 9;
            do *--digit = '0' + figures[j] % 10;
            while (figures[j] /= 10);
        }
        *end++ = '\n';
    }
    return end;
}

static char *put_two_digits(char *end, char before, int number) {
    *end++ = before;
    *end++ = '0' + number / 10;
    *end++ = '0' + number % 10;
    return end;
}

static char *put_line(char *end, Random *random, int time) {
    end = put_number(stpcpy(end, "10.0."), below(random, 13));
    end = put_number(stpcpy(end, "."), below(random, 251));
    end = put_two_digits(stpcpy(end, " "), '[', time / 3600);
    end = put_two_digits(put_two_digits(end, ':', time / 60 % 60), ':', time % 60);
    end = stpcpy(stpcpy(end, "] "), below(random, 97) == 0 ? "BREW" : METHODS[below(random, 7)]);
    end = stpcpy(stpcpy(end, " /"), SECTIONS[below(random, 7)]);
    end = put_number(stpcpy(end, "/Page"), below(random, 1 + below(random, 151)));
    if (below(random, 3) == 0) end = put_number(stpcpy(end, "?ref="), below(random, 9999));
    end = put_number(stpcpy(end, " "), STATUSES[below(random, 11)]);
    end = put_number(stpcpy(end, " "), below(random, 50001));
    return stpcpy(end, "\n");
}

int main(void) {
    static char day[LINES_A_DAY * 80], report[PAGE_SLOTS * 60];
    Random random = NEW_RANDOM;
    i64 checksum = 0;
    for (int remaining = read_size(); remaining > 0; remaining -= LINES_A_DAY) {
        char *end = day;
        for (int i = 0; i < remaining && i < LINES_A_DAY; i++) end = put_line(end, &random, i * 4);
        memset(pages, 0, sizeof pages);
        memset(visitors, 0, sizeof visitors);
        visits = rejected = 0;
        for (char *line = day; line < end;) line = read_request(line);
        checksum = add_text(checksum, report, put_report(report) - report);
    }
    print_int(checksum);
}
