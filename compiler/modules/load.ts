import { limitCodes } from "../diagnostics/codes.ts";
import type { Diagnostics } from "../diagnostics/diagnostic.ts";
import { limits } from "../diagnostics/limits.ts";
import type { Span } from "../diagnostics/source.ts";
import { closestName } from "../diagnostics/suggest.ts";
import type { Import, Name, ParsedFile } from "../syntax/ast.ts";
import { parseContent } from "../syntax/parse.ts";
import { moduleCodes } from "./codes.ts";
import type { Directory, ImportTarget, Module, ModuleGraph } from "./graph.ts";
import {
  directoryOf,
  EXTENSION,
  isModuleName,
  joinPath,
  normalizePath,
  type SourceContent,
  type SourceProvider,
} from "./provider.ts";
import { type Home, homeOf, Roots } from "./search.ts";
import { stdlibFolder } from "./stdlib.ts";

export interface LoadOptions {
  /** Where else the imports of tests and benchmarks are looked for. `Roots` has the rule. */
  readonly projectRoots?: readonly string[];
  /** Stands in for `parseContent`, for a caller that has some of the trees already. */
  readonly parse?: typeof parseContent;
}

/**
 * Reads and parses the entry file and all that it imports, and reports their syntax and import errors.
 * Undefined if the provider has no entry file. If it has one and cannot read it, its error passes through.
 */
export function loadModules(
  entryPath: string,
  provider: SourceProvider,
  diagnostics: Diagnostics,
  { projectRoots, parse = parseContent }: LoadOptions = {},
): ModuleGraph | undefined {
  const content = provider.read(entryPath);
  if (content === undefined) return undefined;
  const file = parse(entryPath, content);
  const home = homeOf(normalizePath(entryPath), provider);
  const loader = new Loader(new Roots(home, file, projectRoots), provider, parse, diagnostics);
  const entry = loader.load(file);
  return { modules: [...loader.loaded.values()], entry };
}

type Failed = { readonly kind: "error" };
const FAILED: Failed = { kind: "error" };

interface Importer {
  readonly path: string;
  readonly identity: string;
}

class Loader {
  /** By identity, in the order they were finished, which is the order they start. */
  readonly loaded = new Map<string, Module>();
  /** The chain of importers that leads to the file in hand, which is the last. */
  private readonly loading: Importer[] = [];

  constructor(
    private readonly roots: Roots,
    private readonly provider: SourceProvider,
    private readonly parse: typeof parseContent,
    private readonly diagnostics: Diagnostics,
  ) {}

  load(file: ParsedFile): Module {
    const path = normalizePath(file.source.path);
    const identity = this.identify(path);
    for (const diagnostic of file.diagnostics) this.diagnostics.add(diagnostic);
    this.loading.push({ path, identity });
    const home = homeOf(path, this.provider);
    const imports = new Map<Import, ImportTarget>();
    for (const statement of file.imports) imports.set(statement, this.resolve(statement, home));
    this.loading.pop();
    const module: Module = { kind: "module", file, imports };
    this.loaded.set(identity, module);
    return module;
  }

  private identify(path: string): string {
    return this.provider.identify?.(path) ?? path;
  }

  private resolve(statement: Import, home: Home): ImportTarget {
    const { path } = statement;
    if (path[0].text === "std") return { kind: "stdlib" };
    const span = { ...path[0].span, end: path[path.length - 1].span.end };
    const groups = this.roots.searchPathFor(home);
    const everywhere = [...new Set(groups.flat())];
    // "tests/sums.mux", or a link named "bin/sums.mux", may import the module that it is named after.
    const namesakes = [
      this.roots.hasProjectRoots && this.loading[0].identity,
      home.realDirectory !== undefined && this.loading[this.loading.length - 1].identity,
    ].filter((identity) => identity !== false);
    const isOther = (stem: string): boolean =>
      namesakes.length === 0 || !namesakes.includes(this.identify(stem + EXTENSION));
    return (
      firstFound(groups, (bases) => this.find(statement, span, bases, isOther)) ??
      (namesakes.length > 0 ? this.find(statement, span, everywhere, () => true) : undefined) ??
      this.reportMissing(path, stemsOf(path, everywhere), span)
    );
  }

  /** A file wins over a directory, and that over an item, whichever of the `bases` each is in. */
  private find(
    statement: Import,
    span: Span,
    bases: readonly string[],
    mayBeFile: (stem: string) => boolean,
  ): ImportTarget | undefined {
    const { path } = statement;
    const stems = stemsOf(path, bases);
    const file = (stem: string): Module | Failed | undefined => (mayBeFile(stem) ? this.module(stem, span) : undefined);
    const whole = firstFound(stems, file) ?? firstFound(stems, (stem) => this.directory(stem, span, statement));
    if (whole !== undefined || path.length === 1) return whole;
    const module = firstFound(stemsOf(path.slice(0, -1), bases), file);
    return module?.kind === "module" ? { kind: "item", module, name: path[path.length - 1] } : module;
  }

  /** Undefined if there is no such file. */
  private module(stem: string, span: Span): Module | Failed | undefined {
    const path = stem + EXTENSION;
    const identity = this.identify(path);
    const known = this.loaded.get(identity);
    if (known !== undefined) return known;
    const cycleStart = this.loading.findIndex((importer) => importer.identity === identity);
    if (cycleStart >= 0) return this.reportCycle(cycleStart, path, span);
    let content: SourceContent | undefined;
    try {
      content = this.provider.read(path);
    } catch (error) {
      return this.reportUnreadable(path, error, span);
    }
    if (content === undefined) return undefined;
    if (this.loading.length <= limits.importDepth) return this.load(this.parse(path, content));
    const message = `this import is at the end of a chain of more than ${limits.importDepth} imports`;
    this.diagnostics.error(limitCodes.nestedTooDeeply, span, message, "import some of them from the entry file first");
    return FAILED;
  }

  /** Loads the members that the import selects, or else every file but the importer. */
  private directory(path: string, span: Span, statement?: Import): Directory | Failed | undefined {
    const present = this.modulesIn(path);
    const selected = statement?.selection.kind === "items" ? statement.selection.items : undefined;
    if (present === undefined || (present.length === 0 && selected === undefined)) return undefined;
    const importer = this.loading[this.loading.length - 1].identity;
    const others = present.filter((text) => this.identify(joinPath(path, text + EXTENSION)) !== importer);
    const names: readonly Name[] = selected?.map(({ name }) => name) ?? others.map((text) => ({ text, span }));
    const members = new Map<string, Module | Directory>();
    let isWhole = true;
    for (const name of names) {
      const stem = joinPath(path, name.text);
      const member =
        this.module(stem, name.span) ??
        this.directory(stem, name.span) ??
        this.reportMissing([...(statement?.path ?? []), name], [stem], name.span);
      if (member.kind === "error") isWhole = false;
      else members.set(name.text, member);
    }
    return isWhole || selected !== undefined ? { kind: "directory", path, members } : FAILED;
  }

  /** The names that a directory's files are imported by, sorted. Undefined if it is missing or cannot be listed. */
  private modulesIn(path: string): string[] | undefined {
    try {
      return this.provider
        .list(path)
        ?.filter(({ name, isDirectory }) => !isDirectory && isModuleName(name))
        .map(({ name }) => name.slice(0, -EXTENSION.length))
        .sort();
    } catch {
      return undefined;
    }
  }

  private reportMissing(path: readonly Name[], stems: readonly string[], span: Span): Failed {
    const names = path.map(({ text }) => text);
    const last = names[names.length - 1];
    const neighbours = stems.flatMap((stem) => this.modulesIn(directoryOf(stem)) ?? []);
    const { modules = [], folders = [] } = stdlibFolder("std") ?? {};
    const near = closestName(last, neighbours);
    let help = `looked for ${stems.map((stem) => `'${stem}${EXTENSION}'`).join(" and ")}`;
    if ([...modules, ...folders, "json"].includes(names[0])) help = `did you mean 'std.${names.join(".")}'?`;
    else if (near !== undefined) help = `did you mean '${[...names.slice(0, -1), near].join(".")}'?`;
    this.diagnostics.error(moduleCodes.missingModule, span, `there is no module '${names.join(".")}'`, help);
    return FAILED;
  }

  private reportCycle(start: number, path: string, span: Span): Failed {
    const cycle = [...this.loading.slice(start).map((importer) => importer.path), path];
    const help =
      cycle.length === 2
        ? "a file cannot import itself: remove the import, or rename the file"
        : "move what they share into a module that imports none of them";
    this.diagnostics.error(moduleCodes.importCycle, span, `import cycle: ${cycle.join(" -> ")}`, help);
    return FAILED;
  }

  private reportUnreadable(path: string, error: unknown, span: Span): Failed {
    const cause = error instanceof Error ? error.message : String(error);
    this.diagnostics.error(moduleCodes.unreadableModule, span, `cannot read '${path}': ${cause}`);
    return FAILED;
  }
}

/** The paths that an import may mean, without the extension. */
function stemsOf(names: readonly Name[], bases: readonly string[]): string[] {
  return bases.map((base) => joinPath(base, names.map(({ text }) => text).join("/")));
}

function firstFound<Item, Found>(items: readonly Item[], find: (item: Item) => Found | undefined): Found | undefined {
  for (const item of items) {
    const found = find(item);
    if (found !== undefined) return found;
  }
  return undefined;
}
