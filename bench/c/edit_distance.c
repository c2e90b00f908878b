#include "support.h"

static i64 min(i64 a, i64 b) { return a < b ? a : b; }

static char *random_strand(i64 length, Random *random) {
    char *strand = calloc(length + 1, 1);
    for (i64 i = 0; i < length; i++) strand[i] = "ACGT"[below(random, 4)];
    return strand;
}

static i64 distance(const char *a, const char *b) {
    i64 rows = strlen(a), columns = strlen(b);
    i64 **table = malloc((rows + 1) * sizeof *table);
    for (i64 i = 0; i <= rows; i++) table[i] = calloc(columns + 1, sizeof(i64));
    for (i64 j = 0; j <= columns; j++) table[0][j] = j;
    for (i64 i = 1; i <= rows; i++) {
        table[i][0] = i;
        for (i64 j = 1; j <= columns; j++) {
            i64 replaced = table[i - 1][j - 1] + (a[i - 1] != b[j - 1]);
            table[i][j] = min(min(replaced, table[i - 1][j] + 1), table[i][j - 1] + 1);
        }
    }
    i64 result = table[rows][columns];
    for (i64 i = 0; i <= rows; i++) free(table[i]);
    free(table);
    return result;
}

int main(void) {
    i64 length = read_size(), checksum = 0;
    Random random = NEW_RANDOM;
    for (i64 round = 0; round < 100; round++) {
        char *a = random_strand(length, &random), *b = random_strand(length, &random);
        checksum += distance(a, b);
        free(a);
        free(b);
    }
    print_int(checksum);
}
