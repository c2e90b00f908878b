import type { Expression, ExpressionOf, LiteralValue } from "../check/tree.ts";
import { INT, resolve } from "../check/types.ts";
import type { Value } from "../ir/ir.ts";
import { f64, i32, i64 } from "../ir/values.ts";
import { isLibraryConstant } from "./analysis/nodes.ts";
import { callMethod, methodOf } from "./calls.ts";
import { expectKind, type Layout, type Operand } from "./data/layout.ts";
import { staticList } from "./data/statics.ts";
import { initialExpression, lowerExpression } from "./expressions.ts";
import type { Frame } from "./frame.ts";
import { read, readPlace, within } from "./locations.ts";
import { invoke } from "./passing.ts";
import { placeAt } from "./places.ts";
import { temporary } from "./variables.ts";
import { zeroBits } from "./zero.ts";

/** From this many constant entries on, a set or map is filled by a loop over static data. */
const FEWEST_LOOPED_ENTRIES = 4;

export function literalOperand(frame: Frame, layout: Layout, value: LiteralValue): Operand {
  const [{ type }] = layout.slots;
  if (typeof value === "string") return { layout, values: [frame.unit.string(value)] };
  return { layout, values: [type === "f64" ? f64(Number(value)) : type === "i64" ? i64(BigInt(value)) : i32(value)] };
}

/** Whether an expression can be static data. */
export function isStatic(expression: Expression): boolean {
  switch (expression.kind) {
    case "literal":
    case "void":
      return true;
    case "tuple":
      return isStatic(expression.left) && isStatic(expression.right);
    case "variant":
      return !expression.variant.constraint && expression.payload.every(isStatic);
    case "collection":
      return expression.items.length === 0 || (isListType(expression) && expression.items.every(isStatic));
    case "variable": {
      const { variable } = expression;
      return (
        isLibraryConstant(variable) &&
        variable.initializer !== undefined &&
        isStatic(initialExpression(variable.initializer))
      );
    }
    default:
      return false;
  }
}

function isListType({ type }: Expression): boolean {
  const resolved = resolve(type);
  return resolved.kind === "named" && resolved.symbol.builtin === "list";
}

function staticListOf(frame: Frame, layout: Layout, items: readonly Expression[]): Value {
  const { buildsStatics } = frame;
  frame.buildsStatics = true;
  const values = items.map((item) => lowerExpression(frame, item).values);
  frame.buildsStatics = buildsStatics;
  return staticList(expectKind(layout, "list").shape, values);
}

export function lowerCollection(frame: Frame, node: ExpressionOf<"collection">): Operand {
  const { items, span } = node;
  const layout = frame.layoutOf(node.type);
  const site = frame.site(span);
  if (items.length === 0) return zeroBits(layout);
  if (layout.kind !== "list")
    return fillTable(
      frame,
      layout,
      "add",
      items.map((item) => [item]),
      site,
    );
  if (isStatic(node))
    return { layout, values: [frame.unit.staticOnce(span, layout, () => staticListOf(frame, layout, items))] };
  const empty = invoke(frame, methodOf(frame, layout, "_with_capacity"), [frame.operand(INT, i64(items.length))], site);
  const list = placeAt(temporary(frame, empty), site);
  for (const item of items) callMethod(frame, list, "_push_reserved", [lowerExpression(frame, item)], site);
  return readPlace(frame, list);
}

export function lowerMap(frame: Frame, { entries, type, span }: ExpressionOf<"map">): Operand {
  const rows = entries.map(({ key, value }) => [key, value]);
  return fillTable(frame, frame.layoutOf(type), "put", rows, frame.site(span));
}

/** Calls `method` on an empty set or map with each row as its arguments. */
function fillTable(frame: Frame, layout: Layout, method: string, rows: readonly Expression[][], site: Value): Operand {
  const table = placeAt(temporary(frame, zeroBits(layout)), site);
  if (rows.length < FEWEST_LOOPED_ENTRIES || !rows.flat().every(isStatic)) {
    for (const row of rows)
      callMethod(
        frame,
        table,
        method,
        row.map((part) => lowerExpression(frame, part)),
        site,
      );
    return readPlace(frame, table);
  }
  const columns = rows[0].map((_, column) => {
    const item = frame.unit.layouts.argument(layout, column);
    const list = frame.unit.listOf(item);
    return {
      item,
      list: {
        layout: list,
        values: [
          staticListOf(
            frame,
            list,
            rows.map((row) => row[column]),
          ),
        ],
      },
    };
  });
  frame.code.count(i64(0), i64(rows.length), (index) => {
    const args = columns.map(({ item, list }) =>
      read(frame, within(frame, list, { kind: "item", index, isChecked: false, layout: item, site })),
    );
    callMethod(frame, table, method, args, site);
  });
  return readPlace(frame, table);
}
