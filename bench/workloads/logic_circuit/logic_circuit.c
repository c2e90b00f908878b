#include "../../support/text.h"

enum { BITS = 12, MOST = 1024, SLOTS = 2048, TIMES = 8 };
enum { AND, OR, XOR, NAND };
static const char *const KINDS[] = {"and", "or", "xor", "nand"};
static const uint8_t DELAYS[] = {3, 4, 5, 2};

typedef struct { char text[8]; } Name;
typedef struct { uint16_t left, right, output; uint8_t kind; bool heading; } Gate;
typedef struct { const char *name; Gate **readers; int flips; uint16_t reader_count; bool level; } Wire;
typedef struct { uint16_t wire; bool level; } Change;
typedef struct { int count; Change changes[2 * MOST]; } Moment;

static Wire wires[MOST], *by_name[SLOTS];
static Gate gates[MOST];
// By time modulo TIMES, which is more than any delay.
static Moment agenda[TIMES];
static uint32_t wire_count, gate_count, waiting, now;

static Name numbered(char prefix, int number) {
    Name name = {{prefix}};
    put_number(name.text + 1, number);
    return name;
}

static int wire_named(const char *name) {
    uint32_t slot = hash_text(name, strlen(name)) % SLOTS;
    while (by_name[slot] && strcmp(by_name[slot]->name, name)) slot = (slot + 1) % SLOTS;
    if (!by_name[slot]) (by_name[slot] = &wires[wire_count++])->name = name;
    return by_name[slot] - wires;
}

static void schedule(int delay, int wire, bool level) {
    Moment *moment = &agenda[(now + delay) % TIMES];
    moment->changes[moment->count++] = (Change){wire, level};
    waiting++;
}

static bool apply(int kind, bool a, bool b) {
    switch (kind) {
    case AND: return a && b;
    case OR: return a || b;
    case XOR: return a != b;
    default: return !(a && b);
    }
}

static void update(Gate *gate) {
    bool level = apply(gate->kind, wires[gate->left].level, wires[gate->right].level);
    if (level != gate->heading) schedule(DELAYS[gate->kind], gate->output, gate->heading = level);
}

static void add_reader(Wire *wire, Gate *gate) {
    wire->readers = realloc(wire->readers, (wire->reader_count + 1) * sizeof *wire->readers);
    wire->readers[wire->reader_count++] = gate;
}

static void read_netlist(char *netlist) {
    for (char *output = strtok(netlist, " "); output; output = strtok(NULL, " ")) {
        char *left = strtok(NULL, "= "), *kind = strtok(NULL, " "), *right = strtok(NULL, "\n");
        Gate *gate = &gates[gate_count++];
        while (strcmp(kind, KINDS[gate->kind]))
            if (++gate->kind > NAND) abort();
        gate->output = wire_named(output);
        add_reader(&wires[gate->left = wire_named(left)], gate);
        add_reader(&wires[gate->right = wire_named(right)], gate);
    }
    for (Gate *gate = gates; gate < gates + gate_count; gate++) update(gate);
}

static int settle(void) {
    uint32_t start = now;
    while (waiting) {
        Moment *moment = &agenda[++now % TIMES];
        const Change *end = moment->changes + moment->count;
        for (const Change *change = moment->changes; change < end; change++) {
            wires[change->wire].level = change->level;
            wires[change->wire].flips++;
        }
        for (const Change *change = moment->changes; change < end; change++) {
            const Wire *wire = &wires[change->wire];
            for (int i = 0; i < wire->reader_count; i++) update(wire->readers[i]);
        }
        waiting -= moment->count;
        moment->count = 0;
    }
    return now - start;
}

static void set_bus(char prefix, int value) {
    for (int bit = 0; bit < BITS; bit++) {
        int wire = wire_named(numbered(prefix, bit).text);
        bool level = value >> bit & 1;
        if (level != wires[wire].level) schedule(1, wire, level);
    }
}

static int read_bus(char prefix, int width) {
    int value = 0;
    for (int bit = 0; bit < width; bit++) value |= wires[wire_named(numbered(prefix, bit).text)].level << bit;
    return value;
}

static int compare_wires(const void *left, const void *right) {
    const Wire *a = *(Wire *const *)left, *b = *(Wire *const *)right;
    return a->flips == b->flips ? a - b : b->flips - a->flips;
}

static char netlist[32 * MOST], *netlist_end = netlist;
static int line_count;

static Name add_line(Name output, Name left, const char *kind, Name right) {
    const char *parts[] = {output.text, " = ", left.text, " ", kind, " ", right.text, "\n"};
    for (int i = 0; i < 8; i++) netlist_end = stpcpy(netlist_end, parts[i]);
    return output;
}

static Name add_gate(Name left, const char *kind, Name right) {
    return add_line(numbered('n', line_count++), left, kind, right);
}

static void design_multiplier(void) {
    Name zero = {"zero"}, sums[2 * BITS];
    for (int bit = 0; bit < 2 * BITS; bit++) sums[bit] = zero;
    for (int row = 0; row < BITS; row++) {
        Name carry = zero;
        for (int column = 0; column < BITS; column++) {
            Name *sum = &sums[row + column], term = add_gate(numbered('a', column), "and", numbered('b', row));
            Name half = add_gate(term, "xor", *sum), made = add_gate(term, "nand", *sum);
            Name passed = add_gate(half, "nand", carry);
            *sum = add_gate(half, "xor", carry);
            carry = add_gate(made, "nand", passed);
        }
        sums[row + BITS] = carry;
    }
    for (int bit = 0; bit < 2 * BITS; bit++) add_line(numbered('p', bit), sums[bit], "or", zero);
}

int main(void) {
    Random random = NEW_RANDOM;
    design_multiplier();
    read_netlist(netlist);
    settle();
    i64 checksum = 0;
    char line[32];
    for (int products = read_size(); products > 0; products--) {
        int a = below(&random, 4093), b = below(&random, 4093);
        set_bus('a', a);
        set_bus('b', b);
        int time = settle(), product = read_bus('p', 2 * BITS);
        if (product != a * b) abort();
        checksum = add_text(checksum, line, put_number(stpcpy(put_number(line, product), " after "), time) - line);
    }
    Wire *ranked[MOST];
    for (uint32_t i = 0; i < wire_count; i++) ranked[i] = &wires[i];
    qsort(ranked, wire_count, sizeof *ranked, compare_wires);
    for (int i = 0; i < 10; i++) {
        char *end = put_number(stpcpy(stpcpy(line, ranked[i]->name), ": "), ranked[i]->flips);
        checksum = add_text(checksum, line, end - line);
    }
    print_int(checksum);
}
