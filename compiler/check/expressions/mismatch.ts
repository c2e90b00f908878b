// Says how to get from the type that a value has to the one that is needed.
import type { Wording } from "../../diagnostics/diagnostic.ts";
import type { BodyChecker } from "../bodies/body-checker.ts";
import { intMethodHelp } from "../names/foreign.ts";
import type { Expression } from "../tree.ts";
import { formatType, isPrimitive, type PrimitiveName, partsOf, resolve, type Type } from "../types.ts";
import { findMethod } from "../typing/members.ts";
import { argumentsOf, builtinOf, classOf, quoted, successOf, symbolOf } from "../typing/shapes.ts";
import { byteRangeMistake } from "./bytes.ts";
import { excerpt, sourceOf } from "./nodes.ts";

export function describeMismatch(body: BodyChecker, value: Expression, expected: Type): Wording {
  const message = `expected ${quoted(expected)}, found ${quoted(value.type)}`;
  return byteRangeMistake(value, expected) ?? { message, help: conversionHelp(body, value, expected) };
}

type Advisor = (body: BodyChecker, value: Expression, actual: Type, expected: Type) => string | undefined;

export function conversionHelp(body: BodyChecker, value: Expression, expected: Type): string | undefined {
  const advisors: Advisor[] = [
    namesakeHelp,
    wrapperHelp,
    referenceHelp,
    conditionHelp,
    bytesHelp,
    textHelp,
    intMathHelp,
    scalarHelp,
    sqlHelp,
    dynHelp,
    jsonHelp,
    voidHelp,
  ];
  for (const advise of advisors) {
    const help = advise(body, value, resolve(value.type), resolve(expected));
    if (help) return help;
  }
  return undefined;
}

/** For a value that holds, or names, what is probably wanted. */
export function unwrapHelp(body: BodyChecker, value: Expression): string | undefined {
  const text = excerpt(value);
  const type = resolve(value.type);
  if (type.kind === "reference") return `it is a reference: write '*${text}' for what it names`;
  if (body.stdlib.isJson(type)) return "take the value out of the 'Json' with 'as_int()', 'as_list()' or the like";
  const builtin = builtinOf(type);
  if (builtin !== "optional" && builtin !== "result") return undefined;
  const risk = builtin === "optional" ? "it may be 'none'" : "it may be an 'err'";
  return `${risk}: take its value with 'match', 'use', '.value_or(fallback)' or '.value()'`;
}

/** Compares without solving anything, since this is only advice. */
function alike(a: Type, b: Type): boolean {
  return formatType(a) === formatType(b) || resolve(a).kind === "open" || resolve(b).kind === "open";
}

function namesakeHelp(_body: BodyChecker, _value: Expression, actual: Type, expected: Type): string | undefined {
  if (formatType(actual) !== formatType(expected)) return undefined;
  const homes = [expected, actual].map((type) => symbolOf(type)?.span.file.path);
  return `these are different types of the same name${homes[0] !== homes[1] ? `, from ${homes.join(" and ")}` : ""}`;
}

function wrapperHelp(body: BodyChecker, value: Expression, actual: Type, expected: Type): string | undefined {
  const [held, wanted] = [successOf(actual), successOf(expected)];
  if (value.kind === "variant" && held && !wanted) {
    const type =
      builtinOf(actual) === "optional"
        ? `optional<${formatType(expected)}>`
        : `result<${formatType(expected)}, string>`;
    return `'${value.variant.name}' needs the type to be declared '${type}'`;
  }
  if (held && alike(held, expected)) return unwrapHelp(body, value);
  if (wanted && !held && alike(wanted, actual))
    return `wrap it: '${builtinOf(expected) === "optional" ? "some" : "ok"}(${sourceOf(value)})'`;
  const [, failure] = builtinOf(expected) === "result" ? partsOf(expected) : [];
  return failure && alike(failure, actual) ? `wrap it: 'err(${sourceOf(value)})'` : undefined;
}

function referenceHelp(body: BodyChecker, value: Expression, actual: Type, expected: Type): string | undefined {
  if (expected.kind === "reference" && alike(expected.target, actual)) return `pass a reference: '&${excerpt(value)}'`;
  if (actual.kind === "reference" && alike(actual.target, expected)) {
    return value.kind === "reference"
      ? "remove the '&', or declare the other side as a reference"
      : unwrapHelp(body, value);
  }
  return actual.kind === "function" && alike(actual.result, expected) ? `call it: '${excerpt(value)}(…)'` : undefined;
}

function conditionHelp(body: BodyChecker, value: Expression, actual: Type, expected: Type): string | undefined {
  if (!isPrimitive(expected, "bool")) return undefined;
  const text = excerpt(value);
  if (isPrimitive(actual, "int")) return `compare it: '${text} != 0'`;
  const test = ["is_some", "is_ok", "is_empty"].find((name) => findMethod(body.stdlib, actual, name));
  return test && `test it: '${test === "is_empty" ? "!" : ""}${text}.${test}()'`;
}

function bytesHelp(_body: BodyChecker, value: Expression, actual: Type, expected: Type): string | undefined {
  const text = excerpt(value);
  const holds = (type: Type, item: PrimitiveName): boolean =>
    argumentsOf(type, "list")?.some((each) => isPrimitive(each, item)) === true;
  if (builtinOf(actual) === "bytes") {
    if (isPrimitive(expected, "string")) return `to decode them, write '${text}.to_utf8()', which gives a result`;
    if (holds(expected, "byte")) return `convert it: '${text}.to_list()'`;
    if (holds(expected, "int")) return `write '${text}.to_list().map(func(byte x) returns int { return x.to_int() })'`;
  }
  if (isPrimitive(expected, "byte") && isPrimitive(actual, "char"))
    return `write '${text}.code().to_byte()', which gives a result`;
  if (builtinOf(expected) !== "bytes") return undefined;
  if (holds(actual, "byte")) return `convert it: '${text}.to_bytes()', which gives a result`;
  if (holds(actual, "int")) return "start from b\"\", and 'push_back' each int's 'to_byte()'";
  if (!isPrimitive(actual, "string")) return undefined;
  const encoding = `'encoding.utf8_encode(${sourceOf(value)})', after 'import std.encoding'`;
  return value.kind === "literal" ? `write b"…" for ASCII, or else ${encoding}` : `write ${encoding}`;
}

/** The `to_string` of a list spells out the list, which is seldom what is wanted of one that holds text. */
function textHelp(_body: BodyChecker, value: Expression, actual: Type, expected: Type): string | undefined {
  const text = excerpt(value);
  const [wanted] = argumentsOf(expected, "list") ?? [];
  if (wanted && isPrimitive(actual, "string")) {
    if (isPrimitive(wanted, "int")) return `write '${text}.to_bytes()' for its bytes in UTF-8`;
    if (isPrimitive(wanted, "char")) return `write '${text}.to_list()' for its chars`;
    if (isPrimitive(wanted, "string")) return `write '${text}.split(",")' for its parts, or '[${sourceOf(value)}]'`;
  }
  const [item] = argumentsOf(actual, "list") ?? [];
  if (!item || !isPrimitive(expected, "string")) return undefined;
  const listing = `'${text}.to_string()' shows the list itself`;
  if (isPrimitive(item, "int"))
    return `${listing}; to decode bytes, write 'string.from_bytes(${sourceOf(value)})', which gives a result`;
  if (isPrimitive(item, "string")) return `to join the items, write '${text}.join("")'; ${listing}`;
  if (!isPrimitive(item, "char")) return undefined;
  return `to join the chars, write '${text}.map(func(char c) returns string { return c.to_string() }).join("")'; ${listing}`;
}

/** The ints would lose their low digits on the way through floats. */
function intMathHelp(_body: BodyChecker, value: Expression, actual: Type, expected: Type): string | undefined {
  if (value.kind !== "call" || value.receiver || !value.callee.span.file.isStdlib) return undefined;
  const help = intMethodHelp(value.callee.name);
  return help && isPrimitive(actual, "float") && isPrimitive(expected, "int") ? help : undefined;
}

function sqlHelp(_body: BodyChecker, value: Expression, actual: Type, expected: Type): string | undefined {
  const wanted = symbolOf(expected);
  if (wanted?.name !== "SqlValue" || !wanted.span.file.isStdlib) return undefined;
  const name = formatType(actual);
  return /^(bool|int|float|string|bytes)$/.test(name) ? `wrap it: 'sql.${name}(${sourceOf(value)})'` : undefined;
}

function scalarHelp(body: BodyChecker, value: Expression, actual: Type, expected: Type): string | undefined {
  if (expected.kind !== "primitive" || body.stdlib.isJson(actual)) return undefined;
  const text = excerpt(value);
  if (value.kind === "literal" && isPrimitive(actual, "int") && expected.name === "float")
    return `write '${value.value}.0'`;
  if (
    value.kind === "literal" &&
    isPrimitive(expected, "int") &&
    typeof value.value === "number" &&
    isPrimitive(actual, "float") &&
    Number.isSafeInteger(value.value)
  )
    return `write '${value.value}'`;
  if (value.kind === "literal" && isPrimitive(actual, "string") && expected.name === "char")
    return "a char is written in single quotes";
  if (value.kind === "literal" && isPrimitive(actual, "char") && expected.name === "string")
    return "a string is written in double quotes";
  if (isPrimitive(actual, "char") && expected.name === "int") return `write '${text}.code()' for its code point`;
  const method = findMethod(body.stdlib, actual, `to_${expected.name}`)?.symbol;
  if (!method) return undefined;
  return `convert it: '${text}.${method.name}()'${builtinOf(method.result) === "result" ? ", which gives a result" : ""}`;
}

function dynHelp(_body: BodyChecker, _value: Expression, actual: Type, expected: Type): string | undefined {
  if (expected.kind === "dyn") {
    const declared = classOf(actual);
    const bound = formatType(expected).slice("dyn<".length, -1);
    if (!declared || declared.builtin) return `only a class that declares 'is ${bound}' converts to it`;
    return `declare the interface: 'class ${declared.name} is ${bound}'`;
  }
  if (actual.kind === "dyn")
    return "a 'dyn' value cannot be turned back into its class: use an enum to tell kinds apart";
  if (builtinOf(actual) === builtinOf(expected) && partsOf(expected).some((part) => resolve(part).kind === "dyn")) {
    return "values convert one at a time: declare the collection with 'dyn' from the start, or copy them over in a loop";
  }
  return expected.kind === "parameter" ? `the caller chooses ${quoted(expected)}, so it may be any type` : undefined;
}

function jsonHelp(body: BodyChecker, value: Expression, actual: Type, expected: Type): string | undefined {
  if (body.stdlib.isJson(expected))
    return "only ints, floats, bools, strings, and lists and string-keyed maps of them convert to 'Json'; for objects and optionals, call 'json.from_value'";
  if (!body.stdlib.isJson(actual)) return undefined;
  const accessor = `as_${builtinOf(expected) ?? formatType(expected)}`;
  return findMethod(body.stdlib, actual, accessor) && `write '${excerpt(value)}.${accessor}()', which gives a result`;
}

function voidHelp(_body: BodyChecker, value: Expression, actual: Type, expected: Type): string | undefined {
  if (isPrimitive(actual, "void") && value.kind === "call") {
    const { name, mutatesSelf } = value.callee;
    return mutatesSelf
      ? `'${name}' changes its receiver in place: call it as a statement`
      : `'${name}' returns nothing`;
  }
  if (!isPrimitive(expected, "void")) return undefined;
  return "a type that nothing in its function, or at the top level, settles is 'void': declare it, as in 'optional<int> x = none'";
}
