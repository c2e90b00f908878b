// Records the names that an import spells out.
import { EXTENSION } from "../../modules/provider.ts";
import type * as ast from "../../syntax/ast.ts";
import type { Site } from "../site.ts";
import type { ImportAlias, ModuleSymbol } from "../symbols.ts";
import { type Entity, symbolBehind } from "./entities.ts";
import { lastSegment } from "./stdlib-index.ts";

export function moduleSymbol(path: string): ModuleSymbol {
  const last = lastSegment(path);
  return { kind: "module", name: last.endsWith(EXTENSION) ? last.slice(0, -EXTENSION.length) : last, path };
}

export function recordImported(
  site: Site,
  name: ast.Name,
  alias: ast.Name | undefined,
  entity: Entity | undefined,
): void {
  const target = entity && symbolBehind(entity);
  site.record(name, target);
  if (!alias) return;
  const symbol: ImportAlias = { kind: "importAlias", name: alias.text, span: alias.span, target };
  site.scope.addAlias(symbol);
  site.record(alias, symbol);
}

/** The last name is the file or folder at `path`, and those before it are the folders above. */
export function recordPath(site: Site, names: readonly ast.Name[], path: string): void {
  const segments = path.split("/");
  for (const name of names.toReversed()) {
    site.record(name, moduleSymbol(segments.join("/")));
    segments.pop();
  }
}
