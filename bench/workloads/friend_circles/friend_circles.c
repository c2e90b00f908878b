#include "../../support/support.h"

enum { MEMBERS = 2000, CLUB = 40, BITS = 12, SLOTS = 1 << BITS };
// Both tables use open addressing, and no account is 0.
typedef struct { int account, label, count, capacity, *friends; } Member;
typedef struct { int key, count; } Tally;

static Member table[SLOTS], *members[MEMBERS];
static Tally tallies[SLOTS], *used[MEMBERS];
static int used_count;

static uint32_t slot_of(int key) { return key * 2654435761u >> (32 - BITS); }

static Member *find_member(int account) {
    uint32_t slot = slot_of(account);
    while (table[slot].account && table[slot].account != account) slot = (slot + 1) % SLOTS;
    return &table[slot];
}

static Tally *find_tally(int key) {
    uint32_t slot = slot_of(key);
    while (tallies[slot].key && tallies[slot].key != key) slot = (slot + 1) % SLOTS;
    return &tallies[slot];
}

static void count_key(int key) {
    Tally *tally = find_tally(key);
    if (!tally->key) tally->key = key, used[used_count++] = tally;
    tally->count++;
}

// Empties the tallies, and gives 0 if none had a count.
static int take_most_common(void) {
    Tally best = {0, 0};
    while (used_count) {
        Tally *tally = used[--used_count];
        if (tally->count > best.count || (tally->count == best.count && tally->key < best.key)) best = *tally;
        *tally = (Tally){0, 0};
    }
    return best.key;
}

static void add_friend(Member *member, int account) {
    if (member->count == member->capacity) {
        member->capacity = member->capacity ? 2 * member->capacity : 8;
        member->friends = realloc(member->friends, member->capacity * sizeof(int));
    }
    member->friends[member->count++] = account;
}

static void connect(Member *a, Member *b) {
    if (a == b) return;
    for (int i = 0; i < a->count; i++)
        if (a->friends[i] == b->account) return;
    add_friend(a, b->account);
    add_friend(b, a->account);
}

static void find_communities(void) {
    bool changed = true;
    for (int pass = 0; pass < 12 && changed; pass++) {
        changed = false;
        for (int m = 0; m < MEMBERS; m++) {
            Member *member = members[m];
            for (int i = 0; i < member->count; i++) count_key(find_member(member->friends[i])->label);
            int winner = take_most_common();
            if (winner && winner != member->label) member->label = winner, changed = true;
        }
    }
}

static int suggestion(const Member *member) {
    for (int i = 0; i < member->count; i++) {
        const Member *friend = find_member(member->friends[i]);
        for (int j = 0; j < friend->count; j++) count_key(friend->friends[j]);
    }
    find_tally(member->account)->count = 0;
    for (int i = 0; i < member->count; i++) find_tally(member->friends[i])->count = 0;
    return take_most_common();
}

static void random_network(Random *random) {
    for (int count = 0; count < MEMBERS;) {
        int account = 1000000 + below(random, 8999993);
        Member *member = find_member(account);
        if (member->account) continue;
        member->account = member->label = account;
        members[count++] = member;
    }
    for (int i = 0; i < MEMBERS * 6; i++) {
        int a = below(random, MEMBERS);
        int b = below(random, 5) == 0 ? below(random, MEMBERS) : a / CLUB * CLUB + below(random, CLUB);
        connect(members[a], members[b]);
    }
}

int main(void) {
    Random random = NEW_RANDOM;
    i64 checksum = 0;
    for (int networks = read_size(); networks > 0; networks--) {
        random_network(&random);
        find_communities();
        for (int m = 0; m < MEMBERS; m++) count_key(members[m]->label);
        checksum += used_count;
        take_most_common();
        for (int m = 0; m < MEMBERS; m++) {
            int other = suggestion(members[m]);
            if (other && find_member(other)->label == members[m]->label)
                checksum = (checksum * 31 + other) % 1000000007;
            else checksum++;
        }
        for (int m = 0; m < MEMBERS; m++) members[m]->account = members[m]->count = 0;
    }
    print_int(checksum);
}
