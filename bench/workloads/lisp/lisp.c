#include "../../support/text.h"

static const char PRELUDE[] =
    "(define fib (lambda (n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2))))))\n"
    "(define map (lambda (f xs) (if (null? xs) xs (cons (f (car xs)) (map f (cdr xs))))))\n"
    "(define filter (lambda (keep xs) (if (null? xs) xs\n"
    "  (if (keep (car xs)) (cons (car xs) (filter keep (cdr xs))) (filter keep (cdr xs))))))\n"
    "(define append (lambda (xs ys) (if (null? xs) ys (cons (car xs) (append (cdr xs) ys)))))\n"
    "(define sort (lambda (xs) (if (null? xs) xs (let pivot (car xs)\n"
    "  (append (sort (filter (lambda (x) (< x pivot)) (cdr xs)))\n"
    "    (cons pivot (sort (filter (lambda (x) (< pivot x)) (cdr xs)))))))))\n"
    "(define scale (lambda (factor) (lambda (x) (* factor x))))\n";

enum { NIL, NUMBER, SYMBOL, PAIR, BUILTIN, CLOSURE, BINDING };
enum { ADD, SUBTRACT, MULTIPLY, LESS, CONS, CAR, CDR, IS_NULL, PRIMITIVES };
enum { ORDINARY, QUOTE, IF, LAMBDA, LET, DEFINE, FORMS };
typedef struct Cell Cell;
struct Cell {
    uint8_t tag, form;
    union {
        int number;
        struct { char *name; Cell *global; };
        struct { Cell *head, *tail; };
        struct { Cell *parameters, *body, *scope; };
        struct { Cell *symbol, *value, *outer; };
    };
};

// Symbols are interned. Other cells come from an arena, which is wound back after each expression.
static Cell arena[1 << 16], *next_cell = arena, symbols[256], nil = {NIL}, one = {NUMBER, .number = 1};
static const char *cursor, *error;
static Random generator = NEW_RANDOM;

static Cell *fail(const char *reason) { return error = reason, NULL; }
static Cell *make(Cell cell) {
    if (next_cell == arena + sizeof arena / sizeof *arena) abort();
    *next_cell = cell;
    return next_cell++;
}
static Cell *number(int value) { return make((Cell){NUMBER, .number = value}); }
static Cell *pair(Cell *head, Cell *tail) { return make((Cell){PAIR, .head = head, .tail = tail}); }
static Cell *binding(Cell *symbol, Cell *value, Cell *outer) {
    return make((Cell){BINDING, .symbol = symbol, .value = value, .outer = outer});
}

static Cell *intern(const char *name, size_t length) {
    for (uint8_t at = hash_text(name, length);; at++) {
        Cell *symbol = &symbols[at];
        if (!symbol->name) *symbol = (Cell){SYMBOL, .name = strndup(name, length)};
        if (!strncmp(symbol->name, name, length) && !symbol->name[length]) return symbol;
    }
}

static char peek(void) {
    while (*cursor == ' ' || *cursor == '\n') cursor++;
    return *cursor;
}

static Cell *read_form(void) {
    if (!peek()) return fail("the text ends too soon");
    if (*cursor == ')') return fail("unexpected )");
    if (*cursor == '(') {
        Cell *list = &nil, **end = &list;
        for (cursor++; peek() != ')'; end = &(*end)->tail) {
            Cell *item = read_form();
            if (!item) return NULL;
            *end = pair(item, &nil);
        }
        return cursor++, list;
    }
    const char *start = cursor;
    while (*cursor > ' ' && *cursor != '(' && *cursor != ')') cursor++;
    return *start >= '0' && *start <= '9' ? number(atoi(start)) : intern(start, cursor - start);
}

static char *show(char *end, const Cell *cell) {
    if (cell->tag == NIL) return stpcpy(end, "()");
    if (cell->tag == NUMBER) return put_number(end, cell->number);
    if (cell->tag == SYMBOL) return stpcpy(end, cell->name);
    if (cell->tag != PAIR) return stpcpy(end, "<function>");
    for (char before = '('; cell->tag == PAIR; cell = cell->tail, before = ' ') {
        *end++ = before;
        end = show(end, cell->head);
    }
    if (cell != &nil) end = show(stpcpy(end, " . "), cell);
    return stpcpy(end, ")");
}

static Cell *apply_primitive(int primitive, Cell **arguments, int count) {
    if (count != (primitive <= CONS ? 2 : 1)) return fail("bad arguments");
    Cell *a = arguments[0], *b = arguments[count - 1];
    if (primitive <= LESS && (a->tag != NUMBER || b->tag != NUMBER)) return fail("bad arguments");
    switch (primitive) {
    case ADD: return number(a->number + b->number);
    case SUBTRACT: return number(a->number - b->number);
    case MULTIPLY: return number(a->number * b->number);
    case LESS: return a->number < b->number ? &one : &nil;
    case CONS: return pair(a, b);
    case CAR: return a->tag == PAIR ? a->head : fail("bad arguments");
    case CDR: return a->tag == PAIR ? a->tail : fail("bad arguments");
    default: return a == &nil ? &one : &nil;
    }
}

static bool has_length(const Cell *list, int length) {
    for (; list->tag == PAIR; list = list->tail) length--;
    return length == 0;
}

static Cell *evaluate(Cell *form, Cell *scope) {
    if (form->tag == SYMBOL) {
        for (; scope; scope = scope->outer)
            if (scope->symbol == form) return scope->value;
        return form->global ? form->global : fail("unbound symbol");
    }
    if (form->tag != PAIR) return form;
    Cell *rest = form->tail, *value;
    switch (form->head->form) {
    case QUOTE:
        if (!has_length(rest, 1)) break;
        return rest->head;
    case IF:
        if (!has_length(rest, 3)) break;
        if (!(value = evaluate(rest->head, scope))) return NULL;
        return evaluate(value != &nil ? rest->tail->head : rest->tail->tail->head, scope);
    case LAMBDA:
        if (!has_length(rest, 2)) break;
        return make((Cell){CLOSURE, .parameters = rest->head, .body = rest->tail->head, .scope = scope});
    case LET:
        if (!has_length(rest, 3) || rest->head->tag != SYMBOL) break;
        if (!(value = evaluate(rest->tail->head, scope))) return NULL;
        return evaluate(rest->tail->tail->head, binding(rest->head, value, scope));
    case DEFINE:
        if (!has_length(rest, 2) || rest->head->tag != SYMBOL) break;
        if (!(value = evaluate(rest->tail->head, scope))) return NULL;
        rest->head->global = value;
        return rest->head;
    }
    Cell *function = evaluate(form->head, scope), *arguments[8];
    if (!function) return NULL;
    int count = 0;
    for (; rest->tag == PAIR; rest = rest->tail) {
        if (count == 8) return fail("too many arguments");
        if (!(arguments[count++] = evaluate(rest->head, scope))) return NULL;
    }
    if (function->tag == BUILTIN) return apply_primitive(function->number, arguments, count);
    if (function->tag != CLOSURE) return fail("not a function");
    Cell *parameters = function->parameters, *inner = function->scope;
    for (int i = 0; i < count; i++, parameters = parameters->tail) {
        if (parameters->tag != PAIR) return fail("too many arguments");
        inner = binding(parameters->head, arguments[i], inner);
    }
    return parameters == &nil ? evaluate(function->body, inner) : fail("too few arguments");
}

static Cell *run(const char *source) {
    Cell *last = &nil;
    for (cursor = source; last && peek();)
        if ((last = read_form())) last = evaluate(last, NULL);
    return last;
}

static void random_expression(char *end) {
    char numbers[160], *tail = stpcpy(numbers, "(quote (");
    for (int i = 0; i < 30; i++) tail = put_number(stpcpy(tail, " "), below(&generator, 1000));
    strcpy(tail, "))");
    switch (below(&generator, 7)) {
    case 0: end = stpcpy(stpcpy(end, "(map car "), numbers); break;
    case 1: end = put_number(stpcpy(end, "(fib "), 8 + below(&generator, 6)); break;
    case 2: end = stpcpy(stpcpy(put_number(stpcpy(end, "(map (scale "), below(&generator, 100)), ") "), numbers); break;
    default: end = stpcpy(stpcpy(end, "(sort "), numbers);
    }
    strcpy(end, ")");
}

int main(void) {
    static const char *const PRIMITIVE_NAMES[] = {"+", "-", "*", "<", "cons", "car", "cdr", "null?"};
    static const char *const FORM_NAMES[] = {"", "quote", "if", "lambda", "let", "define"};
    for (int i = 0; i < PRIMITIVES; i++)
        intern(PRIMITIVE_NAMES[i], strlen(PRIMITIVE_NAMES[i]))->global = make((Cell){BUILTIN, .number = i});
    for (int i = QUOTE; i < FORMS; i++) intern(FORM_NAMES[i], strlen(FORM_NAMES[i]))->form = i;
    if (!run(PRELUDE)) abort();
    Cell *after_prelude = next_cell;
    i64 checksum = 0;
    for (int left = read_size(); left > 0; left--, next_cell = after_prelude) {
        char source[256], reply[256];
        random_expression(source);
        Cell *value = run(source);
        char *end = value ? show(reply, value) : stpcpy(reply, error);
        checksum = add_text(checksum, reply, end - reply);
    }
    print_int(checksum);
}
