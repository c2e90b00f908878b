import type { ArithmeticOperator, Expression, ExpressionOf, Pattern } from "../../../compiler/check/tree.ts";
import { bind, formatType, isPrimitive, resolve } from "../../../compiler/check/types.ts";
import type { Span } from "../../../compiler/diagnostics/source.ts";
import { call } from "./calls.ts";
import { contains, order, slice } from "./library.ts";
import { type Frame, fresh } from "./machine.ts";
import { applyToFloats } from "./numbers.ts";
import { Return, runBody } from "./statements.ts";
import {
  as,
  asLiteral,
  byte,
  bytes,
  char,
  itemsOf,
  like,
  list,
  Panic,
  type Place,
  type Step,
  success,
  tuple,
  Unspecified,
  type Value,
  VOID,
} from "./values.ts";

function isPlace(node: Expression): boolean {
  if (node.kind !== "field" && node.kind !== "index") return node.kind === "variable" || node.kind === "deref";
  return !isPrimitive(node.object.type, "string") && isPlace(node.object);
}

export function reportedAt({ cell, steps }: Place, span: Span | undefined): Place {
  return { cell, steps: steps.map((step) => (step.kind === "index" ? { ...step, span } : step)) };
}

function stepOf(frame: Frame, node: ExpressionOf<"field" | "index">): Step {
  if (node.kind === "field") return { kind: "field", name: node.name };
  return { kind: "index", key: evaluate(frame, node.index), span: node.index.span };
}

/** Evaluates a place's indexes, without following them. What is not a place is put in a fresh variable. */
export function placeOf(frame: Frame, node: Expression): Place {
  if (node.kind === "variable") return frame.placeOf(node.variable);
  if (node.kind === "deref") return reportedAt(as(evaluate(frame, node.reference), "reference").place, node.span);
  if ((node.kind !== "field" && node.kind !== "index") || !isPlace(node)) return fresh(evaluate(frame, node));
  const { cell, steps } = placeOf(frame, node.object);
  return { cell, steps: [...steps, stepOf(frame, node)] };
}

/** Fixes the place of a reference or of `self`. If it starts from a reference that is gone, the panic may come later. */
export function hold(frame: Frame, node: Expression, place: Place): Place {
  let start = node;
  while (start.kind === "field" || start.kind === "index") start = start.object;
  try {
    return frame.machine.data.fix(place);
  } catch (thrown) {
    throw thrown instanceof Panic && thrown.span === start.span ? new Unspecified() : thrown;
  }
}

export function operate(
  frame: Frame,
  operator: ArithmeticOperator,
  a: Value,
  b: Value,
  span: Span,
  rightSpan: Span,
): Value {
  if (typeof a === "bigint") return frame.machine.integers.apply(operator, a, b as bigint, span, rightSpan);
  return typeof a === "number" ? applyToFloats(operator, a, b as number) : frame.machine.data.join(a, b);
}

function literal({ type, value }: ExpressionOf<"literal">): Value {
  if (isPrimitive(type, "char")) return char(String.fromCodePoint(Number(value)));
  if (isPrimitive(type, "byte")) return byte(Number(value));
  return resolve(type).kind === "named" ? bytes(Array.from(Buffer.from(String(value), "latin1"), byte)) : value;
}

export function evaluate(frame: Frame, node: Expression): Value {
  const { machine } = frame;
  const { data } = machine;
  const value = (part: Expression): Value => evaluate(frame, part);
  const typeName = (): string => formatType(frame.concrete(node.type));
  data.spend(1);
  switch (node.kind) {
    case "literal":
      return literal(node);
    case "variable":
    case "deref":
      return data.read(placeOf(frame, node));
    case "field":
    case "index":
      return data.follow(value(node.object), stepOf(frame, node));
    case "slice":
      return slice(value(node.object), node.from && value(node.from), node.to && value(node.to));
    case "reference": {
      if (node.target.kind === "deref") return value(node.target.reference);
      const place = hold(frame, node.target, placeOf(frame, node.target));
      return { kind: "reference", typeName: typeName(), place };
    }
    case "unary": {
      const operand = value(node.operand);
      if (typeof operand === "bigint") return machine.integers.fit(-operand, "negation", node.span);
      return typeof operand === "number" ? -operand : !operand;
    }
    case "arithmetic":
      return operate(frame, node.operator, value(node.left), value(node.right), node.span, node.right.span);
    case "compare":
      return compare(frame, node);
    case "logical":
      return node.operator === "&&" ? value(node.left) && value(node.right) : value(node.left) || value(node.right);
    case "in": {
      const item = value(node.item);
      return contains(data, value(node.container), item);
    }
    case "collection": {
      const type = resolve(node.type);
      const items = node.items.map(value);
      if (type.kind === "named" && type.symbol.builtin === "list") return list(items);
      return data.join({ kind: "set", entries: [] }, { kind: "set", entries: items.map((item) => [item, VOID]) });
    }
    case "map": {
      const entries = node.entries.map((entry) => [value(entry.key), value(entry.value)] as const);
      return data.join({ kind: "map", entries: [] }, { kind: "map", entries });
    }
    case "tuple":
      return tuple(value(node.left), value(node.right));
    case "variant":
      return { kind: "variant", variant: node.variant, payload: node.payload.map(value) };
    case "new":
      return machine.zero(frame.concrete(node.type));
    case "void":
      return VOID;
    case "call":
    case "dispatch":
      return call(frame, node);
    case "apply":
      return machine.apply(value(node.callee), node.args.map(value));
    case "function": {
      const types = bind(
        node.callee.typeParameters,
        node.typeArgs.map((type) => frame.concrete(type)),
      );
      return { kind: "closure", typeName: typeName(), code: node.callee, types, captured: new Map() };
    }
    case "lambda": {
      const captured = new Map(node.captures.map((variable) => [variable, frame.placeOf(variable)]));
      return { kind: "closure", typeName: typeName(), code: node.code, types: frame.types, captured };
    }
    case "toDyn":
      return value(node.value);
    case "use": {
      const operand = value(node.operand);
      const payload = success(operand);
      if (payload === undefined) throw new Return(operand);
      return payload;
    }
    case "if": {
      const body = node.branches.find(({ condition }) => value(condition))?.body ?? node.otherwise;
      return body ? runBody(frame, body) : VOID;
    }
    case "match": {
      // The patterns are tried in turn, so the checker's decision tree is under test too.
      const subject = value(node.subject);
      const arm = node.arms.find(({ pattern, guard }) => matches(frame, pattern, subject) && (!guard || value(guard)));
      if (!arm) throw new Error("no arm matches");
      return runBody(frame, arm.body);
    }
  }
}

function compare(frame: Frame, { operator, left, right }: ExpressionOf<"compare">): boolean {
  const [a, b] = [evaluate(frame, left), evaluate(frame, right)];
  if (operator === "==" || operator === "!=") {
    return (typeof a === "number" ? a === b : frame.machine.data.equal(a, b)) === (operator === "==");
  }
  const sign = order(a, b);
  return { "<": sign < 0, "<=": sign <= 0, ">": sign > 0, ">=": sign >= 0 }[operator];
}

function matches(frame: Frame, pattern: Pattern, value: Value): boolean {
  const all = (patterns: readonly Pattern[], values: readonly Value[]): boolean =>
    patterns.every((part, index) => matches(frame, part, values[index]));
  switch (pattern.kind) {
    case "any":
      if (pattern.variable) frame.declare(pattern.variable, value);
      return true;
    case "literal":
      return pattern.value === asLiteral(value);
    case "constant":
      return frame.machine.data.equal(evaluate(frame, pattern.value), value);
    case "variant": {
      const { variant, payload } = as(value, "variant");
      return variant.name === pattern.variant.name && all(pattern.payload, payload);
    }
    case "tuple":
      return all([pattern.left, pattern.right], Object.values(as(value, "object").fields));
    case "list": {
      const items = itemsOf(value);
      const { length } = pattern.items;
      if (pattern.rest ? items.length < length : items.length !== length) return false;
      if (pattern.rest?.variable) frame.declare(pattern.rest.variable, like(value, items.slice(length)));
      return all(pattern.items, items);
    }
  }
}
