// Giving globals their first values.
import type { CheckedModule, FunctionSymbol, Variable } from "../../check/symbols.ts";
import type { Expression } from "../../check/tree.ts";
import { newFunction } from "../../ir/ir.ts";
import type { Access } from "../../ir/memory.ts";
import { i32 } from "../../ir/values.ts";
import { enter } from "../calls/monomorphize.ts";
import type { Operand } from "../data/layout.ts";
import { lowerExpression } from "../expressions/expressions.ts";
import type { Frame } from "../frame.ts";
import { isStatic } from "../values/static-values.ts";
import { isZeroBits, zeroValue } from "../values/zero.ts";
import { writePlace } from "./access.ts";
import { placeAt } from "./places.ts";
import { rootOfVariable } from "./variables.ts";

export function setGlobal(frame: Frame, variable: Variable, { values }: Operand): void {
  writePlace(frame, placeAt(rootOfVariable(frame, variable), frame.callSite), values);
}

/**
 * Sets the globals of a module that could be seen before their declarations have run. The rest are left alone, since
 * making a zero object runs its defaults, which may have effects.
 */
export function presetGlobals(frame: Frame, { topLevel }: CheckedModule): void {
  const { earlyReads } = frame.unit;
  for (const statement of topLevel.body()) {
    if (statement.kind !== "declare" || statement.variable.storage !== "global") continue;
    const { variable, value } = statement;
    const layout = frame.layoutOf(variable.type);
    const constant = earlyReads.onDemandValueOf(variable);
    if (constant) {
      if (isStatic(constant)) setGlobal(frame, variable, lowerExpression(frame, constant));
    } else if (!isZeroBits(layout) && (!value || earlyReads.isReadEarly(variable))) {
      setGlobal(frame, variable, zeroValue(frame, layout, "placeholder"));
    }
  }
}

/** Makes sure that a constant which is computed on demand has its value. For any other variable it does nothing. */
export function demand(frame: Frame, variable: Variable): void {
  const value = frame.unit.earlyReads.onDemandValueOf(variable);
  if (!value || isStatic(value)) return;
  const { unit, code } = frame;
  const initializer = unit.once(`initialize ${unit.layouts.types.idOf(variable)}`, () => {
    const region = { name: `${variable.name}.isSet`, kind: "global" } as const;
    const isSet: Access = { region, type: "i32", offset: 0, bytes: 1 };
    const compute = unit.define(newFunction(variable.name, [], [], { inlining: "never", isCold: true }), (inner) => {
      enter(inner, topLevelOf(inner, value), new Map());
      setGlobal(inner, variable, lowerExpression(inner, value));
      inner.code.store(isSet, [], i32(true));
      return [];
    });
    return unit.define(newFunction(`${variable.name}.demand`, [], [], { inlining: "always" }), (inner) => {
      inner.code.provided(inner.code.not(inner.code.load(isSet, [])), () => inner.code.call(compute, []));
      return [];
    });
  });
  code.call(initializer, []);
}

function topLevelOf({ unit }: Frame, { span }: Expression): FunctionSymbol {
  const module = unit.program.modules.find(({ topLevel }) => topLevel.span.file === span.file);
  if (!module) throw new Error("a constant outside every module");
  return module.topLevel;
}
