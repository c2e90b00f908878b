import { respelling } from "../../diagnostics/fix.ts";
import type { Span } from "../../diagnostics/source.ts";
import type { Steps } from "../../support/recursion.ts";
import type * as ast from "../../syntax/ast.ts";
import { proveCall } from "../analysis/proofs.ts";
import type { BodyChecker } from "../bodies/body-checker.ts";
import { codes } from "../codes.ts";
import type { EnumInfo, VariantInfo } from "../declarations/enum.ts";
import { type Meaning, type VariantMeaning, value } from "../expressions/meanings.ts";
import { failed, impliedCall } from "../expressions/nodes.ts";
import { JSON_MODULE } from "../names/stdlib.ts";
import type { Expression } from "../tree.ts";
import { formatType, type NamedType, partsOf, resolve, STRING, type Type, VOID } from "../types.ts";
import { enumOf, isError, isOpen, memberType } from "../typing/shapes.ts";
import { unify, unifyAll } from "../typing/unify.ts";
import { countMismatch, quoteAll } from "../wording.ts";
import { abandon, checkArguments } from "./calls.ts";

const BUILTIN_OWNERS: ReadonlyMap<string, "optional" | "result"> = new Map([
  ["some", "optional"],
  ["none", "optional"],
  ["ok", "result"],
  ["err", "result"],
]);

export function builtinVariant(body: BodyChecker, name: string): VariantInfo | undefined {
  const owner = BUILTIN_OWNERS.get(name);
  return owner && enumOf(body.stdlib.type(owner))?.variant(name);
}

/** An unqualified variant: of the expected type, else of the one enum in scope that has it, else a built-in one. */
export function findVariant(body: BodyChecker, name: string, span: Span, hint: Type | undefined): Meaning | undefined {
  const expected = enumOf(hint)?.variant(name);
  if (expected && body.sees(expected)) return { kind: "variant", variant: expected };
  const candidates = name === "none" && body.stdlib.isJson(hint) ? [] : body.scope.variantsNamed(name);
  if (candidates.length <= 1) {
    const variant = candidates[0] ?? builtinVariant(body, name);
    return variant && { kind: "variant", variant };
  }
  if (hint && isError(hint)) return value(failed(span));
  const owners = candidates.map(({ owner }) => owner.name);
  const help = `say which: ${quoteAll(
    owners.map((owner) => `${owner}.${name}`),
    "or",
  )}`;
  return value(body.fail(codes.ambiguousVariant, span, `'${name}' is a variant of ${quoteAll(owners)}`, help));
}

/** `args` is absent where no call was written. */
export function* buildVariant(
  body: BodyChecker,
  { variant, written }: VariantMeaning,
  node: ast.Expression,
  args: readonly ast.Expression[] | undefined,
  hint: Type | undefined,
): Steps<Expression> {
  const { span } = node;
  const { owner } = variant;
  const given = args ?? [];
  if (owner.builtin && variant.name === "none" && given.length === 0 && body.stdlib.isJson(hint)) {
    return impliedCall(span, { symbol: body.stdlib.function(JSON_MODULE, "_json_null"), typeArgs: [] }, []);
  }
  const type: NamedType = { kind: "named", symbol: owner, args: written ?? typeArguments(body, owner, node, hint) };
  const params = variant.payload.map((part) => memberType(type, part.type));
  if (args?.length === 0 && owner.builtin && variant.name !== "err" && params.length === 1 && unify(params[0], VOID)) {
    return { kind: "variant", span, type, variant, payload: [{ kind: "void", span, type: VOID }] };
  }
  if (given.length !== params.length) {
    const message = countMismatch(`'${variant.name}'`, params.length, params.length, given.length);
    const isPassed = !args && hint !== undefined && resolve(hint).kind === "function";
    const help = isPassed
      ? "a variant is not a function: pass a lambda that builds it"
      : `it is declared as '${formatVariant(variant)}'`;
    if (!owner.isDamaged) body.error(codes.argumentCount, span, message, help);
    return yield* abandon(body, node, given, undefined, variant);
  }
  const payload = yield* checkArguments(body, given, params);
  if (variant.constraint) proveCall(body, variant.constraint, payload, span);
  return { kind: "variant", span, type, variant, payload };
}

function typeArguments(
  body: BodyChecker,
  owner: EnumInfo,
  node: ast.Expression,
  hint: Type | undefined,
): readonly Type[] {
  if (owner.typeParameters.length === 0) return [];
  const expected = hint && enumOf(hint) === owner ? partsOf(resolve(hint)) : undefined;
  if (expected && !expected.some(isOpen)) return expected;
  const fallbacks = owner.typeParameters.map((_, index) => ({
    type: owner.builtin === "result" && index === 1 ? STRING : VOID,
  }));
  const args = body.inference.open(node, fallbacks);
  // What the expected type leaves open takes the variant's defaults too, as in `assert_none(none)`.
  if (expected && unifyAll(args, expected)) return expected;
  if (!hint || !isError(hint)) body.instantiate(owner, args, node.span);
  return args;
}

export function formatVariant({ name, payload }: VariantInfo): string {
  const parts = payload.map((part) => (part.name ? `${formatType(part.type)} ${part.name}` : formatType(part.type)));
  return parts.length > 0 ? `${name}(${parts.join(", ")})` : name;
}

export function reportUnknownVariant(body: BodyChecker, owner: EnumInfo, name: ast.Name): void {
  const { text, span } = name;
  if (owner.isDamaged) return;
  const names = owner.variants.filter((variant) => body.sees(variant)).map(({ name }) => name);
  const listing = names.length > 0 ? `its variants are ${quoteAll(names)}` : undefined;
  body.error(
    codes.unknownMember,
    span,
    `'${owner.name}' has no variant '${text}'`,
    body.suggest(() => respelling(name, names)) ?? listing,
  );
}
