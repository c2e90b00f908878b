#include "../../support/text.h"

enum { COLUMNS = 20, ROWS = 60, MODULUS = 10007, SLOT_BITS = 12, SLOTS = 1 << SLOT_BITS };

// The kind is an operator, or one of these.
enum { NUMBER, CELL, SUM, MAX };
typedef struct Formula {
    char kind;
    union {
        struct { int first, last; };
        struct { struct Formula *left, *right; };
    };
} Formula;
typedef struct { bool used; int key, value, pass; Formula *formula; } Slot;

static Slot sheet[SLOTS];
static int pass;

static int key_of(int row, int column) { return row * 100 + column; }

static Slot *slot_of(int key) {
    uint32_t at = key * 2654435761u >> (32 - SLOT_BITS);
    while (sheet[at].used && sheet[at].key != key) at = (at + 1) % SLOTS;
    sheet[at].used = true;
    sheet[at].key = key;
    return &sheet[at];
}

static Formula *node(Formula formula) { return memcpy(malloc(sizeof formula), &formula, sizeof formula); }

static void release(Formula *formula) {
    if (formula && formula->kind > MAX) release(formula->left), release(formula->right);
    free(formula);
}

static void expect(const char **at, char wanted) {
    if (*(*at)++ != wanted) abort();
}

static int number(const char **at) {
    int value = 0;
    while (**at >= '0' && **at <= '9') value = value * 10 + *(*at)++ - '0';
    return value;
}

static int cell(const char **at) {
    int column = *(*at)++ - 'A';
    return key_of(number(at) - 1, column);
}

static Formula *sum(const char **at);

static Formula *atom(const char **at) {
    if (**at == '(') {
        ++*at;
        Formula *inner = sum(at);
        expect(at, ')');
        return inner;
    }
    if (**at >= '0' && **at <= '9') return node((Formula){NUMBER, .first = number(at)});
    char kind = !strncmp(*at, "SUM(", 4) ? SUM : !strncmp(*at, "MAX(", 4) ? MAX : CELL;
    if (kind == CELL) return node((Formula){CELL, .first = cell(at)});
    *at += 4;
    int first = cell(at);
    expect(at, ':');
    int last = cell(at);
    expect(at, ')');
    return node((Formula){kind, .first = first, .last = last});
}

static Formula *product(const char **at) {
    Formula *left = atom(at);
    while (**at == '*' || **at == '/') {
        char kind = *(*at)++;
        left = node((Formula){kind, .left = left, .right = atom(at)});
    }
    return left;
}

static Formula *sum(const char **at) {
    Formula *left = product(at);
    while (**at == '+' || **at == '-') {
        char kind = *(*at)++;
        left = node((Formula){kind, .left = left, .right = product(at)});
    }
    return left;
}

static void edit(const char *line) {
    Slot *slot = slot_of(cell(&line));
    expect(&line, '=');
    release(slot->formula);
    slot->formula = sum(&line);
}

static int evaluate(const Formula *formula);

static int value_of(int key) {
    Slot *slot = slot_of(key);
    if (slot->pass != pass) {
        slot->value = slot->formula ? evaluate(slot->formula) : 0;
        slot->pass = pass;
    }
    return slot->value;
}

static int evaluate(const Formula *formula) {
    if (formula->kind == NUMBER) return formula->first;
    if (formula->kind == CELL) return value_of(formula->first);
    if (formula->kind <= MAX) {
        int total = 0, largest = -MODULUS;
        for (int row = formula->first / 100; row <= formula->last / 100; row++)
            for (int column = formula->first % 100; column <= formula->last % 100; column++) {
                int value = value_of(key_of(row, column));
                total += value;
                if (value > largest) largest = value;
            }
        return formula->kind == SUM ? total % MODULUS : largest;
    }
    int a = evaluate(formula->left), b = evaluate(formula->right);
    switch (formula->kind) {
    case '+': return (a + b) % MODULUS;
    case '-': return (a - b) % MODULUS;
    case '*': return a * b % MODULUS;
    default: return b ? a / b : 0;
    }
}

static char *put_cell(char *end, int row, int column) {
    *end++ = 'A' + column;
    return put_number(end, row + 1);
}

static char *put_formula(char *end, Random *random, int row, int depth) {
    int kind = below(random, depth ? 13 : 5);
    if (row < 5 || kind == 0) return put_number(end, below(random, 999));
    if (kind < 4) {
        row -= 1 + below(random, 5);
        return put_cell(end, row, below(random, COLUMNS));
    }
    if (kind == 4) {
        end = stpcpy(end, below(random, 3) == 0 ? "MAX(" : "SUM(");
        int column = below(random, COLUMNS - 3);
        end = stpcpy(put_cell(end, row - 3, column), ":");
        return stpcpy(put_cell(end, row - 1, column + below(random, 3)), ")");
    }
    if (kind > 9) *end++ = '(';
    end = put_formula(end, random, row, depth - 1);
    *end++ = "++-*/"[below(random, 5)];
    end = put_formula(end, random, row, depth - 1);
    if (kind > 9) *end++ = ')';
    return end;
}

int main(void) {
    Random random = NEW_RANDOM;
    char line[256];
    i64 checksum = 0;
    for (int batches = read_size(); batches > 0; batches--) {
        for (int i = 0; i < 150; i++) {
            int row = below(&random, ROWS);
            char *end = stpcpy(put_cell(line, row, below(&random, COLUMNS)), "=");
            *put_formula(end, &random, row, 3) = 0;
            edit(line);
        }
        pass++;
        int total = 0;
        for (int column = 0; column < COLUMNS; column++) total += abs(value_of(key_of(ROWS - 1, column)));
        checksum = (checksum * 31 + total) % 1000000007;
    }
    print_int(checksum);
}
