#include "../../support/text.h"
#include <ctype.h>

enum { ROWS = 2500, COLUMNS = 5, SLOTS = 256 };
static const char *const CITIES[] = {"Oslo",   "Lisbon", "Nairobi", "Lima",   "Osaka", "Perth",
                                     "Quebec", "Leeds",  "Naples",  "Odense", "Pune"};
static const char *const GOODS[] = {"kettle", "lamp", "ladder", "blanket", "bicycle", "radio", "rug", "teapot", "tent"};
static const char *const HEADINGS[COLUMNS] = {"city", "item", "day", "units", "price"};
#define PICK(words) words[below(&generator, sizeof words / sizeof *words)]

// A number has no text.
typedef struct { const char *text; int amount; } Value;
typedef struct { enum { NAME, LITERAL, SYMBOL, END } kind; Value value; } Token;
typedef struct Condition {
    enum { TEST, NOT, BOTH, EITHER } kind;
    union {
        struct { int column, order; Value value; };
        struct { const struct Condition *left, *right; };
    };
} Condition;
typedef struct { int summed, grouped, limit; const Condition *filter; } Query;
typedef struct { Value key; int rows, total; } Group;

static Random generator = NEW_RANDOM;
static Value rows[ROWS][COLUMNS];
static Token tokens[128], *token;
static Condition nodes[64], *free_node;
static Group groups[SLOTS];
static const char *failure;

static int compare(Value a, Value b) {
    if (!a.text != !b.text) return a.text ? 1 : -1;
    int difference = a.text ? strcmp(a.text, b.text) : a.amount - b.amount;
    return (difference > 0) - (difference < 0);
}

static void tokenise(const char *text) {
    static char spellings[512];
    char *end = spellings;
    Token *next = token = tokens;
    while (*text) {
        if (islower(*text)) {
            *next++ = (Token){NAME, {end, 0}};
            while (islower(*text)) *end++ = *text++;
            *end++ = 0;
        } else if (isdigit(*text)) {
            int amount = 0;
            while (isdigit(*text)) amount = amount * 10 + *text++ - '0';
            *next++ = (Token){LITERAL, {NULL, amount}};
        } else if (*text == '\'') {
            *next++ = (Token){LITERAL, {end, 0}};
            while (*++text != '\'') *end++ = *text;
            *end++ = 0, text++;
        } else if (*text++ != ' ') *next++ = (Token){SYMBOL, {NULL, text[-1]}};
    }
    next->kind = END;
}

static bool holds(const Condition *condition, const Value *row) {
    switch (condition->kind) {
    case TEST: return compare(row[condition->column], condition->value) == condition->order;
    case NOT: return !holds(condition->left, row);
    case BOTH: return holds(condition->left, row) && holds(condition->right, row);
    default: return holds(condition->left, row) || holds(condition->right, row);
    }
}

static bool accept_name(const char *name) { return token->kind == NAME && !strcmp(token->value.text, name) && token++; }
static bool accept_symbol(char sign) { return token->kind == SYMBOL && token->value.amount == sign && token++; }

// The parser notes the first failure and goes on.
static void require(bool met, const char *message) {
    if (!met && !failure) failure = message;
}

static int parse_column(void) {
    int column = 0;
    while (column < COLUMNS && !accept_name(HEADINGS[column])) column++;
    require(column < COLUMNS, "expected a column");
    return column;
}

static const Condition *combine(int kind, const Condition *left, const Condition *right) {
    *free_node = (Condition){kind, .left = left, .right = right};
    return free_node++;
}

static const Condition *parse_condition(void);

static const Condition *parse_test(void) {
    if (accept_name("not")) return combine(NOT, parse_test(), NULL);
    if (accept_symbol('(')) {
        const Condition *inner = parse_condition();
        require(accept_symbol(')'), "expected )");
        return inner;
    }
    int column = parse_column(), order = accept_symbol('<') ? -1 : accept_symbol('>');
    require(order || accept_symbol('='), "expected a comparison");
    require(token->kind == LITERAL, "expected a value");
    if (failure) return NULL;
    *free_node = (Condition){TEST, .column = column, .order = order, .value = token++->value};
    return free_node++;
}

static const Condition *parse_conjunction(void) {
    const Condition *left = parse_test();
    while (accept_name("and")) left = combine(BOTH, left, parse_test());
    return left;
}

static const Condition *parse_condition(void) {
    const Condition *left = parse_conjunction();
    while (accept_name("or")) left = combine(EITHER, left, parse_conjunction());
    return left;
}

static Query parse_query(void) {
    Query query;
    failure = NULL, free_node = nodes;
    require(accept_name("sum"), "expected sum");
    query.summed = parse_column();
    require(accept_name("where"), "expected where");
    query.filter = parse_condition();
    require(accept_name("by"), "expected by");
    query.grouped = parse_column();
    require(accept_name("limit"), "expected limit");
    require(token->kind == LITERAL && !token->value.text, "expected a number");
    query.limit = token->value.amount;
    return query;
}

static int find_groups(const Query *query) {
    Group *slots[SLOTS] = {0};
    int count = 0;
    for (int i = 0; i < ROWS; i++) {
        const Value *row = rows[i];
        if (!holds(query->filter, row)) continue;
        Value key = row[query->grouped];
        uint32_t slot = (key.text ? hash_text(key.text, strlen(key.text)) : key.amount * 2654435761u >> 16) % SLOTS;
        while (slots[slot] && compare(slots[slot]->key, key)) slot = (slot + 1) % SLOTS;
        if (!slots[slot]) *(slots[slot] = &groups[count++]) = (Group){key, 0, 0};
        slots[slot]->rows++;
        if (!row[query->summed].text) slots[slot]->total += row[query->summed].amount;
    }
    return count;
}

static int compare_groups(const void *left, const void *right) {
    const Group *a = left, *b = right;
    return a->total == b->total ? compare(a->key, b->key) : b->total - a->total;
}

static void put_before(char *end, int number) {
    do *--end = '0' + number % 10;
    while (number /= 10);
}

static char *answer(char *end, const char *text) {
    tokenise(text);
    Query query = parse_query();
    if (failure) return stpcpy(end, failure);
    int count = find_groups(&query);
    qsort(groups, count, sizeof *groups, compare_groups);
    for (const Group *group = groups; group < groups + count && group < groups + query.limit; group++) {
        memset(end, ' ', 25);
        if (group->key.text) memcpy(end, group->key.text, strlen(group->key.text));
        else put_number(end, group->key.amount);
        put_before(end += 16, group->rows);
        put_before(end += 9, group->total);
        *end++ = '\n';
    }
    return end;
}

static char *random_condition(char *end, int depth) {
    static const char *const JOINTS[] = {" and ", " or ", " and not "};
    if (depth == 0) switch (below(&generator, 5)) {
        case 0: return stpcpy(stpcpy(stpcpy(end, "city = '"), PICK(CITIES)), "'");
        case 1: return stpcpy(stpcpy(stpcpy(end, "item > '"), PICK(GOODS)), "'");
        case 2: return put_number(stpcpy(end, "day < "), below(&generator, 91));
        case 3: return put_number(stpcpy(end, "not units = "), below(&generator, 13));
        default: return put_number(stpcpy(end, "price > "), below(&generator, 499));
        }
    end = random_condition(stpcpy(end, "("), below(&generator, depth));
    end = stpcpy(end, PICK(JOINTS));
    return stpcpy(random_condition(end, depth - 1), ")");
}

int main(void) {
    static const char *const SUMMED[] = {"units", "price", "price"};
    static const char *const GROUPED[] = {"city", "item", "day", "city", "item", "units", "shop"};
    for (int i = 0; i < ROWS; i++) {
        rows[i][0].text = PICK(CITIES);
        rows[i][1].text = PICK(GOODS);
        rows[i][2].amount = below(&generator, 91);
        rows[i][3].amount = below(&generator, 13);
        rows[i][4].amount = below(&generator, 499);
    }
    i64 checksum = 0;
    for (int queries = read_size(); queries > 0; queries--) {
        char text[512], output[1024], *end = stpcpy(stpcpy(text, "sum "), PICK(SUMMED));
        end = random_condition(stpcpy(end, " where "), 1 + below(&generator, 3));
        end = stpcpy(stpcpy(end, " by "), PICK(GROUPED));
        *put_number(stpcpy(end, " limit "), 5 + below(&generator, 15)) = 0;
        checksum = add_text(checksum, output, answer(output, text) - output);
    }
    print_int(checksum);
}
