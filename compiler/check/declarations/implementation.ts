// Holds a class to the interfaces that it declares.
import { insertionInBraces } from "../../diagnostics/fix.ts";
import type { Span } from "../../diagnostics/source.ts";
import { codes } from "../codes.ts";
import type { Site } from "../site.ts";
import type { Expression, Statement } from "../tree.ts";
import { bind, formatType, substitute, type Type, VOID } from "../types.ts";
import { fits, signatureOf } from "../typing/conformance.ts";
import type { Method } from "../typing/members.ts";
import { parameterType, quoted } from "../typing/shapes.ts";
import { unify } from "../typing/unify.ts";
import { quoteAll } from "../wording.ts";
import type { Binding } from "./binding.ts";
import type { ClassInfo, DeclaredInterface } from "./class.ts";
import type { FieldInfo } from "./field.ts";
import { Routine } from "./routine.ts";

export function checkImplementation(
  site: Site,
  owner: ClassInfo,
  { symbol, args, span }: DeclaredInterface,
  braces?: Span,
): void {
  const missing: string[] = [];
  for (const field of symbol.fields) {
    const type = substitute(field.type, symbol.substitution(owner.type, args));
    const provided = owner.field(field.name);
    if (!provided) missing.push(`${formatType(type)} ${field.name}`);
    else if (!unify(provided.type, type)) {
      const message = `'${symbol.name}' needs the field '${field.name}' to be ${quoted(type)}, but it is ${quoted(provided.type)}`;
      site.error(codes.mismatchedInterfaceMember, provided.span, message);
    }
  }
  const missingFields = missing.length;
  for (const method of symbol.methods.values()) {
    const required = { symbol: method, typeArgs: [owner.type, ...args] };
    const provided = owner.methods.get(method.name);
    if (!provided) missing.push(formatMethod(required));
    else if (fits({ symbol: provided, typeArgs: owner.type.args }, required)) link(site, required, provided);
    else {
      const message = `'${method.name}' does not match its declaration in '${symbol.name}'`;
      site.error(codes.mismatchedInterfaceMember, provided.span, message, `declare it as '${formatMethod(required)}'`);
    }
  }
  if (missing.length === 0 || owner.isDamaged) return;
  const message = `'${owner.name}' lacks ${missing.length > 1 ? "members" : "a member"} of '${symbol.name}'`;
  const lines = missing.map((member, at) => (at < missingFields ? member : `${member} { panic("not yet written") }`));
  const added = braces && insertionInBraces(braces, lines);
  const fixes = added ? [{ title: `Add the members of '${symbol.name}'`, edits: [added] }] : [];
  site.error(codes.missingInterfaceMember, span, message, { help: `add ${quoteAll(missing)}`, fixes });
}

/** A call through the interface supplies the implementation's own type arguments too. */
function link(site: Site, required: Method, provided: Routine): void {
  site.checker.implementations.push({ required: required.symbol, provided });
  const own = required.symbol.ownTypeParameters.map(parameterType);
  if (own.length === 0) return;
  const substitution = bind(provided.ownTypeParameters, own);
  site.findings.instantiations.push({ generic: provided, substitution, within: required.symbol, span: provided.span });
}

export function formatMethod(method: Method): string {
  const { name, params, ownTypeParameters } = method.symbol;
  const signature = signatureOf(method, ownTypeParameters.map(parameterType));
  const generics = ownTypeParameters.length > 0 ? `<${ownTypeParameters.map((each) => each.name).join(", ")}>` : "";
  const list = params.map((param, index) => `${formatType(signature.params[index])} ${param.name}`);
  return `func ${name}${generics}(${list.join(", ")}) returns ${formatType(signature.result)}`;
}

/** Calls that check the `where` of each interface method that this method implements. */
export function inheritedPreconditions(site: Site, owner: ClassInfo, method: Routine): Statement[] {
  const { self, span } = method;
  const read = (variable: Binding): Expression => ({ kind: "variable", span, type: variable.type, variable });
  return owner.interfaces.flatMap(({ symbol, args }): Statement[] => {
    const required = symbol.methods.get(method.name);
    if (!self || !required?.precondition) return [];
    const typeArgs: Type[] = [owner.type, ...args];
    if (!fits({ symbol: method, typeArgs: owner.type.args }, { symbol: required, typeArgs })) return [];
    typeArgs.push(...method.ownTypeParameters.map(parameterType));
    site.instantiate(required, typeArgs, span);
    const call = { callee: required.precondition, typeArgs, receiver: read(self), args: method.params.map(read) };
    return [{ kind: "expression", span, expression: { kind: "call", span, type: VOID, ...call } }];
  });
}

/** For a field without a default of its own, that of the first of the class's interfaces to give it one. */
export function inheritedDefault(site: Site, owner: ClassInfo, field: FieldInfo): Routine | undefined {
  const { name, span } = field;
  for (const { symbol, args } of owner.interfaces) {
    const callee = symbol.fields.find((each) => each.name === name)?.ownDefault;
    if (!callee) continue;
    const typeArgs = [owner.type, ...args];
    site.instantiate(symbol.defaults, typeArgs, span);
    const value: Expression = { kind: "call", span, type: field.type, callee, typeArgs, args: [] };
    return new Routine(
      { text: name, span },
      { inherited: owner.typeParameters, result: () => field.type, body: () => [{ kind: "return", span, value }] },
    );
  }
  return undefined;
}
