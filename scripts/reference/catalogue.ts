// What a program can name of the library in one edition, found by the checker and described as hover describes it.
import { READERS, READERS_MODULE } from "../../compiler/check/calls/readers.ts";
import { CURSOR } from "../../compiler/check/cursor.ts";
import type { Routine } from "../../compiler/check/declarations/routine.ts";
import { type Edition, isNew, isNewPath } from "../../compiler/check/editions/edition.ts";
import { anything, type Entity, symbolBehind } from "../../compiler/check/names/entities.ts";
import { moduleSymbol } from "../../compiler/check/names/import-names.ts";
import { JSON_MODULE, type Stdlib } from "../../compiler/check/names/stdlib.ts";
import { filesOf, isPrivate, publicTreeOf } from "../../compiler/check/names/stdlib-index.ts";
import type { NamedSymbol } from "../../compiler/check/symbols.ts";
import { formatType, type Type } from "../../compiler/check/types.ts";
import { parameterType } from "../../compiler/check/typing/shapes.ts";
import { type Description, describe } from "../../compiler/ide/describe.ts";
import { Sources } from "../../compiler/ide/sources.ts";
import { MemoryProvider } from "../../compiler/modules/provider.ts";
import { hasStdlibFile } from "../../compiler/modules/stdlib.ts";

export interface Item extends Description {
  readonly name: string;
  /** Its file and line. */
  readonly place: string;
  /** Whether naming it makes a program one of edition 0.14. */
  readonly isNew: boolean;
  /** For a method that only some instances of a generic type have, which: `list<string>`, `T is Comparable`. */
  readonly condition?: string;
  readonly members: readonly Item[];
}

export interface Page {
  /** `list`, or `std.net.url`. */
  readonly name: string;
  readonly documentation?: string;
  readonly isNew: boolean;
  readonly items: readonly Item[];
}

const PRELUDE_PAGE = "built-ins";
const PRELUDE_SUMMARY = "The functions and interfaces that need no import, and the three readers that every class has.";

/** Each has a page, which it shares with these. */
const BUILT_IN_TYPES = {
  int: [],
  float: [],
  bool: [],
  char: [],
  string: [],
  byte: ["ByteError", "ByteErrorKind"],
  bytes: ["BytesCursor", "BytesError", "BytesErrorKind"],
  list: [],
  map: [],
  set: [],
  tuple: [],
  optional: [],
  result: [],
};

export function catalogue(edition: Edition): Page[] {
  const view = new Sources(new MemoryProvider({}), () => ({ edition })).viewAtCursor("main.mux", CURSOR);
  const stdlib = view?.program.cursor?.site.stdlib;
  if (!stdlib) throw new Error("the checker did not reach the cursor");
  const modules = publicTreeOf("std").filter(hasStdlibFile).sort();
  return [
    preludePage(stdlib),
    ...Object.entries(BUILT_IN_TYPES).map(([name, companions]) => typePage(stdlib, name, companions)),
    ...modules.map((path) => modulePage(stdlib, path, modules)),
  ];
}

function preludePage(stdlib: Stdlib): Page {
  const readers = READERS.map((name) => itemOf(stdlib.function(READERS_MODULE, `_${name}`)));
  const items = [...itemsIn(stdlib, ["core/prelude"]), ...readers];
  return { name: PRELUDE_PAGE, documentation: PRELUDE_SUMMARY, isNew: false, items };
}

function typePage(stdlib: Stdlib, name: string, companions: readonly string[]): Page {
  const items = [name, ...companions].flatMap((each) =>
    entityItem(stdlib, stdlib.prelude(false).lookup(each, 0, anything)),
  );
  return { name, documentation: items[0].documentation, isNew: items[0].isNew, items };
}

function modulePage(stdlib: Stdlib, path: string, modules: readonly string[]): Page {
  // A part that an inner module shows too is listed there: the classes of HTTP belong with std.net.http.
  const homeOf = (file: string): string | undefined => {
    const owner = file.split("/_parts/")[0];
    return modules.find((each) => each.startsWith(`${owner}/`) && filesOf(each).includes(file)) ?? owner;
  };
  const json = path === "std/data/json" ? entityItem(stdlib, stdlib.item(JSON_MODULE, "Json")) : [];
  const files = filesOf(path).filter((file) => homeOf(file) === path);
  const items = [...json, ...itemsIn(stdlib, files)];
  const { documentation } = describe(moduleSymbol(`stdlib/${path}.mux`));
  return { name: path.replaceAll("/", "."), documentation, isNew: isNewPath(path), items };
}

function itemsIn(stdlib: Stdlib, files: readonly string[]): Item[] {
  return files
    .flatMap((file) => [...(stdlib.module(file)?.scope.own ?? [])])
    .flatMap(([name, entity]) => (isPrivate(name) ? [] : entityItem(stdlib, entity)));
}

function entityItem(stdlib: Stdlib, entity: Entity | undefined): Item[] {
  const symbol = entity && symbolBehind(entity);
  return symbol ? [{ ...itemOf(symbol), members: membersOf(stdlib, symbol) }] : [];
}

function itemOf(symbol: NamedSymbol): Item {
  const place =
    "span" in symbol
      ? `${symbol.span.file.path}:${symbol.span.file.position(symbol.span.start).line}`
      : `stdlib/core/${symbol.name}.mux`;
  return { name: symbol.name.replace(/^_/, ""), place, ...describe(symbol), isNew: isNew(symbol), members: [] };
}

function membersOf(stdlib: Stdlib, symbol: NamedSymbol): Item[] {
  const own = [
    ...("variants" in symbol ? symbol.variants : []),
    ...("fields" in symbol ? [...symbol.fields, ...symbol.methods.values()] : []),
  ];
  // A class's `_new` is what a program's `new` calls.
  const shown = own.filter(({ name }) => !isPrivate(name) || name === "_new").map(itemOf);
  if (symbol.kind === "primitive") return extensionsOf(stdlib, symbol);
  if (symbol.kind !== "class" && symbol.kind !== "enum") return shown;
  return [...shown, ...extensionsOf(stdlib, { kind: "named", symbol, args: symbol.typeParameters.map(parameterType) })];
}

function extensionsOf(stdlib: Stdlib, type: Type): Item[] {
  const bareName = (each: Type | undefined): string | undefined => each && formatType(each).split("<")[0];
  return [...new Set(stdlib.extensionNames(type))]
    .filter((name) => !isPrivate(name))
    .flatMap((name) => stdlib.extensionsNamed(type, name))
    .filter((method) => bareName(method.extended?.()) === bareName(type))
    .map((method) => ({ ...itemOf(method), condition: conditionOf(method, type) }));
}

function conditionOf({ extended, inheritedTypeParameters }: Routine, type: Type): string | undefined {
  const target = formatType(extended?.() ?? type);
  if (target !== formatType(type)) return target;
  const implied = type.kind === "named" ? type.symbol.typeParameters.map((each) => describe(each).declaration) : [];
  const bounded = inheritedTypeParameters.map((each) => describe(each).declaration);
  return bounded.filter((each) => each.includes(" is ") && !implied.includes(each)).join(", ") || undefined;
}
