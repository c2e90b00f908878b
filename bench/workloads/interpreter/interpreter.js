const NUMBER = 0;
const VARIABLE = 1;
const ADD = 2;
const MULTIPLY = 3;
const DIVIDE = 4;
const REMAINDER = 5;
const LESS = 6;

class Expr {
  constructor(kind, value, left, right) {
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
  constructor(kind, slot, expr, children) {
    this.kind = kind;
    this.slot = slot;
    this.expr = expr;
    this.children = children;
  }
}

function evaluate(expr, slots) {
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
      return Math.trunc(evaluate(expr.left, slots) / evaluate(expr.right, slots));
    case REMAINDER:
      return evaluate(expr.left, slots) % evaluate(expr.right, slots);
    default:
      return evaluate(expr.left, slots) < evaluate(expr.right, slots) ? 1 : 0;
  }
}

function execute(statement, slots) {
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

function number(value) {
  return new Expr(NUMBER, value, null, null);
}

function variable(slot) {
  return new Expr(VARIABLE, slot, null, null);
}

function binary(kind, left, right) {
  return new Expr(kind, 0, left, right);
}

function assign(slot, value) {
  return new Statement(ASSIGN, slot, value, []);
}

function loop(condition, body) {
  return new Statement(WHILE, 0, condition, [new Statement(BLOCK, 0, null, body)]);
}

const START = 0;
const N = 1;
const STEPS = 2;

function increment(slot) {
  return assign(slot, binary(ADD, variable(slot), number(1)));
}

function collatz(limit) {
  const step = new Statement(IF, 0, binary(REMAINDER, variable(N), number(2)), [
    assign(N, binary(ADD, binary(MULTIPLY, variable(N), number(3)), number(1))),
    assign(N, binary(DIVIDE, variable(N), number(2))),
  ]);
  const descend = loop(binary(LESS, number(1), variable(N)), [step, increment(STEPS)]);
  return loop(binary(LESS, variable(START), number(limit)), [assign(N, variable(START)), descend, increment(START)]);
}

export function main(size, print) {
  const slots = [0, 0, 0];
  execute(collatz(size), slots);
  print(slots[STEPS]);
}
