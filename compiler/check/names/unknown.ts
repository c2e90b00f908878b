// Explains a name that means nothing where it stands.
import { type Advice, replacing, respelling } from "../../diagnostics/fix.ts";
import type { Span } from "../../diagnostics/source.ts";
import { addImport } from "../../syntax/add-import.ts";
import type * as ast from "../../syntax/ast.ts";
import { lineFrom } from "../../syntax/hints/rewrite.ts";
import { codes } from "../codes.ts";
import { Routine } from "../declarations/routine.ts";
import type { Site } from "../site.ts";
import { anything, isNamespace, isTypeEntity, type Namespace } from "./entities.ts";
import { foreignTypeHelp, foreignValueHelp, intMethodHelp } from "./foreign.ts";
import { importFor } from "./stdlib-imports.ts";

export function reportUnknownName(site: Site, name: string, span: Span): void {
  if (name === "_") {
    site.error(codes.notAValue, span, "'_' binds nothing, so it cannot be read", "give the value a name");
    return;
  }
  if (site.scope.mayHaveLost(name)) return;
  const later = site.scope.laterVariable(name, span.start);
  if (later) {
    const help = "a variable is visible only below its declaration: move that above this use";
    const labels = [{ span: later.span, message: "declared here" }];
    site.error(codes.usedBeforeDeclaration, span, `'${name}' is used before its declaration`, help, labels);
    return;
  }
  const help = site.suggest(
    () =>
      parameterHelp(site, name) ??
      memberHelp(site, name, span) ??
      qualifiedHelp(site, name, span) ??
      foreignValueHelp(name) ??
      innerBlockHelp(site, name, span) ??
      stdlibOrSpellingHelp(site, { text: name, span }, site.scope.visibleNames()),
  );
  site.error(codes.unknownName, span, `unknown name '${name}'`, help);
}

export function reportUnknownType(site: Site, { text, span }: ast.Name): void {
  if (site.scope.mayHaveLost(text)) return;
  const [variant] = site.scope.variantsNamed(text);
  if (variant) {
    site.error(codes.notAType, span, `'${text}' is a variant, not a type`, `its type is '${variant.owner.name}'`);
    return;
  }
  const types = (): string[] =>
    [...site.scope.visibleNames()].filter((name) => site.scope.lookup(name, span.start, isTypeEntity));
  const genericHelp = /^[A-Z]$/.test(text) ? `declare a type parameter after the name, as in 'f<${text}>'` : undefined;
  const help = site.suggest(
    () =>
      qualifiedHelp(site, text, span) ??
      foreignTypeHelp(text) ??
      genericHelp ??
      stdlibOrSpellingHelp(site, { text, span }, types()),
  );
  site.error(codes.unknownType, span, `unknown type '${text}'`, help);
}

export function reportNotInNamespace(site: Site, namespace: Namespace, { text, span }: ast.Name): void {
  const help = site.suggest(() => {
    const path = variantPath(namespace, namespace.name, text);
    return respelling({ text, span }, namespace.names()) ?? (path && `write '${path}'`);
  });
  site.error(codes.unknownMember, span, `'${namespace.name}' has no item named '${text}'`, help);
}

/** A slip of the finger does not spell a name of the library that is this long. */
const DISTINCTIVE_LENGTH = 8;

function stdlibOrSpellingHelp(site: Site, name: ast.Name, candidates: Iterable<string>): Advice | undefined {
  const found = importFor(site, name.text);
  const forInts = intMethodHelp(name.text);
  const isCertain = found && (found.module || forInts || name.text.length >= DISTINCTIVE_LENGTH);
  const spelling = isCertain ? undefined : respelling(name, candidates);
  if (!found) return spelling;
  const { file, statements } = site.scope.ofFile;
  const adding = spelling ? `${spelling.help} If not, add '${found.line}'` : `add '${found.line}'`;
  const help = [adding, forInts].filter(Boolean).join("; ");
  // `math.sqrt` can mean only the module, but `url.host` may be a variable that was never declared.
  const [, item] = /^\.(\w+)/.exec(lineFrom(name.span.file, name.span.end)) ?? [];
  const isSafe = item !== undefined && found.module?.find(item, anything) !== undefined;
  const fix = { title: `Add '${found.line}'`, edits: [addImport(file, statements, found.line)], isSafe };
  return { help, fixes: [...(spelling?.fixes ?? []), fix] };
}

function parameterHelp({ owner }: Site, name: string): string | undefined {
  const isParameter = owner instanceof Routine && owner.params.some((param) => param.name === name);
  return isParameter ? "a default cannot use another parameter: take an optional, and decide in the body" : undefined;
}

function memberHelp(site: Site, name: string, span: Span): string | Advice | undefined {
  const owner = site.scope.enclosingClass;
  if (name === "self") {
    return owner ? "a 'common' method and a default value have no 'self'" : "only a method of a class has 'self'";
  }
  const method = owner?.methods.get(name);
  if (!owner || !(method || owner.field(name))) return undefined;
  const isCommon = method && !method.self;
  if (!isCommon && !site.scope.lookup("self", span.start, anything))
    return `'${name}' is a member of '${owner.name}', but a 'common' method and a default value have no 'self'`;
  const member = `${isCommon ? owner.name : "self"}.${name}`;
  const help = method
    ? `a method is called through '${member}(…)'`
    : `fields are reached through 'self': write '${member}'`;
  // A variable of that name, in a block that has ended, may be what was meant.
  return replacing(span, member, help, !innerBlockHelp(site, name, span));
}

/** An imported module has the name, but the import did not bind it bare. */
function qualifiedHelp(site: Site, name: string, span: Span): Advice | undefined {
  // The built-in names hold no module, and to look at them all would load much of the stdlib.
  for (const scope of [...site.scope.outwards()].slice(0, -1)) {
    for (const source of [...scope.programImports, ...scope.stdlibImports]) {
      for (const prefix of source.names()) {
        const namespace = site.scope.lookup(prefix, span.start, isNamespace);
        if (namespace?.kind !== "namespace") continue;
        const path = namespace.find(name, anything) ? `${prefix}.${name}` : variantPath(namespace, prefix, name);
        if (path) return replacing(span, path, `write '${path}'`);
      }
    }
  }
  return undefined;
}

function variantPath(namespace: Namespace, prefix: string, name: string): string | undefined {
  for (const item of namespace.names()) {
    const entity = namespace.find(item, isTypeEntity);
    if (entity?.kind === "enum" && entity.variant(name)) return `${prefix}.${item}.${name}`;
  }
  return undefined;
}

function innerBlockHelp(site: Site, name: string, span: Span): string | undefined {
  const declares = (statement: ast.Statement): boolean =>
    ((statement.kind === "variable" || statement.kind === "for") && statement.name.text === name) ||
    blocksOf(statement).some((block) => block.statements.some(declares));
  const ended = [...site.scope.outwards()].flatMap(({ statements }) =>
    statements.filter((s) => s.span.end <= span.start),
  );
  return ended.some(declares) ? "a variable ends with its block: declare it before the block" : undefined;
}

function blocksOf(statement: ast.Statement): readonly ast.Block[] {
  if (statement.kind === "block" || statement.kind === "while" || statement.kind === "for") return [statement.body];
  if (statement.kind !== "expression") return [];
  const { expression } = statement;
  if (expression.kind === "match") return expression.arms.map(({ body }) => body);
  if (expression.kind !== "if") return [];
  return [...expression.branches.map(({ body }) => body), ...(expression.otherwise ? [expression.otherwise] : [])];
}
