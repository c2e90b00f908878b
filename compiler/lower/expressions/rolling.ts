// Rolls the rows of a long literal up into a loop. Rows that differ only in their constants share one piece of code,
// which reads those constants, and the places for its panics, from static columns:
//   [f(1), f(7), x, f(3), …]   →   for each row: if it is an `f` row, add f(next constant), else add x
import { operandsOf } from "../../check/analysis/walk.ts";
import type { Expression } from "../../check/tree.ts";
import { INT, isPrimitive } from "../../check/types.ts";
import type { Span } from "../../diagnostics/source.ts";
import type { Value } from "../../ir/ir.ts";
import { i64 } from "../../ir/values.ts";
import { cached } from "../../support/memo.ts";
import type { Layout, Operand } from "../data/layout.ts";
import type { Frame, Varying } from "../frame.ts";
import { readItem } from "../places/access.ts";
import { isStatic, staticListOf, staticValuesOf } from "../values/static-values.ts";
import { lowerExpression } from "./expressions.ts";

/** An item of a list or a set, or a key and its value. */
export type Row = readonly Expression[];

const MIN_CONSTANT_ROWS = 4;
/** Computed rows run faster unrolled, so they are rolled up only where that saves much code. */
const MIN_COMPUTED_ROWS = 64;
/** A source map can give shared code only one row's place. */
const MIN_COMPUTED_ROWS_IN_DEBUG = 5000;
const MIN_ROWS_PER_GROUP = 4;

/** A row's nodes in a fixed order, down to the largest parts that are static. */
type Outline = readonly Expression[];

/** Calls `add` with the parts of each row, in order. */
export function forEachRow(frame: Frame, rows: readonly Row[], add: (parts: Operand[]) => void): void {
  const { code } = frame;
  const lower = (row: Row): void => add(row.map((part) => lowerExpression(frame, part)));
  const plan = frame.varying ? undefined : planFor(frame, rows);
  if (!plan) {
    rows.forEach(lower);
    return;
  }
  const count = i64(plan.groups.length);
  code.count(i64(0), i64(rows.length), (index) => {
    const slot = plan.groups.length === 1 ? index : lookUpInt(frame, plan.slots.map(i64), index);
    const position = code.primitive("i64.div_u", slot, count);
    code.block([], (done) => {
      const cases = plan.groups.map(({ first, outlines }, key) => ({
        key: BigInt(key),
        build: (): never => {
          frame.varying = outlines.length > 1 ? varyingAt(frame, outlines, position) : undefined;
          try {
            frame.scoped(() => lower(first));
          } finally {
            frame.varying = undefined;
          }
          return code.jump(done);
        },
      }));
      return code.switch(code.primitive("i64.rem_u", slot, count), cases);
    });
  });
}

interface Group {
  readonly index: number;
  readonly first: Row;
  readonly outlines: Outline[];
}

interface Plan {
  readonly groups: readonly Group[];
  /** For each row: its position in its group, times the number of groups, plus the group's index. */
  readonly slots: readonly number[];
}

function planFor(frame: Frame, rows: readonly Row[]): Plan | undefined {
  const fewestComputed = frame.unit.options.debug ? MIN_COMPUTED_ROWS_IN_DEBUG : MIN_COMPUTED_ROWS;
  if (rows.length < (rows.every((row) => row.every(isStatic)) ? MIN_CONSTANT_ROWS : fewestComputed)) return undefined;
  const likeness = new Likeness(frame);
  const groups = new Map<string, Group>();
  const members = rows.map((row) => {
    const outline = outlineOf(row);
    const key = outline.map((node) => likeness.keyOf(node)).join(" ");
    const group = cached(groups, key, () => ({ index: groups.size, first: row, outlines: [] }));
    return { group, position: group.outlines.push(outline) - 1 };
  });
  if (groups.size * MIN_ROWS_PER_GROUP > rows.length) return undefined;
  const slots = members.map(({ group, position }) => position * groups.size + group.index);
  return { groups: [...groups.values()], slots };
}

function outlineOf(row: Row): Outline {
  const nodes = [...row];
  for (const node of nodes) if (!isStatic(node)) for (const operand of operandsOf(node)) nodes.push(operand);
  return nodes;
}

/** Gives two nodes one key if the same code serves both, given their operands. */
class Likeness {
  private readonly numbers = new Map<unknown, number>();

  constructor(private readonly frame: Frame) {}

  keyOf(node: Expression): string {
    const isAlone = isPrimitive(node.type, "never") || this.frame.vacancies?.after.has(node);
    const traits = isAlone ? undefined : this.traitsOf(node);
    return (traits ? [this.frame.layoutOf(node.type), ...traits] : [node]).map((each) => this.numberOf(each)).join();
  }

  private traitsOf(node: Expression): unknown[] | undefined {
    if (isStatic(node)) return [];
    switch (node.kind) {
      case "variable":
        return [node.variable];
      case "field":
        return [node.kind, node.name];
      case "unary":
      case "arithmetic":
      case "compare":
      case "logical":
        return [node.kind, node.operator];
      case "variant":
        return [node.variant];
      case "call":
        // An assertion, which gives nothing, may quote its own source.
        if (isPrimitive(node.type, "void")) return undefined;
        return [node.callee, ...node.typeArgs.map((type) => this.frame.concrete(type))];
      case "collection":
      case "map": {
        // A long literal is left to be rolled up itself.
        const { length } = operandsOf(node);
        return length < MIN_COMPUTED_ROWS ? [node.kind, length] : undefined;
      }
      case "index":
      case "in":
      case "tuple":
      case "new":
      case "toDyn":
        return [node.kind];
      default:
        return undefined;
    }
  }

  private numberOf(thing: unknown): number {
    return cached(this.numbers, thing, () => this.numbers.size);
  }
}

/** While a group's first row is lowered, its constants and places stand for those of the row at `position`. */
function varyingAt(frame: Frame, outlines: readonly Outline[], position: Value): Varying {
  const [first] = outlines;
  const column = (index: number): Expression[] => outlines.map((outline) => outline[index]);
  const constants = new Map<Expression, Operand>();
  for (const [index, node] of first.entries()) {
    if (!isStatic(node) || node.kind === "void") continue;
    constants.set(node, lookUp(frame, frame.layoutOf(node.type), staticValuesOf(frame, column(index)), position));
  }
  return {
    constants,
    site(span: Span): Value | undefined {
      const index = first.findIndex((node) => node.span === span);
      const sites = index < 0 ? undefined : column(index).map((node) => frame.unit.site(node.span));
      return sites && lookUpInt(frame, sites, position);
    },
  };
}

function lookUp(frame: Frame, item: Layout, column: readonly (readonly Value[])[], index: Value): Operand {
  const layout = frame.unit.listOf(item);
  const list = { layout, values: [staticListOf(layout, column)] };
  return readItem(frame, list, index);
}

function lookUpInt(frame: Frame, column: readonly Value[], index: Value): Value {
  const items = column.map((value) => [value]);
  return lookUp(frame, frame.layoutOf(INT), items, index).values[0];
}
