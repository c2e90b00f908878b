// `+` on strings and collections, as appending to a place. A left operand that nothing else holds grows in place.
// So does a longer right one, at its front, where `_join` stands for appending.
import type { Expression } from "../../check/tree.ts";
import { INT, isPrimitive } from "../../check/types.ts";
import type { Value } from "../../ir/ir.ts";
import { i64 } from "../../ir/values.ts";
import { slicingOf } from "../analysis/slicing.ts";
import { callMethod } from "../calls/calls.ts";
import type { Argument } from "../calls/passing.ts";
import { builtinOf, type Operand } from "../data/layout.ts";
import type { Frame } from "../frame.ts";
import type { Place } from "../places/places.ts";
import { lowerExpression } from "./expressions.ts";
import { chainOf } from "./operators.ts";

/** How many operands are evaluated before they are appended. More would only keep more values alive. */
export const APPEND_BATCH = 32;
const MAX_PUSHED_ITEMS = 4;
/** Most numbers in text are short, and a longer one only makes the string grow again. */
const BYTES_FOR_A_NUMBER = 8;
const MAX_CHAR_BYTES = 4;
const WORD_OF_ASCII = /^\p{ASCII}{0,8}$/u;

interface Piece {
  readonly method: string;
  readonly operand: Operand;
  /** Its text, if it is a literal that fits a word. */
  readonly ascii?: string;
}

/** `mayJoin` is false for `+=`, whose left operand is the one that grows from one time to the next. */
export function appendAll(frame: Frame, place: Place, given: readonly Expression[], mayJoin = false): void {
  const operands = given.flatMap(termsOf);
  for (let start = 0; start < operands.length; start += APPEND_BATCH) {
    const pieces = operands
      .slice(start, start + APPEND_BATCH)
      .flatMap((operand) => piecesOf(frame, place, operand, mayJoin));
    if (place.layout.kind === "string" && pieces.length > 1) {
      if (mayRunOften(frame) && pieces.every(({ method }) => method !== "_join")) {
        putAll(frame, place, pieces);
        continue;
      }
      reserve(frame, place, pieces);
    }
    for (const { method, operand } of pieces) callMethod(frame, place, method, [operand], place.site);
  }
}

/** Concatenation is associative, so `s += a + b` appends each in turn. */
export function termsOf(node: Expression): Expression[] {
  const { first, links } = chainOf(node);
  return [first, ...links.map((link) => link.right)];
}

/** `+ [x]` and `+ n.to_string()` append without making the list or the text first. */
function piecesOf(frame: Frame, { layout }: Place, node: Expression, mayJoin: boolean): Piece[] {
  const piece = (method: string, part: Expression): Piece => ({ method, operand: lowerExpression(frame, part) });
  if (layout.kind === "string") {
    if (node.kind === "call" && node.callee.name === "to_string" && node.receiver) {
      if (isPrimitive(node.receiver.type, "int")) return [piece("_append_int", node.receiver)];
      if (isPrimitive(node.receiver.type, "char")) return [piece("_append_char", node.receiver)];
    }
    if (node.kind === "literal" && typeof node.value === "string" && WORD_OF_ASCII.test(node.value))
      return [{ ...piece("_append", node), ascii: node.value }];
    return [piece(mayJoin && slicingOf(frame.unit.program).growingInFront.has(node) ? "_join" : "_append", node)];
  }
  if (layout.kind === "list" && node.kind === "collection" && node.items.length <= MAX_PUSHED_ITEMS) {
    return node.items.map((item) => piece("push_back", item));
  }
  const isBytes = builtinOf(layout) === "bytes";
  if (mayJoin && (layout.kind === "list" || isBytes)) return [piece("_join", node)];
  return [piece(builtinOf(layout) === "map" || isBytes ? "_add_all" : "add_all", node)];
}

function reserve(frame: Frame, place: Place, pieces: readonly Piece[]): void {
  const { code } = frame;
  const sizes = pieces.map(({ method, operand }) => {
    if (method === "_join") return callMethod(frame, operand, "_size_to_reserve", [], place.site).values[0];
    if (method === "_append") return code.length(operand.values[0]);
    return i64(method === "_append_int" ? BYTES_FOR_A_NUMBER : 1);
  });
  const total = sizes.reduce((sum, size) => code.primitive("i64.add", sum, size));
  callMethod(frame, place, "_reserve", [frame.operand(INT, total)], place.site);
}

/** Text that is joined once, or for one of the stdlib's messages, is not worth the code that writes pieces. */
function mayRunOften({ symbol, loops }: Frame): boolean {
  if (symbol?.span.file.isStdlib) return false;
  return loops.length > 0 || (symbol !== undefined && symbol.name !== "main");
}

/** Makes room once, and then writes each piece without a test: see stdlib/core/string/pieces.mux. */
function putAll(frame: Frame, place: Place, pieces: readonly Piece[]): void {
  const { code } = frame;
  const int = (value: Value): Operand => frame.operand(INT, value);
  const call = (receiver: Argument, name: string, ...args: Value[]): Value =>
    callMethod(frame, receiver, name, args.map(int), place.site).values[0];
  const sizes = pieces.map(({ method, operand }) => {
    if (method === "_append_int") return call(operand, "_size_as_piece");
    return method === "_append" ? code.length(operand.values[0]) : i64(MAX_CHAR_BYTES);
  });
  const total = sizes.reduce((sum, size) => code.primitive("i64.add", sum, size));
  let pen = call(place, "_open", total);
  for (const { operand, ascii } of pieces) {
    if (ascii === undefined) pen = call(operand, "_put", pen);
    else pen = call(int(wordOf(ascii)), "_put_ascii", pen, i64(ascii.length));
  }
  call(place, "_close", pen);
}

function wordOf(ascii: string): Value {
  return i64([...ascii].reduceRight((word, letter) => word * 256n + BigInt(letter.charCodeAt(0)), 0n));
}
