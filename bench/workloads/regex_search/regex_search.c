#include "../../support/support.h"

enum { PATTERN_COUNT = 5, LONGEST = 64 };
static const char *const PATTERNS[PATTERN_COUNT] = {
    "[a-z]+@[a-z]+\\.(com|org)",     "[0-9]+-[0-9]+-[0-9]+",      "(error|warning): .*disk",
    "colou?r (of|in) (the )?[a-m]+", "t(h|r)[a-z]* [0-9][0-9]?:",
};
static const char *const WORDS[] = {
    "the",          "of",       "in",         "error:", "warning:", "disk", "colour", "color", "train",
    "ada@mail.org", "bob@host", "2024-11-05", "12:30",  "7",        "full", "leaves", "at",
};

typedef enum { LETTERS, SEQUENCE, EITHER, MANY, MAYBE } Kind;
typedef struct Pattern { Kind kind; struct Pattern *left, *right; char first, last; } Pattern;
enum { TAKE, FORK, JUMP, ACCEPT };
typedef struct { uint8_t operation, target; char first, last; } Instruction;
typedef struct { Instruction program[LONGEST]; int size; } Regex;
typedef struct { uint8_t counters[LONGEST]; int count; } Threads;

static Pattern *node(Pattern pattern) { return memcpy(malloc(sizeof pattern), &pattern, sizeof pattern); }
static Pattern *letters(char first, char last) { return node((Pattern){LETTERS, .first = first, .last = last}); }
static bool accept(const char **at, char wanted) { return **at == wanted && ++*at; }
static Pattern *choice(const char **at);

static Pattern *atom(const char **at) {
    if (accept(at, '(')) {
        Pattern *inner = choice(at);
        if (!accept(at, ')')) abort();
        return inner;
    }
    if (accept(at, '[')) {
        const char *range = *at;
        if (range[1] != '-' || range[3] != ']') abort();
        *at += 4;
        return letters(range[0], range[2]);
    }
    if (accept(at, '.')) return letters(' ', '~');
    accept(at, '\\');
    char letter = *(*at)++;
    return letters(letter, letter);
}

static Pattern *sequence(const char **at) {
    if (!**at || **at == '|' || **at == ')') return NULL;
    Pattern *part = atom(at);
    if (accept(at, '+')) part = node((Pattern){MANY, part});
    else if (accept(at, '*')) part = node((Pattern){MAYBE, node((Pattern){MANY, part})});
    else if (accept(at, '?')) part = node((Pattern){MAYBE, part});
    return node((Pattern){SEQUENCE, part, sequence(at)});
}

static Pattern *choice(const char **at) {
    Pattern *left = sequence(at);
    return accept(at, '|') ? node((Pattern){EITHER, left, choice(at)}) : left;
}

// Frees the pattern as it goes.
static void emit(Regex *regex, Pattern *pattern) {
    if (!pattern) return;
    Instruction *program = regex->program;
    int start = regex->size;
    switch (pattern->kind) {
    case LETTERS: program[regex->size++] = (Instruction){TAKE, 0, pattern->first, pattern->last}; break;
    case SEQUENCE:
        emit(regex, pattern->left);
        emit(regex, pattern->right);
        break;
    case EITHER:
        regex->size++;
        emit(regex, pattern->left);
        int jump = regex->size++;
        program[start] = (Instruction){FORK, jump + 1};
        emit(regex, pattern->right);
        program[jump] = (Instruction){JUMP, regex->size};
        break;
    case MANY:
        emit(regex, pattern->left);
        program[regex->size++] = (Instruction){FORK, start};
        break;
    case MAYBE:
        regex->size++;
        emit(regex, pattern->left);
        program[start] = (Instruction){FORK, regex->size};
    }
    free(pattern);
}

static void add_thread(const Instruction *program, Threads *threads, int16_t *added_at, int counter, int position) {
    if (added_at[counter] == position) return;
    added_at[counter] = position;
    switch (program[counter].operation) {
    case FORK: add_thread(program, threads, added_at, counter + 1, position); // falls through
    case JUMP: add_thread(program, threads, added_at, program[counter].target, position); break;
    default: threads->counters[threads->count++] = counter;
    }
}

static int search(const Regex *regex, const char *line) {
    int16_t added_at[LONGEST];
    memset(added_at, -1, sizeof added_at);
    Threads lists[2];
    lists[0].count = 0;
    for (int position = 0; line[position];) {
        Threads *threads = &lists[position & 1], *survivors = &lists[~position & 1];
        add_thread(regex->program, threads, added_at, 0, position);
        char letter = line[position++];
        survivors->count = 0;
        for (int i = 0; i < threads->count; i++) {
            const Instruction *next = &regex->program[threads->counters[i]];
            if (next->operation == TAKE && letter >= next->first && letter <= next->last)
                add_thread(regex->program, survivors, added_at, threads->counters[i] + 1, position);
        }
        if (added_at[regex->size - 1] == position) return position;
    }
    return 0;
}

int main(void) {
    static Regex compiled[PATTERN_COUNT];
    for (int i = 0; i < PATTERN_COUNT; i++) {
        const char *at = PATTERNS[i];
        emit(&compiled[i], choice(&at));
        compiled[i].program[compiled[i].size++].operation = ACCEPT;
    }
    Random random = NEW_RANDOM;
    i64 checksum = 0;
    for (int lines = read_size(); lines > 0; lines--) {
        char line[256], *end = line;
        for (int words = 4 + below(&random, 11); words > 0; words--) {
            end = stpcpy(end, WORDS[below(&random, sizeof WORDS / sizeof *WORDS)]);
            *end++ = ' ';
        }
        end[-1] = 0;
        for (int i = 0; i < PATTERN_COUNT; i++) checksum = (checksum * 31 + search(&compiled[i], line)) % 1000000007;
    }
    print_int(checksum);
}
