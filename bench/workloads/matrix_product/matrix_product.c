#include "../../support/support.h"

static int **new_matrix(int n) {
    int **rows = malloc(n * sizeof *rows);
    for (int i = 0; i < n; i++) rows[i] = calloc(n, sizeof(int));
    return rows;
}

static void free_matrix(int **rows, int n) {
    for (int i = 0; i < n; i++) free(rows[i]);
    free(rows);
}

static int **random_matrix(int n, Random *random) {
    int **rows = new_matrix(n);
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) rows[i][j] = below(random, 200) - 100;
    return rows;
}

static int **multiply(int **a, int **b, int n) {
    int **product = new_matrix(n);
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) {
            int sum = 0;
            for (int k = 0; k < n; k++) sum += a[i][k] * b[k][j];
            product[i][j] = sum;
        }
    }
    return product;
}

int main(void) {
    int n = read_size();
    i64 checksum = 0;
    Random random = NEW_RANDOM;
    for (int round = 0; round < 20; round++) {
        int **a = random_matrix(n, &random), **b = random_matrix(n, &random), **product = multiply(a, b, n);
        for (int i = 0; i < n; i++)
            for (int j = 0; j < n; j++) checksum += (i64)product[i][j] * (i + 2 * j);
        free_matrix(a, n);
        free_matrix(b, n);
        free_matrix(product, n);
    }
    print_int(checksum);
}
