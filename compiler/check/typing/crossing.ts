// Which types can go between Mux and JavaScript.
import type { ClassSymbol, EnumSymbol } from "../symbols.ts";
import { formatType, partsOf, resolve, type Type } from "../types.ts";
import { isJson, storedIn } from "./shapes.ts";

/** The standard library relies on what its private parts hold, so they are neither shown nor taken on trust. */
function hidesItsParts(symbol: ClassSymbol | EnumSymbol): boolean {
  const members = symbol.kind === "class" ? symbol.fields : symbol.variants;
  return symbol.span.file.isStdlib && (symbol.attributes.has("handle") || members.some(({ name }) => name[0] === "_"));
}

/** Why a type cannot cross, if it cannot. `isExempt` marks the types that cross without their parts. */
export function obstacleTo(root: Type, isExempt: (type: Type) => boolean = () => false): string | undefined {
  const opened = new Set<ClassSymbol | EnumSymbol>();
  const types = [root];
  for (const each of types) {
    const type = resolve(each);
    if (isExempt(type)) continue;
    if (type.kind === "reference") return `'${formatType(type)}' is a reference`;
    if (type.kind === "dyn") return `'${formatType(type)}' could be any of several classes`;
    types.push(...partsOf(type));
    if (type.kind !== "named" || type.symbol.builtin || isJson(type.symbol) || opened.has(type.symbol)) continue;
    const { symbol } = type;
    if (hidesItsParts(symbol)) return `'${formatType(type)}' is not plain data`;
    opened.add(symbol);
    for (const member of storedIn(symbol)) types.push(member.type);
  }
  return undefined;
}

/** Whether its values are copied whole, and so can share nothing that changes. */
export function isPlainData(type: Type): boolean {
  let hasFunction = false;
  const obstacle = obstacleTo(type, ({ kind }) => {
    hasFunction ||= kind === "function";
    return hasFunction;
  });
  return !obstacle && !hasFunction;
}
