// A place is a root and a path whose indexes have been evaluated. Reaching it is a separate step, which gives a
// location that is good until other code runs.
import type { Variable } from "../../check/symbols.ts";
import type { Expression } from "../../check/tree.ts";
import type { Value } from "../../ir/ir.ts";
import type { Access, Form } from "../../ir/memory.ts";
import { EVERYTHING } from "../analysis/mod-ref.ts";
import { startOf } from "../analysis/nodes.ts";
import { expectKind, type Layout, memberOf, type Operand } from "../data/layout.ts";
import { lowerExpression, lowerScalar } from "../expressions/expressions.ts";
import type { Frame } from "../frame.ts";
import { dynFieldLayout } from "../values/dyn.ts";
import { demand } from "./globals.ts";
import { rootOfVariable, temporary } from "./variables.ts";

export interface VariableRoot {
  readonly kind: "local" | "global";
  readonly layout: Layout;
  readonly accesses: readonly Access[];
  readonly variable?: Variable;
}

export type Root =
  | VariableRoot
  | {
      readonly kind: "cell";
      readonly layout: Layout;
      readonly cell: Value;
      readonly variable?: Variable;
      readonly isAnyVariable?: boolean;
    }
  | { readonly kind: "reference"; readonly layout: Layout; readonly reference: Value };

/** `layout` is that of the part the step leads to. */
export type Step = { readonly layout: Layout; readonly site: Value } & (
  | { readonly kind: "field"; readonly name: string }
  | { readonly kind: "item"; readonly index: Value; readonly isChecked: boolean }
  | { readonly kind: "entry"; readonly key: Operand }
  /** From a `dyn` to the object of one class in it. */
  | { readonly kind: "case"; readonly form: Form }
);

export interface Place {
  readonly root: Root;
  readonly steps: readonly Step[];
  readonly layout: Layout;
  /** Where the root is used. */
  readonly site: Value;
  /** For a reference whose element may have been removed since it was made. Handing it on is no use of it. */
  readonly mayBeGone?: boolean;
}

export function placeAt(root: Root, site: Value): Place {
  return { root, steps: [], layout: root.layout, site };
}

export function extend(place: Place, step: Step): Place {
  return { root: place.root, site: place.site, steps: [...place.steps, step], layout: step.layout };
}

export function hasLookups({ steps }: Place): boolean {
  return steps.some(({ kind }) => kind === "item" || kind === "entry");
}

export function prefixOf(place: Place, length: number): Place {
  return { ...place, steps: place.steps.slice(0, length), layout: (place.steps[length - 1] ?? place.root).layout };
}

export function fieldStep(frame: Frame, owner: Layout, name: string, site: Value): Step {
  const layout = owner.kind === "dyn" ? dynFieldLayout(frame.unit, owner, name) : memberOf(owner, name).layout;
  return { kind: "field", name, layout, site };
}

/** Evaluates a place's indexes. What is not a place is evaluated into a fresh variable. */
export function placeOf(frame: Frame, expression: Expression): Place {
  const site = frame.site(expression.span);
  if (startOf(expression)) {
    switch (expression.kind) {
      case "variable":
        demand(frame, expression.variable);
        return placeAt(rootOfVariable(frame, expression.variable), site);
      case "deref":
        return targetOf(frame, expression.reference, site);
      case "field": {
        const owner = placeOf(frame, expression.object);
        return extend(owner, fieldStep(frame, owner.layout, expression.name, site));
      }
      case "index": {
        const owner = placeOf(frame, expression.object);
        return extend(owner, indexStep(frame, owner.layout, expression.index));
      }
    }
  }
  return placeAt(temporary(frame, lowerExpression(frame, expression)), site);
}

export function indexStep(frame: Frame, owner: Layout, index: Expression): Step {
  const { layouts } = frame.unit;
  const site = frame.site(index.span);
  if (owner.kind !== "list") {
    return { kind: "entry", key: lowerExpression(frame, index), layout: layouts.argument(owner, 1), site };
  }
  const layout = layouts.argument(owner, 0);
  return { kind: "item", index: lowerScalar(frame, index), isChecked: frame.isChecked, layout, site };
}

/** The place that an expression of reference type names. If it is gone, the panic is at `site`. */
export function targetOf(frame: Frame, reference: Expression, site: Value): Place {
  if (reference.kind === "reference") return placeOf(frame, reference.target);
  const alias = reference.kind === "variable" && frame.aliases.get(reference.variable);
  if (alias) return { ...alias, site, steps: alias.steps.map((step) => ({ ...step, site })) };
  return placeBehind(frame, lowerExpression(frame, reference), site);
}

export function placeBehind(frame: Frame, { layout, values: [reference] }: Operand, site: Value): Place {
  const target = frame.unit.layouts.of(expectKind(layout, "reference").target);
  return placeAt({ kind: "reference", layout: target, reference }, site);
}

/** Where a place starts, without evaluating anything. A reference from elsewhere is "unknown". */
export function rootOf(frame: Frame, expression: Expression): Root | "unknown" | undefined {
  const start = startOf(expression);
  if (start?.kind !== "deref") {
    const isBound = start && (start.variable.storage === "global" || frame.roots.has(start.variable));
    return isBound ? rootOfVariable(frame, start.variable) : undefined;
  }
  return rootBehind(frame, start.reference);
}

export function rootBehind(frame: Frame, reference: Expression): Root | "unknown" | undefined {
  if (reference.kind === "reference") return rootOf(frame, reference.target);
  return (reference.kind === "variable" && frame.aliases.get(reference.variable)?.root) || "unknown";
}

/** The bits, as `ModRef` numbers them, under which other code may know a root. None for one that is private. */
export function sharedBits(frame: Frame, root: Root | "unknown"): bigint {
  if (root === "unknown" || root.kind === "reference" || (root.kind === "cell" && root.isAnyVariable))
    return EVERYTHING;
  const { variable } = root;
  const isPrivate = root.kind === "local" || !variable || variable.isConst || variable.span.file.isStdlib;
  return isPrivate ? 0n : frame.unit.modRef.bitOf(variable);
}

export function mayOverlap(frame: Frame, a: Root | "unknown", b: Root | "unknown"): boolean {
  return a === b || (sharedBits(frame, a) & sharedBits(frame, b)) !== 0n;
}
