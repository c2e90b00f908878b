import { printInt, readSize } from "../../support/support";

const NUMBER = 0;
const VARIABLE = 1;
const ADD = 2;
const MULTIPLY = 3;
const DIVIDE = 4;
const REMAINDER = 5;
const LESS = 6;

class Expr {
  kind: i32;
  value: i32;
  left: Expr | null;
  right: Expr | null;

  constructor(kind: i32, value: i32, left: Expr | null, right: Expr | null) {
    this.kind = kind;
    this.value = value;
    this.left = left;
    this.right = right;
  }
}

const ASSIGN = 0;
const IF = 1;
const WHILE = 2;
const BLOCK = 3;

class Statement {
  kind: i32;
  slot: i32;
  expr: Expr | null;
  children: StaticArray<Statement>;

  constructor(kind: i32, slot: i32, expr: Expr | null, children: StaticArray<Statement>) {
    this.kind = kind;
    this.slot = slot;
    this.expr = expr;
    this.children = children;
  }
}

function evaluate(expr: Expr | null, slots: StaticArray<i64>): i64 {
  if (expr === null) return 0;
  switch (expr.kind) {
    case NUMBER:
      return expr.value;
    case VARIABLE:
      return slots[expr.value];
    case ADD:
      return evaluate(expr.left, slots) + evaluate(expr.right, slots);
    case MULTIPLY:
      return evaluate(expr.left, slots) * evaluate(expr.right, slots);
    case DIVIDE:
      return evaluate(expr.left, slots) / evaluate(expr.right, slots);
    case REMAINDER:
      return evaluate(expr.left, slots) % evaluate(expr.right, slots);
    default:
      return evaluate(expr.left, slots) < evaluate(expr.right, slots) ? 1 : 0;
  }
}

function execute(statement: Statement, slots: StaticArray<i64>): void {
  const children = statement.children;
  switch (statement.kind) {
    case ASSIGN:
      slots[statement.slot] = evaluate(statement.expr, slots);
      break;
    case IF:
      execute(children[evaluate(statement.expr, slots) !== 0 ? 0 : 1], slots);
      break;
    case WHILE:
      while (evaluate(statement.expr, slots) !== 0) execute(children[0], slots);
      break;
    default:
      for (let i = 0; i < children.length; i++) execute(children[i], slots);
  }
}

function number(value: i32): Expr {
  return new Expr(NUMBER, value, null, null);
}

function variable(slot: i32): Expr {
  return new Expr(VARIABLE, slot, null, null);
}

function binary(kind: i32, left: Expr, right: Expr): Expr {
  return new Expr(kind, 0, left, right);
}

function assign(slot: i32, value: Expr): Statement {
  return new Statement(ASSIGN, slot, value, []);
}

function loop(condition: Expr, body: StaticArray<Statement>): Statement {
  return new Statement(WHILE, 0, condition, [new Statement(BLOCK, 0, null, body)]);
}

const START = 0;
const N = 1;
const STEPS = 2;

function increment(slot: i32): Statement {
  return assign(slot, binary(ADD, variable(slot), number(1)));
}

function collatz(limit: i32): Statement {
  const step = new Statement(IF, 0, binary(REMAINDER, variable(N), number(2)), [
    assign(N, binary(ADD, binary(MULTIPLY, variable(N), number(3)), number(1))),
    assign(N, binary(DIVIDE, variable(N), number(2))),
  ]);
  const descend = loop(binary(LESS, number(1), variable(N)), [step, increment(STEPS)]);
  return loop(binary(LESS, variable(START), number(limit)), [assign(N, variable(START)), descend, increment(START)]);
}

export function _start(): void {
  const size = readSize();
  const slots = new StaticArray<i64>(3);
  execute(collatz(size), slots);
  printInt(slots[STEPS]);
}
