#include "../../support/support.h"

typedef enum { NUMBER, VARIABLE, ADD, MULTIPLY, DIVIDE, REMAINDER, LESS } ExprKind;
typedef struct Expr { ExprKind kind; i64 value; struct Expr *left, *right; } Expr;

typedef enum { ASSIGN, IF, WHILE, BLOCK } StatementKind;
typedef struct Statement { StatementKind kind; int slot; Expr *expr; int count; struct Statement *children[]; } Statement;

static i64 evaluate(const Expr *expr, const i64 *slots) {
    switch (expr->kind) {
    case NUMBER: return expr->value;
    case VARIABLE: return slots[expr->value];
    case ADD: return evaluate(expr->left, slots) + evaluate(expr->right, slots);
    case MULTIPLY: return evaluate(expr->left, slots) * evaluate(expr->right, slots);
    case DIVIDE: return evaluate(expr->left, slots) / evaluate(expr->right, slots);
    case REMAINDER: return evaluate(expr->left, slots) % evaluate(expr->right, slots);
    case LESS: return evaluate(expr->left, slots) < evaluate(expr->right, slots);
    }
}

static void execute(const Statement *statement, i64 *slots) {
    switch (statement->kind) {
    case ASSIGN: slots[statement->slot] = evaluate(statement->expr, slots); break;
    case IF: execute(statement->children[evaluate(statement->expr, slots) ? 0 : 1], slots); break;
    case WHILE:
        while (evaluate(statement->expr, slots)) execute(statement->children[0], slots);
        break;
    case BLOCK:
        for (int i = 0; i < statement->count; i++) execute(statement->children[i], slots);
        break;
    }
}

static Expr *new_expr(Expr fields) {
    Expr *expr = malloc(sizeof *expr);
    *expr = fields;
    return expr;
}

static Expr *number(i64 value) { return new_expr((Expr){NUMBER, value}); }
static Expr *variable(int slot) { return new_expr((Expr){VARIABLE, slot}); }
static Expr *binary(ExprKind kind, Expr *left, Expr *right) { return new_expr((Expr){kind, 0, left, right}); }

static Statement *compound(StatementKind kind, Expr *expr, int count, Statement **children) {
    Statement *statement = malloc(sizeof *statement + count * sizeof *children);
    *statement = (Statement){kind, 0, expr, count};
    for (int i = 0; i < count; i++) statement->children[i] = children[i];
    return statement;
}

static Statement *assign(int slot, Expr *value) {
    Statement *statement = compound(ASSIGN, value, 0, NULL);
    statement->slot = slot;
    return statement;
}

static void free_expr(Expr *expr) {
    if (!expr) return;
    free_expr(expr->left);
    free_expr(expr->right);
    free(expr);
}

static void free_statement(Statement *statement) {
    free_expr(statement->expr);
    for (int i = 0; i < statement->count; i++) free_statement(statement->children[i]);
    free(statement);
}

enum { START, N, STEPS };

static Statement *increment(int slot) { return assign(slot, binary(ADD, variable(slot), number(1))); }

static Statement *collatz(i64 limit) {
    Statement *odd = assign(N, binary(ADD, binary(MULTIPLY, variable(N), number(3)), number(1)));
    Statement *even = assign(N, binary(DIVIDE, variable(N), number(2)));
    Statement *step = compound(IF, binary(REMAINDER, variable(N), number(2)), 2, (Statement *[]){odd, even});
    Statement *counted = compound(BLOCK, NULL, 2, (Statement *[]){step, increment(STEPS)});
    Statement *descend = compound(WHILE, binary(LESS, number(1), variable(N)), 1, &counted);
    Statement *body = compound(BLOCK, NULL, 3, (Statement *[]){assign(N, variable(START)), descend, increment(START)});
    return compound(WHILE, binary(LESS, variable(START), number(limit)), 1, &body);
}

int main(void) {
    i64 slots[3] = {0};
    Statement *program = collatz(read_size());
    execute(program, slots);
    print_int(slots[STEPS]);
    free_statement(program);
}
