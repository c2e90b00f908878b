// Makes the functions, types and imports of a file or a block visible throughout it.
import { cached, lazy } from "../../support/memo.ts";
import type * as ast from "../../syntax/ast.ts";
import { codes } from "../codes.ts";
import { literalOf } from "../expressions/nodes.ts";
import { type Entity, POISON } from "../names/entities.ts";
import { resolveType, resolveValueType } from "../names/type-names.ts";
import type { Site } from "../site.ts";
import type { TypeParameter } from "../symbols.ts";
import { ERROR } from "../typing/shapes.ts";
import { Binding } from "./binding.ts";
import { ClassInfo } from "./class.ts";
import { declareName, declareTypeParameters, schedule } from "./common.ts";
import { EnumInfo } from "./enum.ts";
import { declareFunction, declareValue } from "./function.ts";
import { InterfaceInfo } from "./interface.ts";
import { BUILTIN_ENUM_FORMS, recordRestated, restatedBuiltin } from "./restated.ts";
import type { Routine } from "./routine.ts";

/** The methods of a file's `extend` blocks, by name. A program calls few of them, so each is declared on first use. */
export type Extensions = Map<string, (() => Routine | undefined)[]>;

type NamedDeclaration = Exclude<ast.Declaration, ast.Extension>;

function isHoisted(statement: ast.Statement): statement is NamedDeclaration | ast.Import {
  const { kind } = statement;
  return kind === "function" || kind === "class" || kind === "enum" || kind === "interface" || kind === "import";
}

export function hoist(site: Site, statements: readonly ast.Statement[]): void {
  const { scope, checker } = site;
  for (const node of statements) {
    if (!isHoisted(node)) continue;
    if (node.kind === "import") {
      checker.modules.bind(site, node);
      continue;
    }
    if (!site.stdlib.has(node)) continue;
    const entity = cached(
      checker.declared,
      node,
      () => restatedBuiltin(site, node) ?? declare(site.nested(scope), node),
    );
    declareName(site, scope, node.name, entity);
    recordRestated(site, node, entity);
    if (entity.kind === "enum" && !entity.builtin) scope.addVariantsOf(entity);
    // A lost variant may be any name.
    if (entity.kind === "enum" && entity.isDamaged) scope.damaged = true;
  }
}

function declare(site: Site, node: NamedDeclaration): Entity {
  if (node.kind === "function") return declareFunction(site, node, { inherited: site.owner.typeParameters });
  const { text, span } = node.name;
  const builtinForm = site.isStdlib ? undefined : BUILTIN_ENUM_FORMS.get(text);
  if (builtinForm) {
    const help = `pick another name, or restate it exactly: '${builtinForm}'`;
    site.error(codes.reservedTypeName, span, `'${text}' is the name of a built-in type`, help);
    if (node.kind !== "enum") return POISON;
  }
  if (node.kind === "enum") return new EnumInfo(site, node);
  if (node.kind === "interface") return new InterfaceInfo(site, node);
  const declared = new ClassInfo(site, node);
  if (!site.isTrusted) site.checker.classes.push(declared);
  return declared;
}

/** A stdlib file has extensions, and globals but no code to set them. */
export function declareStdlibFile(site: Site, file: ast.ParsedFile, extensions: Extensions): void {
  hoist(site, file.statements);
  for (const node of file.statements) {
    if (node.kind === "variable") declareStdlibGlobal(site, node);
    else if (node.kind === "extend") declareExtension(site, node, extensions);
    else if (!isHoisted(node) && node.kind !== "error") {
      site.error(codes.badMember, node.span, "a stdlib file cannot have top-level statements");
    }
  }
}

function declareStdlibGlobal(site: Site, { name, type, value, isConst }: ast.StatementOf<"variable">): void {
  const declaredType = type && lazy(() => resolveValueType(site, type));
  const initializer = value && declareValue(site, name, value, declaredType);
  const global = new Binding(name, "global", undefined, () => declaredType?.() ?? initializer?.result ?? ERROR);
  global.isConst = isConst;
  global.initializer = initializer;
  global.firstValue = value && literalOf(site.stdlib, value);
  declareName(site, site.scope, name, global);
  schedule(site, () => global.type);
}

function declareExtension(outer: Site, node: ast.Extension, extensions: Extensions): void {
  const scope = outer.scope.child();
  const site = lazy((): Site => outer.nested(scope, { name: "extend", typeParameters }));
  const typeParameters: TypeParameter[] = declareTypeParameters(outer, scope, node.typeParameters, site);
  const extended = lazy(() => resolveType(site(), node.target));
  schedule(outer, extended);
  for (const written of node.methods) {
    const declared = lazy(() => {
      if (!outer.stdlib.has(written)) return undefined;
      const method = declareFunction(site(), written, { inherited: typeParameters, selfType: extended });
      method.extended = extended;
      return method;
    });
    schedule(outer, declared);
    cached(extensions, written.name.text, () => []).push(declared);
  }
}
