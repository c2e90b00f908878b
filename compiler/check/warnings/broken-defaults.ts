// Warns of a `.new()` or a call that is sure to panic, because a default breaks a `where` constraint. The default
// itself is no mistake: an object that is read from JSON never sees it.
import type { Span } from "../../diagnostics/source.ts";
import { fieldOfSelf, type Known, quotePredicate, refute, refuteCall } from "../analysis/proofs.ts";
import { codes } from "../codes.ts";
import type { ClassInfo } from "../declarations/class.ts";
import { Routine } from "../declarations/routine.ts";
import type { Checker } from "../site.ts";
import type { Field, FunctionSymbol } from "../symbols.ts";
import type { Expression, ExpressionOf, LiteralValue } from "../tree.ts";
import { resolve } from "../types.ts";
import { builtinOf } from "../typing/shapes.ts";
import { classesMadeBy, isBuiltinCall, lengthOf, throughConstant, type WalkedBody } from "./warning.ts";

const ZEROS: Readonly<Record<string, LiteralValue | undefined>> = {
  int: 0n,
  byte: 0n,
  float: 0,
  bool: false,
  char: 0,
  string: "",
};

export function warnOfBrokenDefaults({ diagnostics, classes }: Checker, bodies: readonly WalkedBody[]): void {
  const broken = new Map(
    classes.map((owner) => [owner, refuteFields(owner)] as const).filter(([, predicate]) => predicate),
  );
  const warn = (span: Span, predicate: Span | undefined, name: string, help: string): void => {
    if (!predicate) return;
    const message = `this always panics: the defaults of '${name}' break the constraint ${quotePredicate(predicate)}`;
    diagnostics.warning(codes.defaultBreaksConstraint, span, message, help, [
      { span: predicate, message: "the constraint" },
    ]);
  };
  for (const { nodes } of bodies) {
    for (const node of nodes) {
      const owner = node.kind === "new" && broken.size > 0 && classesMadeBy(node.type).find((each) => broken.has(each));
      if (owner) {
        const help = "'.new()' checks it before any field can be set: give the fields defaults that meet it";
        warn(node.span, broken.get(owner), owner.name, help);
      } else if (node.kind === "call") {
        warn(
          node.span,
          refuteArguments(node),
          node.callee.name,
          "pass the argument, or give it a default that meets it",
        );
      }
    }
  }
}

function refuteFields(owner: ClassInfo): Span | undefined {
  const known: Known = (part) => {
    const field = owner.field(fieldOfSelf(part) ?? "");
    return field && firstValueOf(field);
  };
  return refute(
    owner.constraints.map(({ check }) => check),
    withConstantsAndLengths(known),
  );
}

function refuteArguments({ callee, args }: ExpressionOf<"call">): Span | undefined {
  if (!(callee instanceof Routine) || callee.span.file.isStdlib || !callee.defaults.at(-1)) return undefined;
  const defaulted = (arg: Expression, index: number): Expression | undefined =>
    arg.kind === "call" && arg.callee === callee.defaults[index] ? defaultValueOf(arg.callee) : undefined;
  if (!args.some(defaulted)) return undefined;
  return refuteCall(
    callee,
    args.map((arg, index) => defaulted(arg, index) ?? arg),
    withConstantsAndLengths,
  );
}

function firstValueOf({ initializer, type, span }: Field): Expression | undefined {
  if (initializer) {
    const value = defaultValueOf(initializer);
    // A default that comes from an interface is a call of it, located at the field.
    return value?.kind === "call" && value.span === span ? defaultValueOf(value.callee) : value;
  }
  if (builtinOf(type) === "list") return { kind: "collection", span, type, items: [] };
  if (builtinOf(type) === "bytes") return { kind: "literal", span, type, value: "" };
  const resolved = resolve(type);
  const value = resolved.kind === "primitive" ? ZEROS[resolved.name] : undefined;
  return value === undefined ? undefined : { kind: "literal", span, type, value };
}

function defaultValueOf(initializer: FunctionSymbol): Expression | undefined {
  const [statement] = initializer.body();
  return statement.kind === "return" ? statement.value : undefined;
}

function withConstantsAndLengths(known: Known): Known {
  const literalFor = (part: Expression): Expression => throughConstant(known(part) ?? part);
  return (part) => {
    const length = isBuiltinCall(part) ? lengthOf(literalFor(part.receiver)) : undefined;
    if (part.kind !== "call" || length === undefined) return literalFor(part);
    const { callee, span, type } = part;
    if (callee.name === "is_empty") return { kind: "literal", span, type, value: length === 0 };
    return ["size", "len", "length"].includes(callee.name)
      ? { kind: "literal", span, type, value: BigInt(length) }
      : part;
  };
}
