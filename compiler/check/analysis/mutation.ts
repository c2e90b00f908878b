// Finds the methods that write through `self`, and then the changes that are not allowed.
//
// Invariant: a method whose `mutatesSelf` is false never changes its receiver. Lowering passes such a receiver by value
// and stores nothing back, and a `const` may be its receiver.
//
// Why it holds: a place changes only by an assignment, a `&`, or a method call on it, and checking records each as a
// `Change`. The first two, on a place rooted at `self`, make their method mutating, from inside a lambda too. A call
// does so if its callee is mutating, and an interface's method is mutating if any implementation is. The least fixed
// point of those rules misses no write. A path through a reference or a handle changes something else than the
// receiver. The stdlib's methods declare `@mutates`, and its own test holds them to that by this same analysis.
import { cached } from "../../support/memo.ts";
import { codes } from "../codes.ts";
import { Binding } from "../declarations/binding.ts";
import type { ClassInfo } from "../declarations/class.ts";
import type { Routine } from "../declarations/routine.ts";
import type { Change } from "../findings.ts";
import { BUILTIN_BOUNDS } from "../names/stdlib.ts";
import type { Checker } from "../site.ts";
import type { ExpressionOf } from "../tree.ts";
import { boundsOf, fieldNamed } from "../typing/members.ts";
import { classOf } from "../typing/shapes.ts";
import { pathOf } from "./places.ts";

export function inferMutation({ findings, implementations, diagnostics, stdlib }: Checker): void {
  /** The methods that mutate if the key does. */
  const dependents = new Map<Routine, Routine[]>();
  const mutating = new Set<Routine>();
  for (const { required, provided } of implementations) cached(dependents, provided, () => []).push(required);
  for (const { place, method } of findings.changes) {
    const { root, passesReference } = pathOf(place);
    const self =
      root?.kind === "variable" && root.variable.storage === "self" && !passesReference ? root.variable : undefined;
    const writer = self instanceof Binding ? self.home : undefined;
    if (writer && method && !method.mutatesSelf) cached(dependents, method, () => []).push(writer);
    else if (writer) mutating.add(writer);
  }
  for (const routine of mutating) {
    if (routine.span.file.isStdlib && !routine.mutatesSelf && routine.body().length > 0) {
      diagnostics.error(
        codes.changesConstant,
        routine.span,
        `'${routine.name}' writes through 'self'`,
        "mark it '@mutates'",
      );
    }
    routine.mutatesSelf = true;
    // A class meets a built-in bound without declaring it.
    for (const bound of BUILTIN_BOUNDS) {
      const required = routine.span.file.isStdlib ? undefined : stdlib.bound(bound).methods.get(routine.name);
      if (required) mutating.add(required);
    }
    for (const dependent of dependents.get(routine) ?? []) mutating.add(dependent);
  }
}

export function isEffective({ method }: Change): boolean {
  return !method || method.mutatesSelf;
}

export function checkChanges(checker: Checker): void {
  const constrained = new Set(checker.classes.flatMap(({ constraints }) => constraints.map(({ check }) => check.self)));
  for (const change of checker.findings.changes.filter(isEffective)) {
    const { root, fields, passesReference } = pathOf(change.place);
    if (root?.kind === "variable" && constrained.has(root.variable) && !passesReference) {
      const message = refusal(change, "the object that this 'where' checks");
      checker.diagnostics.error(codes.changesConstant, change.span, message, "a predicate may only read the fields");
    } else if (root?.kind === "variable" && root.variable.isConst) {
      const { name, span } = root.variable;
      const help = `declare it without 'const', or change a copy: 'auto copy = ${name}'`;
      const labels = span.file.isStdlib ? [] : [{ span, message: "declared 'const' here" }];
      checker.diagnostics.error(
        codes.changesConstant,
        change.span,
        refusal(change, `the constant '${name}'`),
        help,
        labels,
      );
    } else {
      fields.some((field) => reportProtectedField(checker, change, field));
    }
  }
}

/** An `@in_place` function takes its reference without a '&'. */
function makerOfReference({ span }: Change): string {
  return span.file.text[span.start] === "&" ? "'&'" : "this call";
}

function refusal(change: Change, what: string): string {
  const { kind, method } = change;
  if (kind === "reference") return `${makerOfReference(change)} would let ${what} change`;
  return method ? `'${method.name}' would change ${what}` : `${what} cannot be changed`;
}

/** The classes whose field this may be. */
function possibleOwners({ classes }: Checker, { object, name }: ExpressionOf<"field">): ClassInfo[] {
  const own = classOf(object.type);
  if (own) return [own];
  const bounds = boundsOf(object.type).filter(({ symbol }) => symbol.fields.some((field) => field.name === name));
  return classes.filter(({ interfaces }) =>
    interfaces.some(({ symbol }) => bounds.some((bound) => bound.symbol === symbol)),
  );
}

function reportProtectedField(checker: Checker, change: Change, access: ExpressionOf<"field">): boolean {
  const { diagnostics } = checker;
  const { name } = access;
  const owners = possibleOwners(checker, access);
  const declared = fieldNamed(access.object.type, name);
  const constant = [declared, ...owners.map((owner) => owner.field(name))].find((field) => field?.isConst);
  if (constant) {
    const labels = [{ span: constant.span, message: "declared 'const' here" }];
    diagnostics.error(
      codes.changesConstant,
      change.span,
      refusal(change, `the const field '${name}'`),
      "declare it without 'const'",
      labels,
    );
  } else if (declared?.isReadonly && !change.span.file.isStdlib) {
    diagnostics.error(
      codes.changesConstant,
      change.span,
      refusal(change, `the read-only field '${name}'`),
      "copy it into a variable, and change that",
    );
  } else if (
    change.kind === "reference" &&
    owners.some(({ constraints }) => constraints.some(({ fields }) => fields.has(name)))
  ) {
    const message = `${makerOfReference(change)} would let '${name}' change without its 'where' being checked`;
    diagnostics.error(
      codes.referenceToConstrained,
      change.span,
      message,
      "take a reference to the whole object instead",
    );
  } else {
    return false;
  }
  return true;
}
