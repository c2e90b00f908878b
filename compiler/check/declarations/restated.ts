// A program may spell out `optional`, `result` or a built-in interface, and still mean the built-in one.
import type * as ast from "../../syntax/ast.ts";
import { type Entity, symbolBehind } from "../names/entities.ts";
import { BUILTIN_BOUNDS } from "../names/stdlib.ts";
import type { Site } from "../site.ts";
import { formatType, type Type } from "../types.ts";
import { BOUND_METHODS } from "../typing/members.ts";

export const BUILTIN_ENUM_FORMS: ReadonlyMap<string, string> = new Map([
  ["optional", "enum optional<T> { some(T), none }"],
  ["result", "enum result<T, E> { ok(T), err(E) }"],
]);

export function restatedBuiltin(site: Site, node: ast.Declaration): Entity | undefined {
  if (site.isStdlib) return undefined;
  if (node.kind === "enum") return restatedEnum(site, node);
  return node.kind === "interface" ? restatedInterface(site, node) : undefined;
}

/** The names in a restatement are uses of the built-in one's parts. */
export function recordRestated(site: Site, node: ast.Declaration | ast.Import, builtin: Entity): void {
  if (site.isStdlib || !("span" in builtin) || !builtin.span.file.isStdlib) return;
  const recordType = (written: ast.TypeNode | undefined, type: Type | undefined): void => {
    if (written?.kind === "named" && type) site.record(written.path[0], symbolBehind({ kind: "alias", type }));
  };
  if (node.kind === "enum" && builtin.kind === "enum") {
    for (const [at, { name }] of node.typeParameters.entries()) site.record(name, builtin.typeParameters[at]);
    for (const { name, payload } of node.variants) {
      const variant = builtin.variant(name.text);
      site.record(name, variant);
      for (const [at, { type }] of payload.entries()) recordType(type, variant?.payload[at]?.type);
    }
  } else if (node.kind === "interface" && builtin.kind === "interface") {
    for (const { name, params, result } of node.methods) {
      const method = builtin.methods.get(name.text);
      site.record(name, method);
      recordType(result, method?.result);
      for (const [at, param] of params.entries()) {
        recordType(param.type, method?.params[at].type);
        site.record(param.name, method?.params[at]);
      }
    }
  }
}

function bareName(node: ast.TypeNode | undefined): string | undefined {
  return node?.kind === "named" && node.path.length === 1 && node.args.length === 0 ? node.path[0].text : undefined;
}

function restatedEnum(
  site: Site,
  { name, typeParameters, variants, damaged }: ast.EnumDeclaration,
): Entity | undefined {
  if (name.text !== "optional" && name.text !== "result") return undefined;
  const builtin = site.stdlib.container(name.text);
  if (builtin.kind !== "enum" || damaged) return builtin;
  const own = typeParameters.map((parameter) => parameter.name.text);
  const standard = builtin.typeParameters.map((parameter) => parameter.name);
  const written = variants.map((variant) => {
    const payload = variant.payload.map(({ type }) => standard[own.indexOf(bareName(type) ?? "")] ?? "?");
    return `${variant.name.text}(${payload})${variant.constraints.length > 0 ? " where" : ""}`;
  });
  const expected = builtin.variants.map(
    (variant) => `${variant.name}(${variant.payload.map(({ type }) => formatType(type))})`,
  );
  return own.length === standard.length && `${written.sort()}` === `${expected.sort()}` ? builtin : undefined;
}

/** Any other interface of such a name is the program's own, and hides the built-in one. */
function restatedInterface(
  site: Site,
  { name, typeParameters, fields, methods }: ast.InterfaceDeclaration,
): Entity | undefined {
  const bound = BUILTIN_BOUNDS.find((each) => each === name.text);
  if (!bound || typeParameters.length > 0 || fields.length > 0) return undefined;
  const builtin = site.stdlib.bound(bound);
  const isStandard = (method: ast.FunctionDeclaration): boolean => {
    const standard = builtin.methods.get(method.name.text);
    return (
      standard !== undefined &&
      method.constraints.length === 0 &&
      bareName(method.result) === formatType(standard.result) &&
      method.params.length === standard.params.length &&
      method.params.every(({ type }) => bareName(type) === "Self" || bareName(type) === bound)
    );
  };
  const hasEssential = methods.some((method) => method.name.text === BOUND_METHODS[bound]);
  return hasEssential && methods.every(isStandard) ? builtin : undefined;
}
