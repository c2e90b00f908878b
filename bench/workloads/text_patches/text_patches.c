#include "../../support/text.h"

enum { LINES = 300, CONTEXT = 2, FILES = 5, MOST_LINES = 512, MOST_CHANGES = 128, SLOTS = 1024, WIDTH = 40 };
static const char *const NAMES[] = {"count", "total",  "index", "buffer", "offset", "limit",
                                    "width", "result", "item",  "cursor", "depth"};

// A file owns its lines; a revision borrows them.
typedef struct { char *text; uint32_t length; } Line;
typedef struct { int count; Line lines[MOST_LINES]; } File;
typedef struct { char mark; const Line *line; } Edit;

static Random generator = NEW_RANDOM;
static const Line *numbered[SLOTS];
static uint16_t rows[MOST_CHANGES][MOST_CHANGES];

static bool same(const Line *a, const Line *b) {
    return a->length == b->length && !memcmp(a->text, b->text, a->length);
}

static Line copy_line(Line line) {
    return (Line){memcpy(malloc(line.length + 1), line.text, line.length), line.length};
}

// A line's number is its slot in the table.
static void number_lines(uint16_t *numbers, const File *file) {
    for (const Line *line = file->lines; line < file->lines + file->count; line++) {
        uint32_t slot = hash_text(line->text, line->length) % SLOTS;
        while (numbered[slot] && !same(numbered[slot], line)) slot = (slot + 1) % SLOTS;
        numbered[slot] = line;
        *numbers++ = slot;
    }
}

static bool ends_in_insertion(const uint16_t *previous, int changes, int deletions) {
    return deletions == 0 || (deletions < changes && previous[deletions - 1] < previous[deletions]);
}

// Gives the number of changes. The paths with d changes are in row d + 1.
static int search(const uint16_t *a, int a_count, const uint16_t *b, int b_count, int *last_deletions) {
    for (int changes = 0;; changes++) {
        const uint16_t *previous = rows[changes];
        for (int deletions = 0; deletions <= changes; deletions++) {
            int x = ends_in_insertion(previous, changes, deletions) ? previous[deletions] : previous[deletions - 1] + 1;
            int y = x + changes - 2 * deletions;
            while (x < a_count && y < b_count && a[x] == b[y]) x++, y++;
            rows[changes + 1][deletions] = x;
            if (x < a_count || y < b_count) continue;
            *last_deletions = deletions;
            return changes;
        }
    }
}

// Writes the edits backwards from their end, and gives the first.
static Edit *diff(Edit *edit, const File *before, const File *after) {
    uint16_t a[MOST_LINES], b[MOST_LINES];
    memset(numbered, 0, sizeof numbered);
    number_lines(a, before);
    number_lines(b, after);
    int x = before->count, deletions;
    for (int changes = search(a, before->count, b, after->count, &deletions); changes > 0; changes--) {
        const uint16_t *previous = rows[changes];
        bool inserted = ends_in_insertion(previous, changes, deletions);
        int start = inserted ? previous[deletions] : previous[deletions - 1] + 1;
        while (x > start) *--edit = (Edit){' ', &before->lines[--x]};
        if (inserted) *--edit = (Edit){'+', &after->lines[x + changes - 2 * deletions - 1]};
        else *--edit = (Edit){'-', &before->lines[--x]}, deletions--;
    }
    while (x > 0) *--edit = (Edit){' ', &before->lines[--x]};
    return edit;
}

static char *write_patch(char *end, const Edit *edits, int count) {
    bool shown[MOST_LINES + MOST_CHANGES] = {0};
    for (int i = 0; i < count; i++)
        if (edits[i].mark != ' ')
            for (int near = i < CONTEXT ? 0 : i - CONTEXT; near <= i + CONTEXT; near++) shown[near] = true;
    for (int i = 0, number = 1; i < count; number += edits[i++].mark != '+') {
        if (!shown[i]) continue;
        if (i == 0 || !shown[i - 1]) end = stpcpy(put_number(stpcpy(end, "@"), number), "\n");
        *end++ = edits[i].mark;
        memcpy(end, edits[i].line->text, edits[i].line->length);
        end += edits[i].line->length;
        *end++ = '\n';
    }
    return end;
}

// The deleted lines are left in `dropped`, to be freed.
static void apply_patch(File *file, char *patch, const char *end, File *dropped) {
    Line patched[MOST_LINES], *next = patched;
    int position = 0;
    for (char *stop; patch < end; patch = stop + 1) {
        stop = memchr(patch, '\n', end - patch);
        Line rest = {patch + 1, stop - patch - 1};
        if (*patch == '@')
            for (int start = atoi(rest.text) - 1; position < start;) *next++ = file->lines[position++];
        else if (*patch == '+') *next++ = copy_line(rest);
        else if (position >= file->count || !same(&file->lines[position], &rest)) abort();
        else if (*patch == ' ') *next++ = file->lines[position++];
        else dropped->lines[dropped->count++] = file->lines[position++];
    }
    while (position < file->count) *next++ = file->lines[position++];
    file->count = next - patched;
    memcpy(file->lines, patched, file->count * sizeof(Line));
}

static char *put_name(char *end) { return stpcpy(end, NAMES[below(&generator, 11)]); }

static Line random_line(char *text) {
    int indent = 4 * below(&generator, 3);
    char *end = (char *)memset(text, ' ', indent) + indent;
    switch (below(&generator, 7)) {
    case 0: end = text; break;
    case 1: end = put_name(stpcpy(end, "return ")); break;
    case 2: end = stpcpy(put_name(stpcpy(put_name(stpcpy(end, "if ")), " > ")), ":"); break;
    default:
        end = stpcpy(put_name(stpcpy(put_name(end), " = ")), " + ");
        end = put_number(end, below(&generator, 99));
    }
    return (Line){text, end - text};
}

static void revise(File *file) {
    static char drafts[MOST_CHANGES][WIDTH];
    for (int passages = 1 + below(&generator, 13), drafted = 0; passages > 0; passages--) {
        int place = below(&generator, file->count - 5), removed = below(&generator, file->count > LINES ? 5 : 3);
        int added = below(&generator, 7) / 2;
        Line *lines = file->lines + place;
        memmove(lines + added, lines + removed, (file->count - place - removed) * sizeof(Line));
        for (int i = 0; i < added; i++) lines[i] = random_line(drafts[drafted++]);
        file->count += added - removed;
    }
}

int main(void) {
    static File files[FILES], revised, dropped;
    static Edit edits[MOST_LINES + MOST_CHANGES];
    static char patch[(MOST_LINES + MOST_CHANGES) * WIDTH];
    for (File *file = files; file < files + FILES; file++)
        while (file->count < LINES) file->lines[file->count++] = copy_line(random_line((char[WIDTH]){0}));
    i64 checksum = 0;
    for (int revisions = read_size(); revisions > 0; revisions--) {
        File *file = &files[below(&generator, FILES)];
        memcpy(revised.lines, file->lines, (revised.count = file->count) * sizeof(Line));
        revise(&revised);
        Edit *last = edits + MOST_LINES + MOST_CHANGES, *first = diff(last, file, &revised);
        char *end = write_patch(patch, first, last - first);
        apply_patch(file, patch, end, &dropped);
        if (file->count != revised.count) abort();
        for (int i = 0; i < file->count; i++)
            if (!same(&file->lines[i], &revised.lines[i])) abort();
        while (dropped.count) free(dropped.lines[--dropped.count].text);
        checksum = add_text(checksum, patch, end - patch);
    }
    print_int(checksum);
}
