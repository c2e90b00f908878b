// A function value is a table index and an environment. Its code takes the environment last.
import type { Variable } from "../../check/symbols.ts";
import type { ExpressionOf } from "../../check/tree.ts";
import type { Span } from "../../diagnostics/source.ts";
import { type IrFunction, newFunction, newValue, type Signature, type Value } from "../../ir/ir.ts";
import { type Access, FROZEN } from "../../ir/memory.ts";
import { zeroOf } from "../../ir/values.ts";
import { append } from "../../ir/walk.ts";
import { cached } from "../../support/memo.ts";
import { boxForm, type Layout, type Operand, type Slot, slotTypes, splitOperands, valuesOf } from "../data/layout.ts";
import { lowerExpression } from "../expressions/expressions.ts";
import type { Frame } from "../frame.ts";
import { readPlace } from "../places/access.ts";
import { placeAt, type Root } from "../places/places.ts";
import { declareLocal, mayHoldHandle, rootOfVariable, temporary } from "../places/variables.ts";
import type { Unit } from "../unit.ts";
import { enter, lowerBody, specialize } from "./monomorphize.ts";
import { invoke } from "./passing.ts";

function signatureFor(unit: Unit, layout: Layout): Signature {
  return cached(unit.signatures, layout, () => ({ members: [], owned: new Set<number>() }));
}

function layoutsOfCall({ layouts }: Unit, { type }: Layout): { params: Layout[]; result: Layout } {
  if (type.kind !== "function") throw new Error("not a function type");
  return { params: type.params.map((param) => layouts.of(param)), result: layouts.of(type.result) };
}

export function defineCode(
  unit: Unit,
  layout: Layout,
  name: string,
  span: Span | undefined,
  build: (frame: Frame, args: Operand[], environment: Value) => Value[],
): IrFunction {
  const { params, result } = layoutsOfCall(unit, layout);
  const fn = newFunction(name, [...slotTypes(...params), unit.layouts.environment], slotTypes(result), { span });
  fn.signature = signatureFor(unit, layout);
  fn.signature.members.push(fn);
  return unit.define(fn, (frame) => build(frame, splitOperands(params, fn.params), fn.params[fn.params.length - 1]));
}

/** Boxes what a closure holds, in a form of its own. */
export function newEnvironment(
  { unit, code }: Frame,
  slots: readonly Slot[],
  values: readonly Value[],
): { readonly box: Value; readonly fields: readonly Access[] } {
  const shape = unit.layouts.environment;
  const form = boxForm(shape, shape.forms.length + 1, slots, () => FROZEN);
  shape.forms.push(form);
  return { box: code.emit({ op: "construct", form }, [...values], [shape])[0], fields: form.fields };
}

/** Without a box, it holds nothing. */
export function closureOf({ layouts }: Unit, layout: Layout, fn: IrFunction, box?: Value): Operand {
  return { layout, values: [newValue("i32", fn), box ?? zeroOf(layouts.environment)] };
}

/** A variable that never changes is captured as its value; any other, as the pointer that it is reached by. */
function capture(frame: Frame, root: Root): Pick<Operand, "values"> & Pick<Layout, "slots"> {
  if (root.kind !== "cell" && root.kind !== "reference") {
    return { slots: root.layout.slots, values: readPlace(frame, placeAt(root, frame.callSite)).values };
  }
  const pointer = root.kind === "cell" ? root.cell : root.reference;
  return { slots: [{ type: pointer.type, bytes: 4 }], values: [pointer] };
}

function recapture(frame: Frame, variable: Variable, root: Root, values: readonly Value[]): Root {
  if (root.kind === "cell") return { ...root, cell: values[0] };
  if (root.kind === "reference") return { ...root, reference: values[0] };
  return temporary(frame, { layout: root.layout, values }, variable);
}

export function lowerLambda(outer: Frame, { code: symbol, captures, type }: ExpressionOf<"lambda">): Operand {
  const { unit, substitution } = outer;
  const layout = outer.layoutOf(type);
  const roots = captures.map((variable) => rootOfVariable(outer, variable));
  const siblings = unit.captures.get(layout) ?? [];
  append(siblings, roots);
  unit.captures.set(layout, siblings);
  const captured = roots.map((root) => capture(outer, root));
  const values = captured.flatMap((each) => each.values);
  const slots = captured.flatMap((each) => each.slots);
  const { box, fields = [] } = values.length > 0 ? newEnvironment(outer, slots, values) : {};
  const fn = defineCode(unit, layout, `${outer.fn.name}.lambda`, symbol.span, (frame, args, environment) => {
    enter(frame, symbol, substitution);
    // The caller may hold the closure no longer than the call needs it, which is less once the call is inlined.
    if (roots.some((root) => root.kind === "reference" || mayHoldHandle(root.layout)))
      frame.keep({ value: environment, forHandle: true });
    const held = fields.map((access) => frame.code.field(environment, access));
    for (const [index, variable] of captures.entries()) {
      frame.roots.set(
        variable,
        recapture(frame, variable, roots[index], held.splice(0, captured[index].values.length)),
      );
    }
    for (const [index, param] of symbol.params.entries()) declareLocal(frame, param, args[index]);
    return lowerBody(frame, symbol);
  });
  return closureOf(unit, layout, fn, box);
}

export function lowerFunctionValue(outer: Frame, { callee, typeArgs, type, span }: ExpressionOf<"function">): Operand {
  const { unit } = outer;
  const layout = outer.layoutOf(type);
  const target = specialize(unit, { symbol: callee, typeArgs: typeArgs.map((arg) => outer.concrete(arg)) });
  const fn = defineCode(unit, layout, `${callee.name}.value`, span, (frame, args) => [
    ...invoke(frame, target, args, frame.site(span)).values,
  ]);
  return closureOf(unit, layout, fn);
}

export function lowerApply(frame: Frame, node: ExpressionOf<"apply">): Operand {
  const callee = lowerExpression(frame, node.callee);
  const args = node.args.map((arg) => lowerExpression(frame, arg));
  return applyClosure(frame, callee, args);
}

export function applyClosure(frame: Frame, callee: Operand, operands: readonly Operand[]): Operand {
  const [index, environment] = callee.values;
  const args = valuesOf(operands);
  const { result } = layoutsOfCall(frame.unit, callee.layout);
  const operation = { op: "callIndirect", signature: signatureFor(frame.unit, callee.layout) } as const;
  return { layout: result, values: frame.code.emit(operation, [...args, environment, index], slotTypes(result)) };
}
