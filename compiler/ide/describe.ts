// How a symbol is shown: its kind, its declaration on one line, and its comment.
import { Routine } from "../check/declarations/routine.ts";
import type { Bound, FunctionSymbol, NamedSymbol, TypeParameter, Variant } from "../check/symbols.ts";
import { formatType, type Substitution, substitute, type Type } from "../check/types.ts";
import { type SourceFile, type Span, textOf } from "../diagnostics/source.ts";
import { EXTENSION } from "../modules/provider.ts";
import { stdlibFile } from "../modules/stdlib.ts";

export type Kind =
  | "module"
  | "type"
  | "class"
  | "enum"
  | "interface"
  | "function"
  | "method"
  | "parameter"
  | "variable"
  | "constant"
  | "field"
  | "variant";

export interface Description {
  readonly kind: Kind;
  /** As Mux: `func size() returns int`. */
  readonly declaration: string;
  /** Markdown. */
  readonly documentation?: string;
}

/** A declaration with parameters, in pieces. */
export interface Callable {
  readonly head: string;
  readonly parameters: readonly string[];
  readonly tail: string;
}

const AS_DECLARED: Substitution = new Map();
const STDLIB = "stdlib/";

/** What an import's alias stands for, or else the symbol itself. */
export function behindAlias(symbol: NamedSymbol): NamedSymbol {
  return symbol.kind === "importAlias" ? (symbol.target ?? symbol) : symbol;
}

export function isOfStdlib(symbol: NamedSymbol): boolean {
  if (symbol.kind === "module") return /^stdlib\/std(?:\/|$)/.test(symbol.path);
  return symbol.kind === "primitive" || symbol.span.file.isStdlib;
}

export function stdlibSource(path: string): SourceFile | undefined {
  return stdlibFile(path.slice(STDLIB.length, -EXTENSION.length))?.source;
}

export function kindOf(named: NamedSymbol): Kind {
  const symbol = behindAlias(named);
  switch (symbol.kind) {
    case "variable":
      return symbol.isConst ? "constant" : symbol.storage === "parameter" ? "parameter" : "variable";
    case "function":
      return symbol.self || symbol.commonTo ? "method" : "function";
    case "primitive":
    case "typeParameter":
      return "type";
    case "importAlias":
      return "module";
    default:
      return symbol.kind;
  }
}

/** `substitution` has the type arguments of the receiver, for a member. */
export function describe(named: NamedSymbol, substitution = AS_DECLARED): Description {
  const symbol = behindAlias(named);
  return {
    kind: kindOf(symbol),
    declaration: declarationOf(symbol, substitution),
    documentation: documentationOf(symbol),
  };
}

function declarationOf(symbol: NamedSymbol, substitution: Substitution): string {
  switch (symbol.kind) {
    case "variable":
    case "field": {
      const type = formatType(substitute(symbol.type, substitution));
      // The user of a library's class has no source at hand to find a default in.
      const fallback = symbol.kind === "field" && isOfStdlib(symbol) ? defaultText(symbol.initializer) : "";
      return `${symbol.isConst ? "const " : ""}${type} ${symbol.name}${fallback}`;
    }
    case "function":
    case "variant": {
      const { head, parameters, tail } = callableOf(symbol, substitution);
      return symbol.kind === "variant" && parameters.length === 0 ? symbol.name : head + parameters.join(", ") + tail;
    }
    case "class":
      return `class ${symbol.name}${generics(symbol.typeParameters)}${bounds(symbol.interfaces, ", ")}`;
    case "enum":
    case "interface":
      return `${symbol.kind} ${symbol.name}${generics(symbol.typeParameters)}`;
    case "typeParameter":
      return symbol.name + bounds(symbol.bounds, " & ");
    case "module": {
      const path = symbol.path.slice(STDLIB.length).replace(EXTENSION, "").replaceAll("/", ".");
      return `import ${isOfStdlib(symbol) ? path : symbol.name}`;
    }
    default:
      return symbol.name;
  }
}

export function callableOf(symbol: FunctionSymbol | Variant, substitution = AS_DECLARED): Callable {
  const typed = ({ type, name }: { type: Type; name?: string }): string =>
    formatType(substitute(type, substitution)) + (name ? ` ${name}` : "");
  if (symbol.kind === "variant") return { head: `${symbol.name}(`, parameters: symbol.payload.map(typed), tail: ")" };
  const modifier = symbol.commonTo
    ? "common "
    : { sync: "extern ", async: "extern async ", no: "" }[symbol.extern ?? "no"];
  const own = symbol instanceof Routine ? symbol.ownTypeParameters : [];
  // The stdlib reaches some functions, such as `from_json`, under a name without their underscore.
  const name = isOfStdlib(symbol) ? symbol.name.replace(/^_/, "") : symbol.name;
  return {
    head: `${modifier}func ${name}${generics(own)}(`,
    parameters: symbol.params.map((param, at) => typed(param) + defaultText(symbol.defaults[at])),
    tail: `) returns ${typed({ type: symbol.result })}`,
  };
}

function defaultText(value: FunctionSymbol | undefined): string {
  const [written] = value?.body() ?? [];
  return written ? ` = ${textOf(written.span).replace(/\s*\n\s*/g, " ")}` : "";
}

function generics(parameters: readonly TypeParameter[]): string {
  const texts = parameters.map((parameter) => parameter.name + bounds(parameter.bounds, " & "));
  return texts.length > 0 ? `<${texts.join(", ")}>` : "";
}

function bounds(all: readonly Bound[], separator: string): string {
  const texts = all.map(
    ({ symbol, args }) => symbol.name + (args.length > 0 ? `<${args.map(formatType).join(", ")}>` : ""),
  );
  return texts.length > 0 ? ` is ${texts.join(separator)}` : "";
}

function documentationOf(symbol: NamedSymbol): string | undefined {
  if (symbol.kind === "module") {
    const [header] = /^(?:\/\/.*\n)+/.exec((isOfStdlib(symbol) && stdlibSource(symbol.path)?.text) || "") ?? [];
    return header && withoutSlashes(header.trimEnd().split("\n"));
  }
  if (symbol.kind === "primitive") {
    // It has no declaration, so the block that gives it its first methods stands for one.
    const file = stdlibFile(`core/${symbol.name}`);
    const methods = file?.statements.find(({ kind }) => kind === "extend");
    return methods && commentAbove(methods.span);
  }
  if (symbol.kind === "typeParameter" || symbol.kind === "importAlias") return undefined;
  const isPassed = symbol.kind === "variable" && (symbol.storage === "parameter" || symbol.storage === "self");
  return isPassed ? undefined : commentAbove(symbol.span);
}

/** The lines of comment directly above a declaration. In the stdlib only `///` speaks to its users. */
function commentAbove({ file, start }: Span): string | undefined {
  const { line } = file.position(start);
  const isInsideAnother = /[{;]|^\s*for\b/.test(file.text.slice(file.lineStart(line), start));
  const lines: string[] = [];
  for (let above = line - 1; above > 0 && !isInsideAnother; above--) {
    const text = file.lineText(above).trim();
    if (text.startsWith(file.isStdlib ? "///" : "//")) lines.unshift(text);
    else if (!/^(?:@\w+(?:\([^)]*\))?\s*)+$/.test(text)) break;
  }
  return withoutSlashes(lines) || undefined;
}

function withoutSlashes(lines: readonly string[]): string {
  return lines.map((line) => line.replace(/^\/+ ?/, "")).join("\n");
}
