import type { FunctionSymbol } from "../../check/symbols.ts";
import type { Expression, ExpressionOf } from "../../check/tree.ts";
import { INT, isPrimitive } from "../../check/types.ts";
import { limits } from "../../diagnostics/limits.ts";
import { functionTooLong } from "../../diagnostics/refusal.ts";
import type { Value } from "../../ir/ir.ts";
import { isStdlibConstant, startOf } from "../analysis/nodes.ts";
import { sliceReadBy } from "../analysis/slicing.ts";
import { callMethod, lowerCall } from "../calls/calls.ts";
import { lowerApply, lowerFunctionValue, lowerLambda } from "../calls/closures.ts";
import { invoke } from "../calls/passing.ts";
import { asEnum, type Operand, slotTypes } from "../data/layout.ts";
import { defer, isTooDeep } from "../defer.ts";
import type { Frame } from "../frame.ts";
import { panicFunction } from "../panics.ts";
import { readPlace } from "../places/access.ts";
import { requireOperandSet } from "../places/locations.ts";
import { extend, fieldStep, indexStep, placeAt, placeOf } from "../places/places.ts";
import { makeReference } from "../places/references.ts";
import { vacateAll } from "../places/vacating.ts";
import { newCell, temporary } from "../places/variables.ts";
import { lowerIf, lowerUse } from "../statements/branches.ts";
import { lowerMatch } from "../statements/matches.ts";
import { makeObject, makeVariant } from "../values/aggregates.ts";
import { toDyn } from "../values/dyn.ts";
import { newObject } from "../values/zero.ts";
import { literalOperand, lowerCollection, lowerMap } from "./literals.ts";
import { lowerArithmetic, lowerCompare, lowerIn, lowerLogical, lowerUnary } from "./operators.ts";
import { lowerSlice, lowerSliceReader } from "./slices.ts";

export function lowerExpression(frame: Frame, node: Expression): Operand {
  const { code } = frame;
  if (isTooDeep(frame) && !frame.lazyLists.has(node)) {
    const layout = frame.layoutOf(node.type);
    const values = defer(frame, slotTypes(layout), (later) => lowerExpression(later, node).values);
    return isPrimitive(node.type, "never") ? code.unreachable() : { layout, values };
  }
  if (!frame.buildsStatics && ++frame.size.expressions > limits.expressions)
    throw functionTooLong(code.span ?? node.span);
  const outer = code.span;
  if (!node.span.file.isStdlib) code.span = node.span;
  vacateAll(frame, frame.vacancies?.before.get(node));
  let operand: Operand;
  frame.recursion++;
  try {
    operand = frame.varying?.constants.get(node) ?? evaluate(frame, node);
  } finally {
    frame.recursion--;
  }
  code.span = outer;
  vacateAll(frame, frame.vacancies?.after.get(node));
  return isPrimitive(node.type, "never") ? code.unreachable() : operand;
}

export function lowerScalar(frame: Frame, node: Expression): Value {
  return lowerExpression(frame, node).values[0];
}

/** The expression of a stdlib global's initialiser. */
export function initialExpression(initializer: FunctionSymbol): Expression {
  const [statement] = initializer.body();
  if (statement.kind !== "return" || !statement.value) throw new Error("an initialiser is not one expression");
  return statement.value;
}

function evaluate(frame: Frame, node: Expression): Operand {
  const slice = sliceReadBy(node);
  if (slice) return lowerSliceReader(frame, node, slice);
  const each = (nodes: readonly Expression[]): Operand[] => nodes.map((part) => lowerExpression(frame, part));
  switch (node.kind) {
    case "literal":
      return literalOperand(frame, frame.layoutOf(node.type), node.value);
    case "variable":
      return lowerVariable(frame, node);
    case "field":
    case "index":
      return lowerPart(frame, node);
    case "slice":
      return lowerSlice(frame, node);
    case "deref":
      return lowerDeref(frame, node);
    case "reference":
      return lowerReference(frame, node.target);
    case "unary":
      return lowerUnary(frame, node);
    case "arithmetic":
      return lowerArithmetic(frame, node);
    case "compare":
      return lowerCompare(frame, node);
    case "logical":
      return lowerLogical(frame, node);
    case "in":
      return lowerIn(frame, node);
    case "collection":
      return lowerCollection(frame, node);
    case "map":
      return lowerMap(frame, node);
    case "tuple":
      return makeObject(frame, frame.layoutOf(node.type), each([node.left, node.right]));
    case "variant":
      return lowerVariant(frame, node, each(node.payload));
    case "new":
      return newObject(frame, frame.layoutOf(node.type));
    case "void":
      return frame.nothing();
    case "call":
    case "dispatch":
      return lowerCall(frame, node);
    case "apply":
      return lowerApply(frame, node);
    case "function":
      return lowerFunctionValue(frame, node);
    case "lambda":
      return lowerLambda(frame, node);
    case "toDyn":
      return toDyn(frame, frame.layoutOf(node.type), lowerExpression(frame, node.value));
    case "use":
      return lowerUse(frame, node);
    case "if":
      return lowerIf(frame, node);
    case "match":
      return lowerMatch(frame, node);
  }
}

function lowerVariable(frame: Frame, node: ExpressionOf<"variable">): Operand {
  const { variable } = node;
  if (isStdlibConstant(variable) && variable.initializer)
    return lowerExpression(frame, initialExpression(variable.initializer));
  const alias = frame.aliases.get(variable);
  return alias ? makeReference(frame, alias) : readPlace(frame, placeOf(frame, node));
}

/** The object is read before the index runs, as any operand is. Fields of a variable are read where they lie. */
function lowerPart(frame: Frame, node: ExpressionOf<"field" | "index">): Operand {
  if (isFieldPath(node)) return readPlace(frame, placeOf(frame, node));
  const site = frame.site(node.span);
  const object = lowerExpression(frame, node.object);
  if (node.kind === "index" && frame.lazyLists.has(node.object)) {
    return callMethod(frame, object, "_item", [lowerExpression(frame, node.index)], frame.site(node.index.span));
  }
  if (node.kind === "index" && object.layout.kind === "string") return lowerCharAt(frame, object, node.index);
  const step =
    node.kind === "index"
      ? indexStep(frame, object.layout, node.index)
      : fieldStep(frame, object.layout, node.name, site);
  return readPlace(frame, extend(placeAt(temporary(frame, object), site), step));
}

function lowerCharAt(frame: Frame, text: Operand, index: Expression): Operand {
  const site = frame.site(index.span);
  const args = [lowerScalar(frame, index), callMethod(frame, text, "length", [], site).values[0], site];
  const position = frame.code.emit({ op: "index", failure: panicFunction(frame.unit, "string_index") }, args, ["i64"]);
  return callMethod(frame, text, "_char_at", [frame.operand(INT, ...position)], site);
}

function isFieldPath(node: Expression): boolean {
  if (node.kind === "field") return isFieldPath(node.object);
  return (node.kind === "variable" || node.kind === "deref") && startOf(node) !== undefined;
}

function lowerDeref(frame: Frame, node: ExpressionOf<"deref">): Operand {
  const operand = readPlace(frame, placeOf(frame, node));
  const name = node.reference.kind === "variable" ? node.reference.variable.name : "reference";
  requireOperandSet(frame, operand, `*${name}`, frame.site(node.span));
  return operand;
}

function lowerReference(frame: Frame, target: Expression): Operand {
  if (startOf(target)) return makeReference(frame, placeOf(frame, target));
  return makeReference(frame, placeAt(newCell(frame, lowerExpression(frame, target)), frame.site(target.span)));
}

function lowerVariant(frame: Frame, { variant, type, span }: ExpressionOf<"variant">, payload: Operand[]): Operand {
  const layout = asEnum(frame.layoutOf(type));
  if (variant.constraint)
    invoke(frame, { symbol: variant.constraint, typeArgs: layout.type.args }, payload, frame.site(span));
  return makeVariant(frame, layout, variant.index, payload);
}
