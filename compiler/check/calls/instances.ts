// The type arguments of a generic function, at one call or one use as a value.
import type { Wording } from "../../diagnostics/diagnostic.ts";
import type * as ast from "../../syntax/ast.ts";
import type { BodyChecker } from "../bodies/body-checker.ts";
import type { FunctionMeaning } from "../expressions/meanings.ts";
import { failed } from "../expressions/nodes.ts";
import type { Generic } from "../findings.ts";
import type { TypeParameter } from "../symbols.ts";
import type { Expression } from "../tree.ts";
import { bind, type FunctionType, resolve, substitute, type Type } from "../types.ts";
import { implementsBound, signatureOf } from "../typing/conformance.ts";
import { ERROR, infoOf, isOpen } from "../typing/shapes.ts";
import { unify } from "../typing/unify.ts";

export function cannotInfer(parameter: TypeParameter, { name, typeParameters }: Generic, suffix = ""): Wording {
  const form = `${name}<${typeParameters.map((each) => each.name).join(", ")}>${suffix}(…)`;
  return {
    message: `cannot tell what '${parameter.name}' is for '${name}'`,
    help: `write the type arguments: '${form}'`,
  };
}

interface Instance {
  readonly typeArgs: readonly Type[];
  readonly own: readonly Type[];
  readonly signature: FunctionType;
}

export function instantiate(body: BodyChecker, callee: FunctionMeaning, node: ast.Expression): Instance {
  const { name, ownTypeParameters: typeParameters } = callee.symbol;
  const own =
    callee.written ??
    (typeParameters.length === 0
      ? []
      : body.inference.open(
          node,
          typeParameters.map((parameter) => cannotInfer(parameter, { name, typeParameters })),
        ));
  return { typeArgs: [...callee.typeArgs, ...own], own, signature: signatureOf(callee, own) };
}

/** Infers through bounds, as `T` in `<T, S is Source<T>>`, and leaves the bounds themselves to be checked later. */
export function finishInstance(
  body: BodyChecker,
  { symbol }: FunctionMeaning,
  { typeArgs, own }: Instance,
  node: ast.Expression,
): void {
  body.instantiate(symbol, typeArgs, node.span);
  if (own.length === 0) return;
  const substitution = bind(symbol.typeParameters, typeArgs);
  const waiting = new Set(symbol.ownTypeParameters.keys());
  for (let size = Infinity; waiting.size < size; ) {
    size = waiting.size;
    for (const index of waiting) {
      if (isOpen(own[index])) continue;
      waiting.delete(index);
      for (const bound of symbol.ownTypeParameters[index].bounds) {
        const args = bound.args.map((arg) => substitute(arg, substitution));
        if (args.length === 0 || implementsBound(body.stdlib, own[index], { symbol: infoOf(bound.symbol), args }))
          continue;
        // The unmet bound is the mistake, and not the types that it would have settled.
        for (const arg of args.map(resolve)) if (arg.kind === "open") arg.solution = ERROR;
      }
    }
  }
}

export function functionValue(
  body: BodyChecker,
  callee: FunctionMeaning,
  node: ast.Expression,
  hint: Type | undefined,
): Expression {
  if (callee.symbol.isDamaged) return failed(node.span);
  const instance = instantiate(body, callee, node);
  if (hint) unify(instance.signature, hint);
  finishInstance(body, callee, instance, node);
  return {
    kind: "function",
    span: node.span,
    type: instance.signature,
    callee: callee.symbol,
    typeArgs: instance.typeArgs,
  };
}
