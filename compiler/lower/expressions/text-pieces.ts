// The operands of `+` on strings. A number, a char, padding or a run of one character is written straight into the
// result, without a string of its own: see stdlib/core/string/pieces.mux.
import type { Expression, ExpressionOf } from "../../check/tree.ts";
import { INT, isPrimitive } from "../../check/types.ts";
import type { Value } from "../../ir/ir.ts";
import { i64 } from "../../ir/values.ts";
import { callMethod } from "../calls/calls.ts";
import type { Argument } from "../calls/passing.ts";
import type { Operand } from "../data/layout.ts";
import type { Frame } from "../frame.ts";
import type { Place } from "../places/places.ts";
import { lowerExpression, lowerScalar } from "./expressions.ts";
import { literalText } from "./literals.ts";
import { lowerRange } from "./slices.ts";

/** Most numbers in text are short, and a longer one only makes the string grow again. */
const BYTES_FOR_A_NUMBER = 8;
/** A guess at what a term will add that has not been evaluated yet. */
const BYTES_FOR_A_TERM = 8;
const MAX_CHAR_BYTES = 4;
const WORD_OF_ASCII = /^\p{ASCII}{0,8}$/u;
const RUN_OF_ASCII = /^(\p{ASCII})\1*$/u;
const PADS_IN_FRONT: ReadonlyMap<string, boolean> = new Map([
  ["pad_left", true],
  ["_pad_left_with", true],
  ["pad_right", false],
  ["_pad_right_with", false],
]);

export interface Piece {
  /** What appends it on its own. */
  readonly method: "_append" | "_join" | "_append_int" | "_append_char" | "_append_run" | "_append_range";
  /** For a run, its size. */
  readonly operand: Operand;
  /** Its text, if it is a literal that fits a word; or the character of a run. */
  readonly ascii?: string;
  /** For a slice that is not made, where it lies in the operand. */
  readonly range?: Operand;
}

/** Text that is joined once, or for one of the stdlib's messages, is not worth the code that writes pieces. */
export function writesPieces({ symbol, loops }: Frame): boolean {
  if (symbol?.span.file.isStdlib) return false;
  return loops.length > 0 || (symbol !== undefined && symbol.name !== "main");
}

/** Whether a term can never be a string that grows where it lies. */
export function isMadeAsPiece(frame: Frame, node: Expression): boolean {
  return (
    node.kind === "literal" || scalarBehind(node) !== undefined || (isMethod(node) && fillOf(frame, node) !== undefined)
  );
}

type MethodCall = ExpressionOf<"call"> & { readonly receiver: Expression };

function isMethod(node: Expression): node is MethodCall {
  return node.kind === "call" && node.receiver !== undefined && node.callee.span.file.isStdlib;
}

/** The `n` of `n.to_string()`, for an int or a char. */
function scalarBehind(node: Expression): Expression | undefined {
  if (!isMethod(node) || node.callee.name !== "to_string") return undefined;
  return isPrimitive(node.receiver.type, "int") || isPrimitive(node.receiver.type, "char") ? node.receiver : undefined;
}

/** The run of one ASCII character that a call repeats, or the one that it pads with. */
function fillOf(frame: Frame, { callee, receiver, args }: MethodCall): string | undefined {
  if (!isPrimitive(receiver.type, "string")) return undefined;
  const pads = PADS_IN_FRONT.has(callee.name);
  const fill =
    callee.name === "repeat" ? literalText(frame, receiver) : pads && (args[1] ? literalText(frame, args[1]) : " ");
  return fill && RUN_OF_ASCII.test(fill) ? fill : undefined;
}

function call(frame: Frame, site: Value, receiver: Argument, name: string, ...args: Value[]): Value {
  const operands = args.map((value) => frame.operand(INT, value));
  return callMethod(frame, receiver, name, operands, site).values[0];
}

/** Evaluates one term. */
export function piecesOfText(frame: Frame, node: Expression, joins: boolean): Piece[] {
  const fill = isMethod(node) && writesPieces(frame) ? fillOf(frame, node) : undefined;
  if (fill === undefined || !isMethod(node)) return [plainPiece(frame, node, joins)];
  const site = frame.site(node.span);
  const run = (size: Value): Piece => ({ method: "_append_run", operand: frame.operand(INT, size), ascii: fill[0] });
  if (node.callee.name === "repeat") {
    return [run(call(frame, site, lowerExpression(frame, node.args[0]), "_as_run_size", i64(fill.length)))];
  }
  const padded = plainPiece(frame, node.receiver, false);
  const width = lowerScalar(frame, node.args[0]);
  const length = padded.method === "_append_char" ? i64(1) : call(frame, site, padded.operand, "_length_as_piece");
  const gap = run(call(frame, site, frame.operand(INT, length), "_gap_to", width));
  return PADS_IN_FRONT.get(node.callee.name) ? [gap, padded] : [padded, gap];
}

/** For a slice whose source is apart from what it is appended to, since that would have to be copied. */
export function rangePiece(frame: Frame, node: ExpressionOf<"slice">): Piece {
  const { source, range } = lowerRange(frame, node);
  return { method: "_append_range", operand: source, range };
}

function plainPiece(frame: Frame, node: Expression, joins: boolean): Piece {
  const scalar = scalarBehind(node);
  const operand = lowerExpression(frame, scalar ?? node);
  if (scalar) return { method: isPrimitive(scalar.type, "int") ? "_append_int" : "_append_char", operand };
  const text = literalText(frame, node);
  if (text !== undefined && WORD_OF_ASCII.test(text)) return { method: "_append", operand, ascii: text };
  return { method: joins ? "_join" : "_append", operand };
}

/** `termsLeft` is given only if the place holds the empty string. */
export function appendPieces(frame: Frame, place: Place, given: readonly Piece[], termsLeft?: number): void {
  const pieces = given.filter(({ ascii }) => ascii !== "");
  if (pieces.length === 0) return;
  const isBatch = pieces.length > 1 || termsLeft !== undefined;
  if (isBatch && writesPieces(frame) && pieces.every(({ method }) => method !== "_join")) {
    putAll(frame, place, pieces, termsLeft);
    return;
  }
  if (pieces.length > 1) reserve(frame, place, pieces);
  for (const { method, operand, ascii = "", range } of pieces) {
    if (method === "_append_run") call(frame, place.site, place, method, operand.values[0], wordOf(ascii));
    else callMethod(frame, place, method, range ? [operand, range] : [operand], place.site);
  }
}

function sum({ code }: Frame, sizes: readonly Value[]): Value {
  return sizes.reduce((total, size) => code.primitive("i64.add", total, size));
}

/** In bytes, unless it is a number or a char. */
function sizeOf({ code }: Frame, { method, operand, range }: Piece): Value | undefined {
  if (range) return code.primitive("i64.shr_u", range.values[0], i64(32));
  if (method === "_append_run") return operand.values[0];
  return method === "_append" ? code.length(operand.values[0]) : undefined;
}

function reserve(frame: Frame, place: Place, pieces: readonly Piece[]): void {
  const sizes = pieces.map((piece) => {
    if (piece.method === "_join") return call(frame, place.site, piece.operand, "_size_to_reserve");
    return sizeOf(frame, piece) ?? i64(piece.method === "_append_int" ? BYTES_FOR_A_NUMBER : 1);
  });
  call(frame, place.site, place, "_reserve", sum(frame, sizes));
}

/** Makes room once, and then writes each piece without a test. */
function putAll(frame: Frame, place: Place, pieces: readonly Piece[], termsLeft?: number): void {
  const { site } = place;
  const sizes = pieces.map((piece) => {
    if (piece.method === "_append_int") return call(frame, site, piece.operand, "_size_as_piece");
    return sizeOf(frame, piece) ?? i64(MAX_CHAR_BYTES);
  });
  const total = sum(frame, [...sizes, i64((termsLeft ?? 0) * BYTES_FOR_A_TERM)]);
  let pen = call(frame, site, place, termsLeft === undefined ? "_open" : "_open_new", total);
  for (const { method, operand, ascii, range } of pieces) {
    if (range) pen = call(frame, site, operand, "_put_range", pen, range.values[0]);
    else if (ascii === undefined) pen = call(frame, site, operand, "_put", pen);
    else if (method === "_append_run") pen = call(frame, site, operand, "_put_run", pen, wordOf(ascii));
    else pen = call(frame, site, frame.operand(INT, wordOf(ascii)), "_put_ascii", pen, i64(ascii.length));
  }
  call(frame, site, place, "_close", pen);
}

function wordOf(ascii: string): Value {
  return i64([...ascii].reduceRight((word, letter) => word * 256n + BigInt(letter.charCodeAt(0)), 0n));
}
