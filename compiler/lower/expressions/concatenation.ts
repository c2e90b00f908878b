// `+` on strings and collections, as appending to a place. A left operand that nothing else holds grows in place.
// So does a longer right one, at its front, where `_join` stands for appending.
import { nodesOf } from "../../check/analysis/walk.ts";
import type { Expression, ExpressionOf } from "../../check/tree.ts";
import { isPrimitive } from "../../check/types.ts";
import { Fragment } from "../analysis/interference.ts";
import { startOf, termsOf } from "../analysis/nodes.ts";
import { asStringSlice, slicingOf } from "../analysis/slicing.ts";
import { callMethod, lowerCall } from "../calls/calls.ts";
import { builtinOf, type Operand } from "../data/layout.ts";
import type { Frame } from "../frame.ts";
import { readPlace } from "../places/access.ts";
import { type Place, placeAt } from "../places/places.ts";
import { vacateAll } from "../places/vacating.ts";
import { temporary } from "../places/variables.ts";
import { zeroBits } from "../values/zero.ts";
import { lowerExpression } from "./expressions.ts";
import { appendPieces, isMadeAsPiece, type Piece, piecesOfText, rangePiece, writesPieces } from "./text-pieces.ts";

/** How many operands are evaluated before they are appended. More would only keep more values alive. */
export const APPEND_BATCH = 32;
const MAX_PUSHED_ITEMS = 4;
const JUMPS: ReadonlySet<string> = new Set(["use", "return", "break", "continue"]);

interface Manner {
  /** False for `+=`, whose left operand is the one that grows from one time to the next. */
  readonly mayJoin?: boolean;
  /** Whether nothing can see the place until all is appended, so that a callee may be given it as its destination. */
  readonly isUnseen?: () => boolean;
  /** Whether the place starts as the empty string. */
  readonly isNew?: boolean;
}

export function lowerConcatenation(frame: Frame, node: ExpressionOf<"arithmetic">): Operand {
  const [first, ...rest] = termsOf(node);
  const isNew =
    isPrimitive(frame.concrete(node.type), "string") &&
    (frame.unit.destinations?.takesOne(first, false) ||
      (writesPieces(frame) && isMadeAsPiece(frame, first) && !rest.some((term) => isJoined(frame, term))));
  const start = isNew ? zeroBits(frame.layoutOf(node.type)) : lowerExpression(frame, first);
  const whole = placeAt(temporary(frame, start), frame.site(node.span));
  // While a later operand still needs the first, appending to that would copy it.
  const isUnseen = (): boolean => !startOf(first) || !new Fragment(frame, rest).mayTouch(first);
  appendAll(frame, whole, isNew ? [first, ...rest] : rest, { mayJoin: true, isUnseen, isNew });
  return readPlace(frame, whole);
}

/** As `lowerExpression`, where the value may start the result of a function that was given a destination. */
export function lowerResult(frame: Frame, node: Expression): Operand {
  const { destination } = frame;
  if (!destination?.starts.has(node)) return lowerExpression(frame, node);
  const whole = placeAt(temporary(frame, destination.text), frame.site(node.span));
  appendAll(frame, whole, [node], { isUnseen: () => true });
  const result = readPlace(frame, whole);
  // `return "a" + f()` must not become a tail call, or endless recursion would fill the heap rather than the stack.
  if (node.kind === "arithmetic") frame.code.emit({ op: "keep", forHandle: false }, [...result.values]);
  return result;
}

/** Whether a half-finished `target += operands` is hidden from the operands, and from all that runs if they leave early. */
export function isUnseenWhile(
  frame: Frame,
  target: Expression,
  place: Place,
  operands: readonly Expression[],
): boolean {
  if (place.root.kind !== "local" || place.steps.some(({ kind }) => kind !== "field")) return false;
  return !nodesOf(operands).some(({ kind }) => JUMPS.has(kind)) && !new Fragment(frame, operands).mayTouch(target);
}

/** Concatenation is associative, so `s += a + b` appends each in turn. */
export function appendAll(frame: Frame, place: Place, given: readonly Expression[], manner: Manner = {}): void {
  const terms = given.flatMap(termsOf);
  if (place.layout.kind === "string") {
    appendText(frame, place, terms, manner);
    return;
  }
  for (let start = 0; start < terms.length; start += APPEND_BATCH) {
    const calls = terms.slice(start, start + APPEND_BATCH).flatMap((term) => callsToAdd(frame, place, term, manner));
    for (const [method, operand] of calls) callMethod(frame, place, method, [operand], place.site);
  }
}

/** `+ [x]` appends without making the list first. */
function callsToAdd(frame: Frame, { layout }: Place, node: Expression, { mayJoin }: Manner): [string, Operand][] {
  if (layout.kind === "list" && node.kind === "collection" && node.items.length <= MAX_PUSHED_ITEMS) {
    return node.items.map((item) => ["push_back", lowerExpression(frame, item)]);
  }
  const operand = lowerExpression(frame, node);
  const isBytes = builtinOf(layout) === "bytes";
  if (mayJoin && (layout.kind === "list" || isBytes)) return [["_join", operand]];
  return [[builtinOf(layout) === "map" || isBytes ? "_add_all" : "add_all", operand]];
}

function isJoined(frame: Frame, term: Expression): boolean {
  return slicingOf(frame.unit.program).growingInFront.has(term) && !frame.unit.destinations?.takesOne(term, false);
}

function appendText(frame: Frame, place: Place, terms: readonly Expression[], manner: Manner): void {
  let { isNew = false } = manner;
  let known: boolean | undefined;
  const isUnseen = (): boolean => {
    known ??= manner.isUnseen?.() ?? false;
    return known;
  };
  let waiting: Piece[][] = [];
  const flush = (termsLeft: number): void => {
    appendPieces(frame, place, waiting.flat(), isNew ? termsLeft : undefined);
    waiting = [];
    isNew = false;
  };
  for (const [index, term] of terms.entries()) {
    const joins = manner.mayJoin === true && isJoined(frame, term);
    const call = !joins && frame.unit.destinations?.takesOne(term, true) ? term : undefined;
    if (call && isUnseen()) {
      flush(terms.length - index);
      vacateAll(frame, frame.vacancies?.before.get(call));
      lowerCall(frame, call, place);
      vacateAll(frame, frame.vacancies?.after.get(call));
    } else {
      if (waiting.length === APPEND_BATCH) flush(terms.length - index);
      const slice = writesPieces(frame) ? asStringSlice(term) : undefined;
      waiting.push(slice && isUnseen() ? [rangePiece(frame, slice)] : piecesOfText(frame, term, joins));
    }
  }
  flush(0);
}
