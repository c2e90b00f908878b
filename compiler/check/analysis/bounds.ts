// Holds type arguments to their bounds. A built-in bound that a generic needs but does not state is implied: it becomes
// a need of that generic, and is then asked of every use of it, which may give its callers needs in turn.
import type { Span } from "../../diagnostics/source.ts";
import { cached } from "../../support/memo.ts";
import { codes } from "../codes.ts";
import { hasLostBounds } from "../declarations/common.ts";
import { Routine } from "../declarations/routine.ts";
import type { BuiltinBound, Generic, Instantiation, Requirement } from "../findings.ts";
import type { Stdlib } from "../names/stdlib.ts";
import type { Checker } from "../site.ts";
import type { Bound, InterfaceSymbol, TypeParameter } from "../symbols.ts";
import { bind, formatType, partsOf, resolve, substitute, type Type } from "../types.ts";
import { implementsBound } from "../typing/conformance.ts";
import { classOf, infoOf, quoted, symbolOf, UNUSED } from "../typing/shapes.ts";
import { BuiltinBounds, builtinBoundHelp } from "./builtin-bounds.ts";

interface Need {
  readonly parameter: TypeParameter;
  readonly bound: BuiltinBound;
  readonly span: Span;
}

interface Demand extends Requirement {
  /** For an implied bound, whose need it is. */
  readonly origin?: { readonly generic: Generic; readonly need: Need };
}

/** Adds the uses that calls through bounds make to the findings. */
export function checkBounds(checker: Checker, endless: ReadonlySet<Generic>): void {
  new BoundSolver(checker, endless).solve();
}

export function meetsBound(stdlib: Stdlib, type: Type, bound: Bound): boolean {
  const symbol = infoOf(bound.symbol);
  if (!symbol.builtin) return implementsBound(stdlib, type, { symbol, args: bound.args });
  const consequences = { callsMethod: () => undefined, implies: () => false };
  return !new BuiltinBounds(stdlib, new Set()).findCulprit(type, symbol.builtin, consequences);
}

class BoundSolver {
  private readonly needs = new Map<Generic, Need[]>();
  private readonly uses = new Map<Generic, Instantiation[]>();
  private readonly demands: Demand[] = [];
  private readonly failures: { demand: Demand; culprit: Type }[] = [];
  private readonly builtins: BuiltinBounds;

  constructor(
    private readonly checker: Checker,
    endless: ReadonlySet<Generic>,
  ) {
    this.builtins = new BuiltinBounds(checker.stdlib, endless);
  }

  solve(): void {
    const { instantiations: uses, requirements, conversions } = this.checker.findings;
    for (const requirement of requirements) this.demands.push(requirement);
    for (const { type, symbol, within, span } of conversions) this.useMethods(type, symbol, within, span);
    // Each list grows while the other is worked through.
    for (let use = 0, demand = 0; use < uses.length || demand < this.demands.length; ) {
      if (use < uses.length) this.addUse(uses[use++]);
      else this.meet(this.demands[demand++]);
    }
    const reported = new Set<string>();
    for (const { demand, culprit } of this.failures) {
      const { file, start } = demand.span;
      const key = `${file.path}:${file.position(start).line}:${formatType(culprit)}`;
      if (reported.has(key) || this.isReportedOnClass(demand)) continue;
      reported.add(key);
      this.report(demand, culprit);
    }
  }

  private addUse(use: Instantiation): void {
    cached(this.uses, use.generic, () => []).push(use);
    for (const parameter of parametersToCheck(use.generic)) this.checkStated(use, parameter);
    for (const need of this.needs.get(use.generic) ?? []) this.pass(need, use);
  }

  private checkStated({ generic, substitution, within, span }: Instantiation, parameter: TypeParameter): void {
    const type = substitution.get(parameter);
    if (!type || resolve(type) === UNUSED) return;
    for (const bound of parameter.bounds) {
      const symbol = infoOf(bound.symbol);
      if (isStatedByExtendedType(generic, parameter, symbol)) continue;
      const args = bound.args.map((arg) => substitute(arg, substitution));
      const asker = `the '${parameter.name}' of '${generic.name}'`;
      if (symbol.builtin) this.demands.push({ type, bound: symbol.builtin, asker, within, span });
      else if (implementsBound(this.checker.stdlib, type, { symbol, args }))
        this.useMethods(type, symbol, within, span);
      else
        this.reportUnimplemented(type, formatType({ kind: "dyn", symbol, args }).slice("dyn<".length, -1), asker, span);
    }
  }

  /** Whoever hands a class over as an interface answers for all that the interface's methods need. */
  private useMethods(type: Type, { methods }: InterfaceSymbol, within: Generic, span: Span): void {
    for (const name of methods.keys()) this.useMethod(type, name, within, span);
  }

  private useMethod(type: Type, name: string, within: Generic, span: Span): void {
    const owner = classOf(type);
    const generic = owner?.methods.get(name);
    if (!owner || !generic || owner.typeParameters.length === 0 || owner.span.file.isStdlib) return;
    this.checker.findings.instantiations.push({
      generic,
      substitution: bind(owner.typeParameters, partsOf(resolve(type))),
      within,
      span,
    });
  }

  private pass(need: Need, { generic, substitution, within, span }: Instantiation): void {
    const type = substitution.get(need.parameter);
    const asker = `the '${need.parameter.name}' of '${generic.name}'`;
    if (type) this.demands.push({ type, bound: need.bound, asker, within, span, origin: { generic, need } });
  }

  private meet(demand: Demand): void {
    const { within, span } = demand;
    const culprit = this.builtins.findCulprit(demand.type, demand.bound, {
      callsMethod: (type, name) => this.useMethod(type, name, within, span),
      implies: (parameter, bound) => {
        if (span.file.isStdlib) return false;
        if (!hasLostBounds(parameter)) this.addNeed(within, { parameter, bound, span });
        return true;
      },
    });
    if (culprit) this.failures.push({ demand, culprit });
  }

  private hasNeed(generic: Generic, { parameter, bound }: Need): boolean {
    return this.needs.get(generic)?.some((need) => need.parameter === parameter && need.bound === bound) ?? false;
  }

  private addNeed(generic: Generic, need: Need): void {
    if (this.hasNeed(generic, need)) return;
    cached(this.needs, generic, () => []).push(need);
    for (const use of this.uses.get(generic) ?? []) this.pass(need, use);
  }

  /** What a class itself needs is reported where the class gets its type arguments, not again at each call. */
  private isReportedOnClass({ origin }: Demand): boolean {
    const container = origin?.generic instanceof Routine ? origin.generic.container : undefined;
    return origin !== undefined && container !== undefined && this.hasNeed(container, origin.need);
  }

  private report({ type, bound, asker, span, origin }: Demand, culprit: Type): void {
    const isWhole = formatType(culprit) === formatType(type);
    const verdict = isWhole
      ? `${quoted(type)} is not`
      : `${quoted(type)} is not, because of the ${quoted(culprit)} in it`;
    const labels = origin && [
      { span: origin.need.span, message: `this needs '${origin.need.parameter.name}' to be ${bound}` },
    ];
    const message = `${asker} needs a type that is ${bound}, and ${verdict}`;
    this.checker.diagnostics.error(codes.unmetBound, span, message, builtinBoundHelp(culprit, bound), labels);
  }

  private reportUnimplemented(type: Type, bound: string, asker: string, span: Span): void {
    const resolved = resolve(type);
    if (resolved.kind === "parameter" && hasLostBounds(resolved.parameter)) return;
    const declared = classOf(type);
    let help = "only a class can implement an interface: wrap the value in one";
    if (resolved.kind === "parameter") help = `state the bound: '<${formatType(type)} is ${bound}>'`;
    else if (declared && !declared.span.file.isStdlib)
      help = `declare 'class ${declared.name} is ${bound}', with the interface's members`;
    this.checker.diagnostics.error(
      codes.unmetBound,
      span,
      `${asker} needs a type that implements '${bound}', and ${quoted(type)} does not`,
      help,
    );
  }
}

/** The type parameters that a method inherits from its class were checked where the receiver got its type. */
function parametersToCheck(generic: Generic): readonly TypeParameter[] {
  return generic instanceof Routine && !generic.extended ? generic.ownTypeParameters : generic.typeParameters;
}

function isStatedByExtendedType(generic: Generic, parameter: TypeParameter, bound: InterfaceSymbol): boolean {
  const extended = generic instanceof Routine ? generic.extended?.() : undefined;
  if (!extended) return false;
  const position = partsOf(extended).findIndex((part) => part.kind === "parameter" && part.parameter === parameter);
  return symbolOf(extended)?.typeParameters[position]?.bounds.some(({ symbol }) => symbol === bound) ?? false;
}
