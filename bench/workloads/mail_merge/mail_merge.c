#include "../../support/text.h"

static char template[] =
    "<h1>Invoice {{number}} from {{shop|upper}}</h1>\n"
    "<p>Dear {{customer.name|escape}}{{#if customer.member}}, valued member{{else}}, welcome{{/if}}!</p>\n"
    "<table>{{#each lines}}\n"
    "  <tr><td>{{title|escape}}</td><td>{{count}} x {{price|money}} {{currency}}</td>\n"
    "  <td>{{#if tags}}{{#each tags}}[{{this|upper}}]{{/each}}{{else}}no tags{{/if}}</td></tr>{{/each}}\n"
    "</table>\n"
    "<p>Total: {{total|money}} {{currency}}, to be sent to {{customer.city}}.</p>\n";
static const char *const NAMES[] = {"Ada Lovelace", "Marks & Daughters", "Alan Turing", "Grace <Amazing> Hopper"};
static const char *const CITIES[] = {"Lisbon", "Nairobi", "Osaka", "Valparaiso"};
static const char *const GOODS[] = {"Nuts & bolts",      "Garden hose", "Cable <2 m>",
                                    "Tin of blue paint", "Ladder",      "Sandpaper, fine"};
static const char *const TAGS[] = {"sale", "fragile", "heavy", "last in stock"};

enum { MISSING, TEXT, NUMBER, ITEMS, RECORD };
enum { PLAIN, UPPER, ESCAPE, MONEY };
enum { LITERAL, FIELD, EACH, IF };
// A record is a short array of values that have keys.
typedef struct Value {
    const char *key;
    uint8_t kind, count;
    union { const char *text; int number; const struct Value *items; };
} Value;
typedef struct Scope { const Value *value; const struct Scope *outer; } Scope;
typedef struct Node { uint8_t kind, filter; int length; char *text, *path[4]; struct Node *yes, *no, *next; } Node;

static const Value missing = {0};
static Random generator = NEW_RANDOM;
static char *cursor = template;
static const char *closer;
static Text page;

static Node *parse_block(void);

static Node *new_node(int kind, char *path) {
    Node *node = calloc(1, sizeof *node);
    node->kind = kind;
    for (int i = 0; path && i < 3; i++) {
        node->path[i] = path;
        if ((path = strchr(path, '.'))) *path++ = 0;
    }
    return node;
}

static Node *parse_tag(char *tag) {
    if (*tag == '#') {
        bool is_loop = !strncmp(tag, "#each ", 6);
        Node *node = new_node(is_loop ? EACH : IF, strchr(tag, ' ') + 1);
        node->yes = parse_block();
        if (!is_loop && !strcmp(closer, "else")) node->no = parse_block();
        if (strcmp(closer, is_loop ? "/each" : "/if")) abort();
        return node;
    }
    char *filter = strchr(tag, '|');
    if (filter) *filter++ = 0;
    Node *node = new_node(FIELD, tag);
    if (!filter) node->filter = PLAIN;
    else if (!strcmp(filter, "upper")) node->filter = UPPER;
    else if (!strcmp(filter, "escape")) node->filter = ESCAPE;
    else if (!strcmp(filter, "money")) node->filter = MONEY;
    else abort();
    return node;
}

static Node *parse_block(void) {
    for (Node *first = NULL, **end = &first;; end = &(*end)->next) {
        char *open = strstr(cursor, "{{");
        if (open != cursor) {
            *end = new_node(LITERAL, NULL);
            (*end)->text = cursor;
            (*end)->length = open ? (size_t)(open - cursor) : strlen(cursor);
            end = &(*end)->next;
        }
        if (!open) return closer = "", first;
        char *close = strstr(open, "}}"), *tag = open + 2;
        if (!close) abort();
        *close = 0;
        cursor = close + 2;
        if (*tag == '/' || !strcmp(tag, "else")) return closer = tag, first;
        *end = parse_tag(tag);
    }
}

static const Value *field_of(const Value *value, const char *name) {
    if (!strcmp(name, "this")) return value;
    if (value->kind != RECORD) return NULL;
    for (const Value *field = value->items; field < value->items + value->count; field++)
        if (*field->key == *name && !strcmp(field->key, name)) return field;
    return NULL;
}

static const Value *look_up(char *const *path, const Scope *scope) {
    const Value *value = NULL;
    for (; scope && !value; scope = scope->outer) value = field_of(scope->value, *path);
    while (value && *++path) value = field_of(value, *path);
    return value ? value : &missing;
}

static bool is_true(const Value *value) {
    return value->kind == TEXT ? *value->text : value->kind == NUMBER ? value->number : value->count;
}

static void format(const Value *value, int filter) {
    char buffer[256], *end = buffer;
    if (value->kind == NUMBER && filter == MONEY) {
        end = put_number(end, value->number / 100);
        *end++ = '.', *end++ = '0' + value->number / 10 % 10, *end++ = '0' + value->number % 10;
    } else if (value->kind == NUMBER) end = put_number(end, value->number);
    else if (value->kind == TEXT)
        for (const char *c = value->text; *c; c++) {
            if (filter == UPPER && *c >= 'a' && *c <= 'z') *end++ = *c - 32;
            else if (filter == ESCAPE && *c == '&') end = stpcpy(end, "&amp;");
            else if (filter == ESCAPE && *c == '<') end = stpcpy(end, "&lt;");
            else if (filter == ESCAPE && *c == '>') end = stpcpy(end, "&gt;");
            else *end++ = *c;
        }
    append(&page, buffer, end - buffer);
}

static void render(const Node *node, const Scope *scope) {
    for (; node; node = node->next) {
        if (node->kind == LITERAL) { append(&page, node->text, node->length); continue; }
        const Value *value = look_up(node->path, scope);
        if (node->kind == FIELD) format(value, node->filter);
        else if (node->kind == IF) render(is_true(value) ? node->yes : node->no, scope);
        else if (value->kind == ITEMS)
            for (int i = 0; i < value->count; i++) render(node->yes, &(Scope){&value->items[i], scope});
    }
}

static Value number(const char *key, int value) { return (Value){key, NUMBER, .number = value}; }
static Value random_text(const char *key, const char *const *choices, int count) {
    return (Value){key, TEXT, .text = choices[below(&generator, count)]};
}

static Value random_invoice(int serial) {
    static Value invoice[4], customer[3], lines[8], fields[8][4], tags[8][2];
    int line_count = 1 + below(&generator, 8), total = 0;
    for (int i = 0; i < line_count; i++) {
        int count = 1 + below(&generator, 12), price = 50 + below(&generator, 20000), tag_count = below(&generator, 3);
        total += count * price;
        for (int j = 0; j < tag_count; j++) tags[i][j] = random_text(NULL, TAGS, 4);
        fields[i][0] = random_text("title", GOODS, 6);
        fields[i][1] = number("count", count);
        fields[i][2] = number("price", price);
        fields[i][3] = (Value){"tags", ITEMS, tag_count, .items = tags[i]};
        lines[i] = (Value){NULL, RECORD, 4, .items = fields[i]};
    }
    customer[0] = random_text("name", NAMES, 4);
    customer[1] = random_text("city", CITIES, 4);
    customer[2] = number("member", below(&generator, 2));
    invoice[0] = number("number", serial);
    invoice[1] = (Value){"customer", RECORD, 3, .items = customer};
    invoice[2] = (Value){"lines", ITEMS, line_count, .items = lines};
    invoice[3] = number("total", total);
    return (Value){NULL, RECORD, 4, .items = invoice};
}

int main(void) {
    const Node *nodes = parse_block();
    Value fields[] = {{"shop", TEXT, .text = "The Corner Ironmonger"}, {"currency", TEXT, .text = "EUR"}};
    Scope settings = {&(Value){NULL, RECORD, 2, .items = fields}, NULL};
    i64 checksum = 0;
    for (int serial = 0, size = read_size(); serial < size; serial++) {
        Value invoice = random_invoice(serial);
        page.length = 0;
        render(nodes, &(Scope){&invoice, &settings});
        int sum = 0;
        for (size_t i = 0; i < page.length; i++) sum += page.bytes[i];
        checksum = (checksum * 31 + (i64)sum * page.length) % 1000000007;
    }
    print_int(checksum);
}
