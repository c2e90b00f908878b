#include "../../support/text.h"

enum { KEY_COUNT = 11, WORD_COUNT = 7, MOST_VALUES = 8192 };
static const char *const KEYS[KEY_COUNT] = {"id",    "name",    "tags",  "owner",   "price", "active",
                                            "items", "address", "notes", "created", "parent"};
static const char *const WORDS[WORD_COUNT] = {"red",     "widget",      "north gate", "say \\\"hi\\\"",
                                              "pending", "two\\nlines", "London"};
static const char *const KEYWORDS[] = {"null", "true", "false"};

typedef enum { NOTHING, FLAG, NUMBER, TEXT, ITEMS, FIELDS } Kind;
// Keys and texts point into the source, where they are unescaped in place.
typedef struct Value {
    Kind kind;
    const char *key;
    struct Value *next;
    union { int number; const char *text; struct Value *first; };
} Value;
typedef struct { char *at; Value *unused; } Reader;

static char peek(Reader *reader) {
    while (*reader->at == ' ') reader->at++;
    return *reader->at;
}

static bool accept(Reader *reader, char wanted) { return peek(reader) == wanted && reader->at++; }

static void expect(Reader *reader, const char *word) {
    peek(reader);
    while (*word)
        if (*reader->at++ != *word++) abort();
}

static const char *read_text(Reader *reader) {
    expect(reader, "\"");
    char *text = reader->at, *from = text, *to = text;
    for (char letter; (letter = *from++) != '"'; *to++ = letter) {
        if (!letter) abort();
        if (letter == '\\' && (letter = *from++) == 'n') letter = '\n';
    }
    *to = 0;
    reader->at = from;
    return text;
}

static Value *read_value(Reader *reader);

static void read_members(Reader *reader, Value *parent, char closer) {
    reader->at++;
    for (Value **link = &parent->first; !accept(reader, closer); link = &(*link)->next) {
        if (parent->first) expect(reader, ",");
        const char *key = NULL;
        if (parent->kind == FIELDS) {
            key = read_text(reader);
            expect(reader, ":");
        }
        *link = read_value(reader);
        (*link)->key = key;
    }
}

static Value *read_value(Reader *reader) {
    Value *value = reader->unused++;
    switch (peek(reader)) {
    case '[': *value = (Value){ITEMS}, read_members(reader, value, ']'); break;
    case '{': *value = (Value){FIELDS}, read_members(reader, value, '}'); break;
    case '"': *value = (Value){TEXT, .text = read_text(reader)}; break;
    case 't': *value = (Value){FLAG, .number = 1}, expect(reader, "true"); break;
    case 'f': *value = (Value){FLAG}, expect(reader, "false"); break;
    case 'n': *value = (Value){NOTHING}, expect(reader, "null"); break;
    default:
        *value = (Value){NUMBER};
        if (*reader->at < '0' || *reader->at > '9') abort();
        while (*reader->at >= '0' && *reader->at <= '9') value->number = value->number * 10 + *reader->at++ - '0';
    }
    return value;
}

static char *put_line_break(char *end, int depth) {
    *end++ = '\n';
    while (depth--) *end++ = ' ', *end++ = ' ';
    return end;
}

// Leaves the last line open.
static char *put_yaml(char *end, const Value *value, int depth) {
    switch (value->kind) {
    case NOTHING: return stpcpy(end, " ~");
    case FLAG: return stpcpy(end, value->number ? " yes" : " no");
    case NUMBER: return put_number(stpcpy(end, " "), value->number);
    case TEXT:
        if (!strchr(value->text, '\n')) return stpcpy(stpcpy(end, " "), value->text);
        end = put_line_break(stpcpy(end, " |-"), depth);
        for (const char *letter = value->text; *letter; letter++) {
            if (*letter == '\n') end = put_line_break(end, depth);
            else *end++ = *letter;
        }
        return end;
    default:
        if (!value->first) return stpcpy(end, " []");
        for (const Value *member = value->first; member; member = member->next) {
            end = put_line_break(end, depth);
            end = member->key ? stpcpy(stpcpy(end, member->key), ":") : stpcpy(end, "-");
            end = put_yaml(end, member, depth + 1);
        }
        return end;
    }
}

static char *put_json(char *end, Random *random, int depth);

static char *put_object(char *end, Random *random, int depth) {
    int first = below(random, KEY_COUNT), count = 2 + below(random, 7);
    *end++ = '{';
    for (int i = 0; i < count; i++) {
        if (i) end = stpcpy(end, ", ");
        end = stpcpy(stpcpy(stpcpy(end, "\""), KEYS[(first + i) % KEY_COUNT]), "\": ");
        end = put_json(end, random, depth - 1);
    }
    return stpcpy(end, "}");
}

static char *put_json(char *end, Random *random, int depth) {
    int kind = below(random, depth ? 11 : 7);
    if (kind == 0) return stpcpy(end, KEYWORDS[below(random, 3)]);
    if (kind < 4) return put_number(end, below(random, 99999));
    if (kind < 7) return stpcpy(stpcpy(stpcpy(end, "\""), WORDS[below(random, WORD_COUNT)]), "\"");
    if (kind < 9) return put_object(end, random, depth);
    *end++ = '[';
    for (int i = 0, count = below(random, 7); i < count; i++) {
        if (i) end = stpcpy(end, ", ");
        end = put_json(end, random, depth - 1);
    }
    return stpcpy(end, "]");
}

int main(void) {
    static char source[MOST_VALUES * 32], yaml[MOST_VALUES * 48];
    static Value values[MOST_VALUES];
    Random random = NEW_RANDOM;
    i64 checksum = 0;
    for (int documents = read_size(); documents > 0; documents--) {
        put_object(source, &random, 4);
        char *end = stpcpy(put_yaml(yaml, read_value(&(Reader){source, values}), 0), "\n");
        for (const char *letter = yaml; letter < end; letter++) checksum += *letter;
        checksum = checksum * 31 % 1000000007;
    }
    print_int(checksum);
}
