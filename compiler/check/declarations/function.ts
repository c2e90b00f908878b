import { lazy } from "../../support/memo.ts";
import { runSteps, type Steps } from "../../support/recursion.ts";
import type * as ast from "../../syntax/ast.ts";
import { checkDefault, checkFunctionBody, checkPredicates, checkValue } from "../bodies/routines.ts";
import { codes } from "../codes.ts";
import { resolveType, resolveValueType } from "../names/type-names.ts";
import type { Site } from "../site.ts";
import type { TypeParameter } from "../symbols.ts";
import type { Expression, Statement } from "../tree.ts";
import { type Type, VOID } from "../types.ts";
import { ERROR } from "../typing/shapes.ts";
import { Binding } from "./binding.ts";
import { attributesOf, declareTypeParameters, schedule } from "./common.ts";
import { checkExtern } from "./extern.ts";
import type { FieldInfo } from "./field.ts";
import { Routine } from "./routine.ts";

export interface FunctionContext {
  readonly inherited: readonly TypeParameter[];
  /** For a method. A `common` one gets no `self` all the same. */
  readonly selfType?: () => Type;
  readonly isAbstract?: boolean;
  /** What runs before the function's own constraints. */
  readonly prologue?: (site: Site, routine: Routine) => Statement[];
}

export function declareFunction(outer: Site, node: ast.FunctionDeclaration, context: FunctionContext): Routine {
  const scope = node.typeParameters.length > 0 ? outer.scope.child() : outer.scope;
  const site = lazy((): Site => outer.nested(scope, routine));
  const routine: Routine = new Routine(node.name, {
    inherited: context.inherited,
    own: declareTypeParameters(outer, scope, node.typeParameters, site),
    attributes: attributesOf(node.attributes),
    selfType: node.isCommon ? undefined : context.selfType,
    params: (home) => node.params.map(({ name, type }) => parameter(name, home, resolveValueType(site(), type))),
    result: () => (node.result ? resolveType(site(), node.result) : VOID),
    body: () => {
      if (node.extern) return checkPredicates(site(), routine, node.constraints, []);
      if (context.isAbstract || !node.body) return [];
      return [...(context.prologue?.(site(), routine) ?? []), ...checkFunctionBody(site(), routine, node, node.body)];
    },
  });
  outer.record(node.name, routine);
  routine.isDamaged = node.damaged;
  routine.extern = node.extern;
  if (node.isCommon) routine.commonTo = context.selfType;
  routine.defaults = node.params.map(
    ({ name, defaultValue }, index) =>
      defaultValue && declareValue(site(), name, defaultValue, () => routine.params[index].type),
  );
  if (context.isAbstract && node.constraints.length > 0) {
    const params = (home: Routine): Binding[] =>
      routine.params.map((p) => parameter({ text: p.name, span: p.span }, home, p.type));
    routine.precondition = declarePredicates(site(), node.name, node.constraints, {
      params,
      selfType: context.selfType,
    });
  }
  const check = (): unknown => {
    checkDefaultsComeLast(outer, node.params);
    if (node.extern) checkExtern(outer, node, routine);
    // A method of an interface has no body to declare them in.
    for (const [at, param] of routine.params.entries()) outer.record(node.params[at].name, param);
    return [routine.result, routine.body()];
  };
  if (!outer.isTrusted && outer.checker.focused?.admits(routine, node.span, check) !== false) schedule(outer, check);
  return routine;
}

export function parameter(name: ast.Name, home: Routine, type: Type): Binding {
  const binding = new Binding(name, "parameter", home, type);
  binding.copyKind = "parameter";
  return binding;
}

function checkDefaultsComeLast(site: Site, params: readonly ast.Parameter[]): void {
  const first = params.findIndex(({ defaultValue }) => defaultValue);
  const stray = first < 0 ? undefined : params.slice(first).find(({ defaultValue }) => !defaultValue);
  if (!stray) return;
  const message = `'${stray.name.text}' has no default, but follows a parameter that has one`;
  site.error(codes.badDefault, stray.name.span, message, "put the parameters with defaults last");
}

/** A function without parameters that gives a default or a first value. Without a type, it has that of the value. */
export function declareValue(site: Site, name: ast.Name, value: ast.Expression, type?: () => Type): Routine {
  const inferred = new InferredType(site, name, () => checkValue(site, routine, value, undefined));
  const routine: Routine = new Routine(name, {
    inherited: site.owner.typeParameters,
    result: type ?? (() => inferred.get()),
    body: () => checkDefault(site, routine, value),
  });
  if (!type) routine.inferResult = () => inferred.settle();
  schedule(site, () => routine.body());
  return routine;
}

/** A value's type may be needed while the top level is still being checked, so the tree that gave it is not kept. */
class InferredType {
  private isStarted = false;
  private type: Type | undefined;

  constructor(
    private readonly site: Site,
    private readonly name: ast.Name,
    private readonly check: () => Steps<Expression>,
  ) {}

  *settle(): Steps<void> {
    if (this.isStarted) return;
    this.isStarted = true;
    this.type = (yield* this.check()).type;
  }

  get(): Type {
    runSteps(this.settle());
    const { text, span } = this.name;
    if (!this.type)
      this.site.error(codes.cannotInfer, span, `the type of '${text}' depends on itself`, "write its type");
    return this.type ?? ERROR;
  }
}

interface PredicateContext {
  readonly params?: (home: Routine) => readonly Binding[];
  readonly selfType?: () => Type;
  /** Fields of `self` that go by their bare names. */
  readonly bareFields?: readonly FieldInfo[];
}

/** A function that panics unless the predicates hold. */
export function declarePredicates(
  site: Site,
  name: ast.Name,
  predicates: readonly ast.Expression[],
  { params, selfType, bareFields = [] }: PredicateContext,
): Routine {
  const routine = new Routine(name, {
    inherited: site.owner.typeParameters,
    params,
    selfType,
    body: (self) => checkPredicates(site, self, predicates, bareFields),
  });
  schedule(site, () => routine.body());
  return routine;
}
