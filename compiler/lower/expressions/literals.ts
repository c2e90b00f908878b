import type { Expression, ExpressionOf, LiteralValue } from "../../check/tree.ts";
import { INT, isPrimitive } from "../../check/types.ts";
import type { Value } from "../../ir/ir.ts";
import { f64, i32, i64 } from "../../ir/values.ts";
import { callMethod, methodOf } from "../calls/calls.ts";
import { invoke } from "../calls/passing.ts";
import { builtinOf, type Layout, memberOf, type Operand } from "../data/layout.ts";
import type { Frame } from "../frame.ts";
import { readPlace } from "../places/access.ts";
import { placeAt } from "../places/places.ts";
import { temporary } from "../places/variables.ts";
import { isStatic, staticListOf, staticValuesOf } from "../values/static-values.ts";
import { zeroBits } from "../values/zero.ts";
import { forEachRow, type Row } from "./rolling.ts";

export function literalOperand(frame: Frame, layout: Layout, value: LiteralValue): Operand {
  const [{ type }] = layout.slots;
  if (builtinOf(layout) === "bytes") return { layout, values: [staticBytes(frame, layout, String(value))] };
  if (typeof value === "string") return { layout, values: [frame.unit.string(value)] };
  return { layout, values: [type === "f64" ? f64(Number(value)) : type === "i64" ? i64(BigInt(value)) : i32(value)] };
}

/** The text of a string or char literal. In a row that is rolled up, a literal stands for those of other rows too. */
export function literalText({ varying }: Frame, node: Expression): string | undefined {
  if (node.kind !== "literal" || varying?.constants.has(node)) return undefined;
  if (isPrimitive(node.type, "char")) return String.fromCodePoint(Number(node.value));
  return isPrimitive(node.type, "string") ? String(node.value) : undefined;
}

function staticBytes({ unit }: Frame, layout: Layout, text: string): Value {
  const items = (): Value[][] => Array.from(text, (letter) => [i32(letter.charCodeAt(0))]);
  return unit.staticOnce(text, layout, () => staticListOf(memberOf(layout, "_items").layout, items()));
}

export function lowerCollection(frame: Frame, node: ExpressionOf<"collection">): Operand {
  const { items, span } = node;
  const layout = frame.layoutOf(node.type);
  if (items.length === 0) return zeroBits(layout);
  if (isStatic(node)) {
    const create = (): Value => staticListOf(layout, staticValuesOf(frame, items));
    return { layout, values: [frame.unit.staticOnce(span, layout, create)] };
  }
  const site = frame.site(span);
  const rows = items.map((item) => [item]);
  if (layout.kind !== "list") return fill(frame, zeroBits(layout), "add", rows, site);
  const empty = invoke(frame, methodOf(frame, layout, "_with_capacity"), [frame.operand(INT, i64(items.length))], site);
  return fill(frame, empty, "_push_reserved", rows, site);
}

export function lowerMap(frame: Frame, { entries, type, span }: ExpressionOf<"map">): Operand {
  const rows = entries.map(({ key, value }) => [key, value]);
  return fill(frame, zeroBits(frame.layoutOf(type)), "put", rows, frame.site(span));
}

/** Calls `method` on an empty collection, with each row as its arguments. */
function fill(frame: Frame, empty: Operand, method: string, rows: readonly Row[], site: Value): Operand {
  const collection = placeAt(temporary(frame, empty), site);
  forEachRow(frame, rows, (parts) => callMethod(frame, collection, method, parts, site));
  return readPlace(frame, collection);
}
