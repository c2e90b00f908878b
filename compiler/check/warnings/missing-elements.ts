// Warns of a literal index or key that a literal lacks, also where a variable holds that literal and keeps its shape.
import type { Wording } from "../../diagnostics/diagnostic.ts";
import { textOf } from "../../diagnostics/source.ts";
import { didYouMean } from "../../diagnostics/suggest.ts";
import { cached } from "../../support/memo.ts";
import { isEffective } from "../analysis/mutation.ts";
import { codes } from "../codes.ts";
import { Binding } from "../declarations/binding.ts";
import type { Checker } from "../site.ts";
import type { Variable } from "../symbols.ts";
import type { Expression, ExpressionOf, LiteralValue, TreeNode } from "../tree.ts";
import { isPrimitive } from "../types.ts";
import { builtinOf } from "../typing/shapes.ts";
import { plural } from "../wording.ts";
import { isBuiltinCall, lengthOf, throughConstant, type WalkedBody } from "./warning.ts";

/** A length, or the keys of a map. Undefined if it is not known. */
type Shape = number | ReadonlySet<LiteralValue> | undefined;

export function warnOfMissingElements(checker: Checker, bodies: readonly WalkedBody[]): void {
  const { findings, diagnostics } = checker;
  const isLookup = (node: TreeNode): boolean => node.kind === "index" && throughConstant(node.index).kind === "literal";
  if (!bodies.some(({ nodes }) => nodes.some(isLookup))) return;
  const doubtful = new Set<Variable>();
  const doubt = (expression: Expression): void => {
    if (expression.kind === "variable") doubtful.add(expression.variable);
  };
  const isDoubtful = (expression: Expression): boolean =>
    expression.kind === "variable" && doubtful.has(expression.variable);
  const insertions = new Set<Expression>();
  for (const { kind, place } of findings.changes.filter(isEffective)) {
    doubt(place);
    if (kind !== "assign" || place.kind !== "index" || builtinOf(place.object.type) !== "map") continue;
    insertions.add(place);
    doubt(place.object);
  }
  for (const { nodes } of bodies) for (const node of nodes) probedBy(node).forEach(doubt);

  const shapes = new Map<Expression, Shape>();
  for (const { routine, nodes } of bodies) {
    for (const node of nodes) {
      if (node.kind !== "index" || insertions.has(node)) continue;
      const key = throughConstant(node.index);
      if (key.kind !== "literal" || isDoubtful(node.object) || isDoubtful(node.index)) continue;
      const variable = node.object.kind === "variable" ? node.object.variable : undefined;
      // Code that this run does not see may fill a global before it calls a function.
      const isOwn = variable instanceof Binding && (variable.isConst || variable.home === routine);
      const literal = isOwn ? variable.firstValue : node.object;
      const wording =
        literal &&
        describeLack(
          checker,
          node,
          key,
          cached(shapes, literal, () => shapeOf(literal)),
        );
      if (wording) diagnostics.warning(codes.missingElement, node.span, wording.message, wording.help);
    }
  }
}

/** The values whose shape a node may ask about. A lookup in one of those may stand behind that test. */
function probedBy(node: TreeNode): readonly Expression[] {
  if (node.kind === "in") return [node.container];
  if (node.kind === "compare") return [node.left, node.right];
  if (node.kind === "match") return [node.subject];
  if (isBuiltinCall(node)) return node.callee.name === "to_string" ? [] : [node.receiver];
  return "args" in node && isPrimitive(node.type, "bool") ? node.args : [];
}

function shapeOf(literal: Expression): Shape {
  if (literal.kind !== "map") return lengthOf(literal);
  const keys = literal.entries.map(({ key }) => throughConstant(key));
  return keys.every((key) => key.kind === "literal") ? new Set(keys.map(({ value }) => value)) : undefined;
}

function describeLack(
  checker: Checker,
  { object, index }: ExpressionOf<"index">,
  { value }: ExpressionOf<"literal">,
  shape: Shape,
): Wording | undefined {
  if (typeof shape === "number") {
    if (typeof value !== "bigint" || (value >= -shape && value < shape)) return undefined;
    const what = builtinOf(object.type) ? `list has ${plural(shape, "item")}` : `string has ${plural(shape, "char")}`;
    const help = shape > 0 ? `indexes count from 0, so the last is ${shape - 1}, or -1` : "add to it first";
    return { message: `this always panics: the index is ${value}, and the ${what}`, help };
  }
  if (!shape || shape.has(value)) return undefined;
  const mayGuess = typeof value === "string" && checker.suggestionsLeft-- > 0;
  const guess = mayGuess ? didYouMean(value, [...shape].map(String)) : undefined;
  return {
    message: `this always panics: the map has no key ${textOf(index.span)}`,
    help: guess ?? "add the key, or use 'get', which gives an optional",
  };
}
