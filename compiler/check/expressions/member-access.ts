// `value.name` and `Type.name`.
import { type Advice, respelling } from "../../diagnostics/fix.ts";
import { apart, type Steps } from "../../support/recursion.ts";
import type * as ast from "../../syntax/ast.ts";
import type { BodyChecker } from "../bodies/body-checker.ts";
import { cannotInfer } from "../calls/instances.ts";
import { findReader } from "../calls/readers.ts";
import { reportUnknownVariant } from "../calls/variants.ts";
import { codes } from "../codes.ts";
import type { ClassInfo } from "../declarations/class.ts";
import { hasLostBounds } from "../declarations/common.ts";
import type { EnumInfo } from "../declarations/enum.ts";
import type { Routine } from "../declarations/routine.ts";
import { foreignMemberHelp, misspeltForeignMemberHelp } from "../names/foreign.ts";
import { BUILTIN_BOUNDS } from "../names/stdlib.ts";
import { mayUseParameters } from "../names/type-names.ts";
import type { Expression } from "../tree.ts";
import { formatType, partsOf, resolve, type Type, VOID } from "../types.ts";
import {
  BOUND_METHODS,
  boundsOf,
  fieldNamed,
  findBoundMethod,
  findField,
  findMethod,
  memberNames,
} from "../typing/members.ts";
import {
  builtinOf,
  classOf,
  enumOf,
  isError,
  parametersIn,
  quoted,
  successOf,
  symbolOf,
  UNUSED,
} from "../typing/shapes.ts";
import {
  type FunctionMeaning,
  type Meaning,
  type TypeMeaning,
  typeName,
  type Usage,
  value,
  valueOfTypeHelp,
} from "./meanings.ts";
import { unwrapHelp } from "./mismatch.ts";
import { excerpt, failed, impliedCall, throughReference } from "./nodes.ts";

type Member = ast.ExpressionOf<"member">;

export function* memberOfValue(body: BodyChecker, written: Expression, node: Member, { role }: Usage): Steps<Meaning> {
  const { name, span } = node;
  const object = throughReference(written);
  const type = body.known(object.type);
  body.expect(name, { kind: "member", receiver: type });
  if (isError(type)) return value(failed(span, [written]));
  yield* settleField(type, name.text);
  const found = findField(type, name.text);
  const field = found && body.sees(found.field) ? found : undefined;
  const method = field && role !== "callee" ? undefined : methodOf(body, object, type, name);
  body.record(name, method?.symbol.self ? method.symbol : (field?.field ?? method?.symbol));
  if (method?.symbol.self) return method;
  if (field) return value({ kind: "field", span, type: field.type, object, name: name.text, field: field.field });
  if (method) {
    const help = `call it on the type: '${symbolOf(type)?.name ?? formatType(type)}.${name.text}(…)'`;
    body.error(codes.wrongReceiver, name.span, `'${name.text}' is a 'common' method, so it takes no object`, help);
  } else if (!mayHaveLostMembers(type)) {
    const message = `${quoted(type)} has no ${role === "callee" ? "method" : "field"} '${name.text}'`;
    body.error(
      codes.unknownMember,
      name.span,
      message,
      body.suggest(() => unknownMemberHelp(body, object, type, name)),
    );
  }
  return value(failed(span, [written]));
}

/** A constant without a written type may take it from another, and so on down a chain of any length. */
function* settleField(owner: Type, name: string): Steps<void> {
  const inferResult = classOf(owner)?.methods.has(name) ? undefined : fieldNamed(owner, name)?.ownDefault?.inferResult;
  if (inferResult) yield* apart(inferResult());
}

function methodOf(body: BodyChecker, receiver: Expression, type: Type, name: ast.Name): FunctionMeaning | undefined {
  const concrete = findMethod(body.stdlib, type, name.text);
  if (concrete) return body.sees(concrete.symbol) ? { kind: "function", ...concrete, receiver } : undefined;
  const stated = findBoundMethod(type, name.text);
  if (stated) return { kind: "function", ...stated, receiver, isDispatched: true };
  const bound =
    type.kind === "parameter" ? BUILTIN_BOUNDS.find((each) => BOUND_METHODS[each] === name.text) : undefined;
  const symbol = bound && body.stdlib.bound(bound).methods.get(name.text);
  if (!bound || !symbol) return undefined;
  body.require(type, bound, `'${name.text}'`, name.span);
  return { kind: "function", symbol, typeArgs: [type], receiver, isDispatched: true };
}

function mayHaveLostMembers(type: Type): boolean {
  if (type.kind === "parameter" && hasLostBounds(type.parameter)) return true;
  return classOf(type)?.isDamaged === true || boundsOf(type).some(({ symbol }) => symbol.isDamaged);
}

function unknownMemberHelp(
  body: BodyChecker,
  object: Expression,
  type: Type,
  written: ast.Name,
): string | Advice | undefined {
  const name = written.text;
  const builtin = builtinOf(type);
  const payload = successOf(type);
  if (payload && memberNames(body, payload).includes(name)) return unwrapHelp(body, object);
  const names = memberNames(body, type);
  const suggestion = foreignMemberHelp(name, names) ?? respelling(written, names);
  if (name === "to_string" && enumOf(type))
    return "an enum has no text of its own: write a function that matches on it";
  if (name === "to_string" && classOf(type)) return "give the class a 'func to_string() returns string'";
  if (name === "join" && builtin === "list") return "only a 'list<string>' can be joined: use 'map' to make one";
  if (name === "join" && names.includes("split")) return `call it on the list: 'items.join(${excerpt(object)})'`;
  if (suggestion) return suggestion;
  if (type.kind === "parameter")
    return `declare an interface with '${name}', and require it: '<${type.parameter.name} is Interface>'`;
  if (type.kind === "dyn") return `only the members of '${type.symbol.name}' can be used through it`;
  if (type.kind === "function") return `call the function first: '${excerpt(object)}(…).${name}'`;
  if (builtin === "tuple") return "the parts of a tuple are 'left' and 'right'";
  if (builtin === "map") return `to look up a key, write '${excerpt(object)}["${name}"]'`;
  return enumOf(type) && !builtin && !body.stdlib.isJson(type)
    ? "use 'match' to reach the payload of a variant"
    : misspeltForeignMemberHelp(name, names);
}

export function* memberOfType(body: BodyChecker, owner: TypeMeaning, node: Member, usage: Usage): Steps<Meaning> {
  const { entity, applied } = owner;
  const { name, span } = node;
  const variant = entity.kind === "enum" ? entity.variant(name.text) : undefined;
  if (variant && body.sees(variant)) {
    body.record(name, variant);
    return { kind: "variant", variant, written: applied && partsOf(applied) };
  }
  if (entity.kind === "interface") {
    const help = "call it on a class that implements the interface";
    return value(
      body.fail(
        codes.notAValue,
        span,
        `'${entity.name}' is an interface, so it has no '${name.text}' of its own`,
        help,
      ),
    );
  }
  if (entity.kind === "alias" && !mayUseParameters(body, [entity.type], span)) return value(failed(span));
  if (entity.kind !== "enum") yield* settleField(entity.type, name.text);
  const member =
    entity.kind === "class" ? (entity.methods.get(name.text) ?? entity.field(name.text)?.initializer) : undefined;
  const type = applied ?? (entity.kind === "alias" ? entity.type : openInstance(body, entity, node, member));
  const declared = classOf(type);
  const method = findMethod(body.stdlib, type, name.text);
  if (method && body.sees(method.symbol)) {
    body.record(name, method.symbol);
    if (!method.symbol.self) return { kind: "function", ...method };
    const help = `call it on an object, or declare it as 'common func ${name.text}'`;
    return value(body.fail(codes.wrongReceiver, name.span, `'${name.text}' needs an object to work on`, help));
  }
  const maker = name.text === "new" && !body.isStdlib ? findMethod(body.stdlib, type, "_new") : undefined;
  if (maker?.symbol.span.file.isStdlib) return { kind: "function", ...maker };
  if (name.text === "new") return constructorOf(body, owner, type, node);
  const field = declared?.field(name.text);
  body.record(name, field);
  if (field?.isConst && field.initializer && body.sees(field)) {
    return value(impliedCall(span, { symbol: field.initializer, typeArgs: partsOf(resolve(type)) }, []));
  }
  const reader = declared && findReader(body, type, name);
  if (reader) {
    body.record(name, reader.symbol);
    return reader;
  }
  if (entity.kind === "enum" && !body.stdlib.isJson(type)) reportUnknownVariant(body, entity, name);
  else if (!declared?.isDamaged) {
    const help = field
      ? "a field belongs to an object: make one with '.new()'"
      : respelling(name, ["new", ...memberNames(body, type)]);
    const what = usage.role === "callee" ? "'common' method" : "constant";
    body.error(codes.unknownMember, name.span, `'${typeName(owner)}' has no ${what} '${name.text}'`, help);
  }
  return value(failed(span));
}

/** A generic type that is named without type arguments leaves them to be inferred. */
function openInstance(body: BodyChecker, symbol: ClassInfo | EnumInfo, node: Member, member?: Routine): Type {
  const inSignature = member
    ? [...member.params.map(({ type }) => type), member.result].flatMap(parametersIn)
    : symbol.typeParameters;
  const fallbacks = symbol.typeParameters.map((parameter) => {
    if (!member && symbol.kind === "class" && symbol.attributes.has("bare")) return { type: VOID };
    const wording = cannotInfer(parameter, symbol, `.${node.name.text}`);
    if (inSignature.includes(parameter)) return wording;
    body.defer((site) => {
      if (member?.mentioned?.has(parameter)) site.error(codes.cannotInfer, node.span, wording.message, wording.help);
    });
    return { type: UNUSED };
  });
  const args = body.inference.open(node.name, fallbacks);
  body.instantiate(symbol, args, node.object.span);
  return { kind: "named", symbol, args };
}

function constructorOf(body: BodyChecker, owner: TypeMeaning, type: Type, { span }: Member): Meaning {
  const declared = classOf(type);
  if (declared && (body.isStdlib || !declared.isHandle || declared.attributes.has("constructible"))) {
    return { kind: "constructor", type };
  }
  const methods = declared ? memberNames(body, type).flatMap((name) => findMethod(body.stdlib, type, name) ?? []) : [];
  const makers = methods.map(({ symbol }) => symbol).filter(({ self }) => !self);
  let help = declared ? "the standard library makes these" : valueOfTypeHelp(owner);
  if (makers.length > 0) help = `make one with '${typeName(owner)}.${makers[0].name}(…)'`;
  if (type.kind === "parameter") help = "take the value as a parameter, or take a function that makes one";
  return value(body.fail(codes.noConstructor, span, `'${typeName(owner)}' has no '.new()'`, help ?? "write a literal"));
}
