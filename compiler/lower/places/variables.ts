// Where variables live: in locals, in cells or in globals.
import type { Variable } from "../../check/symbols.ts";
import { Builder } from "../../ir/builder.ts";
import type { Value } from "../../ir/ir.ts";
import { type Access, isCounted, type Shape, shapesWithin } from "../../ir/memory.ts";
import { isConstant } from "../../ir/values.ts";
import { type Layout, type Operand, pack } from "../data/layout.ts";
import { initialExpression, lowerExpression } from "../expressions/expressions.ts";
import { Frame } from "../frame.ts";
import type { Root, VariableRoot } from "./places.ts";

export function temporary(frame: Frame, { layout, values }: Operand, variable?: Variable): VariableRoot {
  const name = variable?.name ?? "temporary";
  const accesses = pack(layout.slots, 0, () => ({ name, kind: "local" }));
  for (const [index, access] of accesses.entries()) frame.code.store(access, [], values[index]);
  return { kind: "local", layout, accesses, variable };
}

export function newCell(frame: Frame, { layout, values }: Operand, variable?: Variable): Root & { kind: "cell" } {
  const shape = frame.unit.layouts.cell(layout);
  const [cell] = frame.code.emit({ op: "construct", form: shape.forms[0] }, [...values], [shape]);
  return { kind: "cell", layout, cell, variable };
}

/** Gives a local variable its storage and its first value. */
export function declareLocal(frame: Frame, variable: Variable, operand: Operand): Root {
  const { escapes } = frame.unit;
  const root = escapes.needsCell(variable) ? newCell(frame, operand, variable) : temporary(frame, operand, variable);
  frame.roots.set(variable, root);
  const forHandle = !escapes.isAddressed(variable);
  if (!forHandle || mayHoldHandle(operand.layout)) keepAlive(frame, root, forHandle);
  return root;
}

/** Makes what a root holds live to the end of the scope, and not only to its last use. */
export function keepAlive(frame: Frame, root: Root, forHandle = true): void {
  if (root.kind === "cell") frame.keep({ value: root.cell, forHandle });
  else if (root.kind === "reference") frame.keep({ value: root.reference, forHandle });
  else if (root.kind === "local") for (const access of root.accesses) frame.keep({ access, forHandle });
}

const handleHolders = new WeakMap<Layout, boolean>();

/** What a closure, a reference or a `dyn` holds is not known until all is lowered, so they may. */
export function mayHoldHandle(layout: Layout): boolean {
  const isSuspect = (shape: Shape): boolean => shape.isOpen === true || shape.isHandle === true;
  const holds =
    handleHolders.get(layout) ??
    layout.slots.some(({ type }) => isCounted(type) && [type, ...shapesWithin(type)].some(isSuspect));
  handleHolders.set(layout, holds);
  return holds;
}

export function rootOfVariable(frame: Frame, variable: Variable): Root {
  const root = variable.storage === "global" ? globalRoot(frame, variable) : frame.roots.get(variable);
  if (!root) throw new Error(`'${variable.name}' has no storage`);
  return root;
}

function globalRoot(frame: Frame, variable: Variable): VariableRoot {
  const known = frame.unit.globals.get(variable);
  if (known) return known;
  const layout = frame.layoutOf(variable.type);
  const initial = initialValues(frame, variable);
  const accesses: Access[] = pack(layout.slots, 0, (index) => ({
    name: layout.slots.length > 1 ? `${variable.name}.${index}` : variable.name,
    kind: "global",
    initial: initial[index],
    volatile: variable.span.file.isStdlib,
  }));
  const root: VariableRoot = { kind: "global", layout, accesses, variable };
  frame.unit.globals.set(variable, root);
  return root;
}

function initialValues(frame: Frame, { initializer, name }: Variable): readonly Value[] {
  if (!initializer) return [];
  const scratch = new Frame(frame.unit, frame.fn, new Builder());
  scratch.symbol = initializer;
  const { values } = lowerExpression(scratch, initialExpression(initializer));
  if (!values.every(isConstant)) throw new Error(`the stdlib's global '${name}' does not start as a constant`);
  return values;
}
