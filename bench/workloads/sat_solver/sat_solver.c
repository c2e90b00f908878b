#include "../../support/text.h"

enum { VARIABLES = 90, CLAUSES = 384, SLOTS = 256 };
enum { UNKNOWN, YES, NO };
typedef struct Clause { struct Clause *older; int count; uint16_t literals[]; } Clause;
typedef struct { Clause **items; int count, capacity; } Watchers;
typedef struct { double activity; Clause *reason; const char *name; uint8_t length, level; bool was_true; } Variable;

static Variable variables[VARIABLES], *by_name[SLOTS];
static Clause *newest;
static uint8_t values[2 * VARIABLES];
static Watchers watchers[2 * VARIABLES];
static uint16_t trail[VARIABLES], guesses[VARIABLES];
static int variable_count, trail_count, guess_count, followed;
static double bump;

static void reset(void) {
    while (newest) {
        Clause *older = newest->older;
        free(newest);
        newest = older;
    }
    memset(by_name, 0, sizeof by_name);
    memset(values, UNKNOWN, sizeof values);
    for (int i = 0; i < 2 * VARIABLES; i++) watchers[i].count = 0;
    variable_count = trail_count = guess_count = followed = 0;
    bump = 1;
}

static void swap(uint16_t *a, uint16_t *b) {
    uint16_t kept = *a;
    *a = *b;
    *b = kept;
}

static int literal_of(const char *word, int length) {
    bool negated = *word == '!';
    word += negated, length -= negated;
    uint32_t slot = hash_text(word, length) % SLOTS;
    while (by_name[slot] && (by_name[slot]->length != length || memcmp(by_name[slot]->name, word, length)))
        slot = (slot + 1) % SLOTS;
    if (!by_name[slot]) *(by_name[slot] = &variables[variable_count++]) = (Variable){.name = word, .length = length};
    return (by_name[slot] - variables) * 2 + negated;
}

static void watch(int literal, Clause *clause) {
    Watchers *list = &watchers[literal];
    if (list->count == list->capacity) {
        list->capacity = 2 * list->capacity + 8;
        list->items = realloc(list->items, list->capacity * sizeof *list->items);
    }
    list->items[list->count++] = clause;
}

static Clause *add_clause(const uint16_t *literals, int count) {
    Clause *clause = malloc(sizeof *clause + count * sizeof *literals);
    clause->older = newest;
    clause->count = count;
    memcpy(clause->literals, literals, count * sizeof *literals);
    watch(literals[0], clause);
    watch(literals[1], clause);
    return newest = clause;
}

static void read_formula(const char *text) {
    uint16_t literals[VARIABLES];
    for (int count = 0; *text;) {
        const char *word = text;
        while (*text > ' ') text++;
        literals[count++] = literal_of(word, text - word);
        if (*text == '\n') add_clause(literals, count), count = 0, text++;
        else text += strlen(" | ");
    }
}

static void assign(int literal, Clause *reason) {
    values[literal] = YES;
    values[literal ^ 1] = NO;
    variables[literal / 2].level = guess_count;
    variables[literal / 2].reason = reason;
    trail[trail_count++] = literal;
}

static bool move_watch(Clause *clause) {
    for (int i = 2; i < clause->count; i++)
        if (values[clause->literals[i]] != NO) {
            swap(&clause->literals[1], &clause->literals[i]);
            watch(clause->literals[1], clause);
            return true;
        }
    return false;
}

static Clause *propagate(void) {
    Clause *conflict = NULL;
    while (!conflict && followed < trail_count) {
        int falsified = trail[followed++] ^ 1;
        Watchers *list = &watchers[falsified];
        Clause **staying = list->items;
        for (Clause **next = list->items, **end = next + list->count; next < end; next++) {
            Clause *clause = *next;
            if (!conflict) {
                if (clause->literals[0] == falsified) swap(&clause->literals[0], &clause->literals[1]);
                int first = clause->literals[0];
                if (values[first] != YES) {
                    if (move_watch(clause)) continue;
                    if (values[first] == NO) conflict = clause;
                    else assign(first, clause);
                }
            }
            *staying++ = clause;
        }
        list->count = staying - list->items;
    }
    return conflict;
}

static int analyse(const Clause *clause, uint16_t *learnt) {
    bool seen[VARIABLES] = {0};
    for (int count = 1, pending = 0, place = trail_count;; clause = variables[trail[place] / 2].reason) {
        for (int i = 0; i < clause->count; i++) {
            int number = clause->literals[i] / 2;
            Variable *variable = &variables[number];
            if (seen[number] || variable->level == 0) continue;
            seen[number] = true;
            variable->activity += bump;
            if (variable->level == guess_count) pending++;
            else learnt[count++] = clause->literals[i];
        }
        do place--;
        while (!seen[trail[place] / 2]);
        if (--pending > 0) continue;
        learnt[0] = trail[place] ^ 1;
        return count;
    }
}

static void backtrack(int level) {
    while (trail_count > guesses[level]) {
        int literal = trail[--trail_count];
        values[literal] = values[literal ^ 1] = UNKNOWN;
        variables[literal / 2].was_true = literal % 2 == 0;
    }
    guess_count = level;
    followed = trail_count;
}

static void learn(uint16_t *literals, int count) {
    int level = 0;
    for (int i = 1; i < count; i++)
        if (variables[literals[i] / 2].level > level) {
            level = variables[literals[i] / 2].level;
            swap(&literals[1], &literals[i]);
        }
    backtrack(level);
    assign(literals[0], count == 1 ? NULL : add_clause(literals, count));
    bump *= 1.05;
}

static int next_guess(void) {
    int best = -1;
    double highest = -1;
    for (int number = 0; number < variable_count; number++)
        if (values[number * 2] == UNKNOWN && variables[number].activity > highest) {
            highest = variables[number].activity;
            best = number * 2 + !variables[number].was_true;
        }
    return best;
}

// Gives 0 if the formula is satisfied, or else the number of conflicts.
static int solve(void) {
    for (int conflicts = 0;;) {
        const Clause *conflict = propagate();
        if (conflict) {
            conflicts++;
            if (guess_count == 0) return conflicts;
            uint16_t learnt[VARIABLES];
            learn(learnt, analyse(conflict, learnt));
        } else {
            int guess = next_guess();
            if (guess < 0) return 0;
            guesses[guess_count++] = trail_count;
            assign(guess, NULL);
        }
    }
}

static void random_formula(char *end, Random *random) {
    for (int i = 0; i < CLAUSES; i++)
        for (int picked[3] = {-1, -1, -1}, count = 0; count < 3;) {
            int number = below(random, VARIABLES);
            if (number == picked[0] || number == picked[1]) continue;
            picked[count++] = number;
            if (below(random, 1001) < 500) *end++ = '!';
            *end++ = 'x';
            end = stpcpy(put_number(end, number), count < 3 ? " | " : "\n");
        }
}

int main(void) {
    static char text[CLAUSES * 24], answer[VARIABLES * 5];
    Random random = NEW_RANDOM;
    i64 checksum = 0;
    for (int formulas = read_size(); formulas > 0; formulas--) {
        reset();
        random_formula(text, &random);
        read_formula(text);
        int conflicts = solve();
        char *start = stpcpy(answer, conflicts ? "impossible after " : "true: "), *end = start;
        if (conflicts) end = put_number(end, conflicts);
        else
            for (int number = 0; number < variable_count; number++) {
                if (values[number * 2] != YES) continue;
                if (end > start) *end++ = ' ';
                memcpy(end, variables[number].name, variables[number].length);
                end += variables[number].length;
            }
        checksum = add_text(checksum, answer, end - answer);
    }
    print_int(checksum);
}
