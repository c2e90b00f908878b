#include "support.h"

static i64 **new_matrix(i64 n) {
    i64 **rows = malloc(n * sizeof *rows);
    for (i64 i = 0; i < n; i++) rows[i] = calloc(n, sizeof(i64));
    return rows;
}

static void free_matrix(i64 **rows, i64 n) {
    for (i64 i = 0; i < n; i++) free(rows[i]);
    free(rows);
}

static i64 **random_matrix(i64 n, Random *random) {
    i64 **rows = new_matrix(n);
    for (i64 i = 0; i < n; i++)
        for (i64 j = 0; j < n; j++) rows[i][j] = below(random, 200) - 100;
    return rows;
}

static i64 **multiply(i64 **a, i64 **b, i64 n) {
    i64 **product = new_matrix(n);
    for (i64 i = 0; i < n; i++) {
        for (i64 j = 0; j < n; j++) {
            i64 sum = 0;
            for (i64 k = 0; k < n; k++) sum += a[i][k] * b[k][j];
            product[i][j] = sum;
        }
    }
    return product;
}

int main(void) {
    i64 n = read_size(), checksum = 0;
    Random random = NEW_RANDOM;
    for (i64 round = 0; round < 20; round++) {
        i64 **a = random_matrix(n, &random), **b = random_matrix(n, &random), **product = multiply(a, b, n);
        for (i64 i = 0; i < n; i++)
            for (i64 j = 0; j < n; j++) checksum += product[i][j] * (i + 2 * j);
        free_matrix(a, n);
        free_matrix(b, n);
        free_matrix(product, n);
    }
    print_int(checksum);
}
