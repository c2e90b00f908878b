import type { Block, Statement, StatementOf } from "../../../compiler/check/tree.ts";
import { evaluate, operate, placeOf } from "./expressions.ts";
import type { Frame } from "./machine.ts";
import { is, itemsOf, Panic, type Value, VOID } from "./values.ts";

export class Return {
  constructor(readonly value: Value) {}
}

const BREAK = Symbol("break");
const CONTINUE = Symbol("continue");

export function runBody(frame: Frame, { statements, value }: Block): Value {
  execute(frame, statements);
  return value ? evaluate(frame, value) : VOID;
}

export function execute(frame: Frame, statements: readonly Statement[]): void {
  for (const statement of statements) run(frame, statement);
}

/** Says whether the loop goes on. */
function pass(frame: Frame, body: Block): boolean {
  frame.machine.data.spend(1);
  try {
    runBody(frame, body);
  } catch (thrown) {
    if (thrown === BREAK) return false;
    if (thrown !== CONTINUE) throw thrown;
  }
  return true;
}

function run(frame: Frame, node: Statement): void {
  const { data, integers } = frame.machine;
  switch (node.kind) {
    case "declare":
      frame.declare(node.variable, node.value ? evaluate(frame, node.value) : VOID);
      break;
    case "assign":
      assign(frame, node);
      break;
    case "step": {
      const place = placeOf(frame, node.target);
      const [by, name] = node.operator === "++" ? [1n, "increment"] : [-1n, "decrement"];
      data.write(place, integers.fit((data.read(place) as bigint) + by, name, node.span));
      break;
    }
    case "expression":
      evaluate(frame, node.expression);
      break;
    case "block":
      runBody(frame, node.body);
      break;
    case "while":
      while (evaluate(frame, node.condition)) if (!pass(frame, node.body)) break;
      break;
    case "for":
      for (const item of itemsOf(evaluate(frame, node.source))) {
        frame.declare(node.variable, item);
        if (!pass(frame, node.body)) break;
      }
      break;
    case "forRange": {
      const [from, to] = [node.from, node.to].map((bound) => evaluate(frame, bound) as bigint);
      for (let counter = from; counter < to; counter++) {
        frame.declare(node.variable, counter);
        if (!pass(frame, node.body)) break;
      }
      break;
    }
    case "break":
      throw BREAK;
    case "continue":
      throw CONTINUE;
    case "return":
      throw new Return(node.value ? evaluate(frame, node.value) : VOID);
    case "require":
      if (!evaluate(frame, node.condition)) throw new Panic("where constraint violated", node.condition.span);
  }
}

/** The target's indexes, then its old value if that is needed, then the right side, and only then the write. */
function assign(frame: Frame, { target, operator, value, span }: StatementOf<"assign">): void {
  const { data } = frame.machine;
  const place = placeOf(frame, target);
  if (operator) {
    data.write(place, operate(frame, operator, data.read(place), evaluate(frame, value), span, value.span));
    return;
  }
  const given = evaluate(frame, value);
  const last = place.steps.at(-1);
  if (target.kind === "index" && last?.kind === "index") {
    const owner = { ...place, steps: place.steps.slice(0, -1) };
    const container = data.read(owner);
    if (is(container, "map")) {
      data.write(owner, data.put(container, last.key, given));
      return;
    }
  }
  data.write(place, given);
}
