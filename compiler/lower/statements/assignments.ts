import type { Expression, StatementOf } from "../../check/tree.ts";
import { i64 } from "../../ir/values.ts";
import { Fragment } from "../analysis/interference.ts";
import { chainOf, isInert, startOf, termsOf } from "../analysis/nodes.ts";
import { isUpdate } from "../analysis/sameness.ts";
import { callMethod } from "../calls/calls.ts";
import type { Operand } from "../data/layout.ts";
import { APPEND_BATCH, appendAll, isUnseenWhile } from "../expressions/concatenation.ts";
import { lowerExpression } from "../expressions/expressions.ts";
import { applyLinks, exact, type Link } from "../expressions/operators.ts";
import type { Frame } from "../frame.ts";
import { put, read, readPlace, writePlace } from "../places/access.ts";
import { locate } from "../places/locations.ts";
import { type Place, placeAt, placeOf, prefixOf } from "../places/places.ts";
import { temporary } from "../places/variables.ts";
import { checkConstraintsAlong, hasConstraintsAlong } from "../values/constraints.ts";

export function lowerAssign(frame: Frame, node: StatementOf<"assign">): void {
  const { target, operator, value, span } = node;
  if (operator) {
    update(frame, target, [{ operator, right: value, span }]);
    return;
  }
  // `x = x + y` is `x += y`, which reaches the place once and appends in place.
  if (isUpdate(node) && !new Fragment(frame, [value]).mayChange(target)) {
    const { first, links } = chainOf(value);
    update(frame, first, links);
    return;
  }
  const place = placeOf(frame, target);
  const operand = lowerExpression(frame, value);
  const last = place.steps.at(-1);
  if (target.kind === "index" && last?.kind === "entry") {
    callMethod(frame, prefixOf(place, place.steps.length - 1), "put", [last.key, operand], last.site);
  } else assign(frame, place, operand);
}

function assign(frame: Frame, place: Place, { values }: Operand): void {
  writePlace(frame, place, values);
  checkConstraintsAlong(frame, place);
}

export function lowerStep(frame: Frame, { target, operator, span }: StatementOf<"step">): void {
  const place = placeOf(frame, target);
  const location = locate(frame, place, "change");
  const [opcode, what] = operator === "++" ? (["i64.add", "increment"] as const) : (["i64.sub", "decrement"] as const);
  put(frame, location, [exact(frame, opcode, what, read(frame, location).values[0], i64(1), frame.site(span))]);
  checkConstraintsAlong(frame, place);
}

function update(frame: Frame, target: Expression, links: readonly Link[]): void {
  const place = placeOf(frame, target);
  const operands = links.map((link) => link.right);
  const code = new Fragment(frame, operands);
  if (place.layout.kind !== "scalar") {
    const staysPut =
      operands.flatMap(termsOf).length <= APPEND_BATCH && !code.mayChange(target) && !hasConstraintsAlong(frame, place);
    concatenate(frame, target, place, operands, staysPut);
    return;
  }
  const compute = (old: Operand): Operand => applyLinks(frame, old, links);
  // The location can be held unless the operands could move it, or share the object that it lies in.
  if (!code.onlyReads() && code.mayTouch(startOf(target) ?? target)) {
    assign(frame, place, compute(readPlace(frame, place)));
    return;
  }
  const location = locate(frame, place, "change");
  put(frame, location, compute(read(frame, location)).values);
  checkConstraintsAlong(frame, place);
}

function concatenate(
  frame: Frame,
  target: Expression,
  place: Place,
  operands: readonly Expression[],
  staysPut: boolean,
): void {
  if (!staysPut) {
    const whole = placeAt(temporary(frame, readPlace(frame, place)), place.site);
    appendAll(frame, whole, operands);
    assign(frame, place, readPlace(frame, whole));
    return;
  }
  // A missing element must panic before the operands run.
  if (!operands.every(isInert)) locate(frame, place, "read");
  appendAll(frame, place, operands, { isUnseen: () => isUnseenWhile(frame, target, place, operands) });
}
