#include "../../support/support.h"

static int min(int a, int b) { return a < b ? a : b; }

static char *random_strand(int length, Random *random) {
    char *strand = calloc(length + 1, 1);
    for (int i = 0; i < length; i++) strand[i] = "ACGT"[below(random, 4)];
    return strand;
}

static int distance(const char *a, const char *b) {
    int rows = strlen(a), columns = strlen(b);
    int **table = malloc((rows + 1) * sizeof *table);
    for (int i = 0; i <= rows; i++) table[i] = calloc(columns + 1, sizeof(int));
    for (int j = 0; j <= columns; j++) table[0][j] = j;
    for (int i = 1; i <= rows; i++) {
        table[i][0] = i;
        for (int j = 1; j <= columns; j++) {
            int replaced = table[i - 1][j - 1] + (a[i - 1] != b[j - 1]);
            table[i][j] = min(min(replaced, table[i - 1][j] + 1), table[i][j - 1] + 1);
        }
    }
    int result = table[rows][columns];
    for (int i = 0; i <= rows; i++) free(table[i]);
    free(table);
    return result;
}

int main(void) {
    int length = read_size();
    i64 checksum = 0;
    Random random = NEW_RANDOM;
    for (int round = 0; round < 100; round++) {
        char *a = random_strand(length, &random), *b = random_strand(length, &random);
        checksum += distance(a, b);
        free(a);
        free(b);
    }
    print_int(checksum);
}
