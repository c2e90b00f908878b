#include "../../support/text.h"

enum { TARGETS = 1500, WORKERS = 6, EDITS = 20, SLOTS = 4096, MOST_INPUTS = 11 };
static const char *const FOLDERS[] = {"core", "net", "ui", "store", "tools"};

typedef struct Edge { int user; struct Edge *next; } Edge;
enum { SOURCE, COMPILE, LINK };
// The name points into the makefile.
typedef struct { const char *name; uint8_t action, inputs; uint16_t lines; Edge *users; } Target;
typedef struct { int rank, target; } Job;
typedef struct { int count; Job jobs[TARGETS]; } Heap;

static Target targets[TARGETS], *by_name[SLOTS];
static Edge edges[TARGETS * MOST_INPUTS];
static int target_count, edge_count, stale_count, chains[TARGETS];
static uint8_t waiting[TARGETS];

static bool precedes(Job a, Job b) { return a.rank != b.rank ? a.rank < b.rank : a.target < b.target; }

static void push(Heap *heap, Job job) {
    int at = heap->count++;
    for (; at > 0 && precedes(job, heap->jobs[(at - 1) / 2]); at = (at - 1) / 2)
        heap->jobs[at] = heap->jobs[(at - 1) / 2];
    heap->jobs[at] = job;
}

static Job pop(Heap *heap) {
    Job *jobs = heap->jobs, top = jobs[0], last = jobs[--heap->count];
    int at = 0;
    for (int child; (child = 2 * at + 1) < heap->count; at = child) {
        if (child + 1 < heap->count && precedes(jobs[child + 1], jobs[child])) child++;
        if (!precedes(jobs[child], last)) break;
        jobs[at] = jobs[child];
    }
    jobs[at] = last;
    return top;
}

static int duration(const Target *target) {
    return target->action == SOURCE ? 1 : target->action == COMPILE ? 5 + target->lines / 20 : 10 + 3 * target->inputs;
}

static Target **slot_of(const char *name, size_t length) {
    uint32_t at = hash_text(name, length) % SLOTS;
    while (by_name[at] && strcmp(by_name[at]->name, name)) at = (at + 1) % SLOTS;
    return &by_name[at];
}

static Target *read_target(char **at, char closer) {
    char *name = *at, *end = name;
    while (*end != closer) end++;
    *end = 0;
    *at = end + 1;
    Target **slot = slot_of(name, end - name);
    if (!*slot) *(*slot = &targets[target_count++]) = (Target){name};
    return *slot;
}

// Gives the start of the next line.
static char *read_rule(char *at) {
    Target *target = read_target(&at, ':');
    for (at++; *at != '|'; target->inputs++) {
        Target *input = read_target(&at, ' ');
        edges[edge_count] = (Edge){target - targets, input->users};
        input->users = &edges[edge_count++];
    }
    if (!strncmp(at, "| compile ", 10)) target->action = COMPILE, target->lines = atoi(at + 10);
    else if (!strncmp(at, "| link", 6)) target->action = LINK;
    else abort();
    return strchr(at, '\n') + 1;
}

static int chain(int id) {
    if (chains[id]) return chains[id];
    int longest = 0;
    for (const Edge *edge = targets[id].users; edge; edge = edge->next) {
        int length = chain(edge->user);
        if (length > longest) longest = length;
        waiting[edge->user]++;
    }
    stale_count++;
    return chains[id] = longest + duration(&targets[id]);
}

static char *rebuild(char *end, const Target *edited) {
    static Heap ready, running;
    if (!edited) return stpcpy(end, "nothing to do");
    memset(chains, 0, sizeof chains);
    stale_count = 0;
    Job done = {0, edited - targets};
    chain(done.target);
    push(&ready, done);
    while (ready.count || running.count) {
        while (running.count < WORKERS && ready.count) {
            int id = pop(&ready).target;
            push(&running, (Job){done.rank + duration(&targets[id]), id});
        }
        done = pop(&running);
        for (const Edge *edge = targets[done.target].users; edge; edge = edge->next)
            if (--waiting[edge->user] == 0) push(&ready, (Job){-chains[edge->user], edge->user});
    }
    end = put_number(stpcpy(put_number(end, stale_count), " built in "), done.rank);
    return stpcpy(stpcpy(end, ", ending with "), targets[done.target].name);
}

static char *put_name(char *end, int number) {
    return put_number(stpcpy(stpcpy(end, FOLDERS[number % 5]), "/part"), number);
}

static char *put_makefile(char *end, Random *random) {
    for (int number = 100; number < TARGETS; number++) {
        bool links = below(random, 9) == 0;
        end = stpcpy(put_name(end, number), ":");
        for (int inputs = 1 + below(random, links ? MOST_INPUTS : 3); inputs > 0; inputs--)
            end = put_name(stpcpy(end, " "), number - 1 - below(random, 99));
        end = links ? stpcpy(end, " | link") : put_number(stpcpy(end, " | compile "), below(random, 2001));
        *end++ = '\n';
    }
    return end;
}

int main(void) {
    static char makefile[TARGETS * 200];
    Random random = NEW_RANDOM;
    i64 checksum = 0;
    for (int projects = read_size(); projects > 0; projects--) {
        memset(by_name, 0, sizeof by_name);
        target_count = edge_count = 0;
        for (char *at = makefile, *end = put_makefile(makefile, &random); at < end;) at = read_rule(at);
        for (int edit = 0; edit < EDITS; edit++) {
            char name[16], report[80], *end = put_name(name, below(&random, TARGETS));
            *end = 0;
            checksum = add_text(checksum, report, rebuild(report, *slot_of(name, end - name)) - report);
        }
    }
    print_int(checksum);
}
