// The .d.mts of a library. It needs neither Node's types nor the DOM's.
import type { FunctionSymbol } from "../check/symbols.ts";
import { formatType } from "../check/types.ts";
import type { Boundary, Entry, Extern, HeldClass } from "../lower/interop/boundary.ts";
import type { Forms } from "./codecs.ts";
import { Names, TypeWriter } from "./type-writer.ts";

/** As the standard library of newer compilers has it. */
const DISPOSE = `declare global {
  interface SymbolConstructor {
    readonly dispose: unique symbol;
  }
}`;

const LOAD_OPTIONS = `  /** The module, in place of the file beside these bindings. */
  bytes?: ArrayBuffer | ArrayBufferView;
  /** A compiled WebAssembly.Module. Then nothing is fetched or compiled. */
  module?: object;
  /** Where to get the module: a URL, or in Node a path. */
  url?: string | { readonly href: string };
  /** Takes what the library prints, line ends included. By default it goes to the console. */
  stdout?: (text: string) => void;
  stderr?: (text: string) => void;
  /** What the library may touch. Whatever is left out is denied. */
  grants?: { dirs?: readonly string[] | boolean; net?: boolean; run?: boolean; env?: Readonly<Record<string, string>> | boolean };
`;

const PANIC = `/** What a call throws when Mux code panics. */
export class MuxPanic extends Error {
  readonly name: "MuxPanic";
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
}`;

export function declarationsFor(boundary: Boundary, forms: Forms): string {
  // A type of the program's that is named like a handle keeps its name, so a draft first finds those names.
  const draft = new TypeWriter(forms, boundary.closures);
  writeWith(draft, boundary);
  return writeWith(new TypeWriter(forms, boundary.closures, draft.dataNames), boundary);
}

function writeWith(types: TypeWriter, boundary: Boundary): string {
  const { exports, classes, externs } = boundary;
  const members = [
    ...exports.flatMap((entry) => member(types, entry)),
    ...classes.flatMap((each) => classMember(types, each)),
  ];
  const handles = classes.map((each) => handleInterface(types, each));
  const mark = boundary.usedExterns.length > 0 ? "" : "?";
  const imports = externs.size > 0 ? [block("export interface Imports", importMembers(types, boundary))] : [];
  const option = `  /** The functions that the library's \`extern\` declarations stand for. */\n  imports${mark}: Imports;\n`;
  const parts = [
    ...(types.usesDispose ? [DISPOSE] : []),
    ...types.declarations,
    ...handles,
    ...imports,
    block("export interface Library", members),
    `export interface LoadOptions {\n${LOAD_OPTIONS}${externs.size > 0 ? option : ""}}`,
    PANIC,
    `/** Makes a new instance of the library, and runs its top-level statements. */
export function load(options${mark}: LoadOptions): Promise<Library>;`,
  ];
  return `${parts.join("\n\n")}\n`;
}

function block(head: string, lines: readonly string[]): string {
  return `${head} {\n${lines.map((line) => `  ${line}\n`).join("")}}`;
}

function commentFor({ name, params, result, extern }: FunctionSymbol): string {
  const keywords = extern ? `extern ${extern === "async" ? "async " : ""}func` : "func";
  const written = params.map((param) => `${formatType(param.type)} ${param.name}`);
  return `/** \`${keywords} ${name}(${written.join(", ")}) returns ${formatType(result)}\` */`;
}

/** The parameters in brackets, and the result. */
function signatureOf(types: TypeWriter, { params, result, protocol, action }: Entry): [string, string] {
  const names = new Names([]);
  const given = action.kind === "call" && action.symbol.self ? params.slice(1) : params;
  const written = given.map(
    ({ name, crossing, fallback }) => `${names.like(name)}${fallback ? "?" : ""}: ${types.of(crossing, "in")}`,
  );
  const returned = types.of(result, "out");
  return [`(${written.join(", ")})`, protocol === "async" ? `Promise<${returned}>` : returned];
}

/** A property and not a method: it needs no `this`, and one named `new` is no constructor. */
function member(types: TypeWriter, entry: Entry): string[] {
  const comment = entry.action.kind === "call" ? [commentFor(entry.action.symbol)] : [];
  return [...comment, `readonly ${entry.name}: ${signatureOf(types, entry).join(" => ")};`];
}

function classMember(types: TypeWriter, { name, held, statics }: HeldClass): string[] {
  const members = statics.flatMap((entry) => member(types, entry));
  const test = `[Symbol.hasInstance](value: unknown): value is ${types.handle(held)};`;
  return `${block(`readonly ${name}:`, [...members, test])};`.split("\n");
}

function handleInterface(types: TypeWriter, { name, held, members }: HeldClass): string {
  const lines = members.flatMap((entry): string[] => {
    const { action, params, result } = entry;
    if (action.kind === "get") return [`get ${entry.name}(): ${types.of(result, "out")};`];
    if (action.kind === "set") return [`set ${entry.name}(value: ${types.of(params[1].crossing, "in")});`];
    return action.kind === "call"
      ? [commentFor(action.symbol), `${entry.name}${signatureOf(types, entry).join(": ")};`]
      : [];
  });
  const own = [`readonly [Symbol.toStringTag]: "${name} handle";`, "[Symbol.dispose](): void;"];
  return `/** A \`${name}\` that stays in Mux. */\n${block(`export interface ${types.handle(held)}`, [...lines, ...own])}`;
}

/** Several files may declare one name, and then its function must suit them all. */
function importMembers(types: TypeWriter, { externs }: Boundary): string[] {
  const all = [...externs.values()];
  return [...new Set(all.map(({ name }) => name))].flatMap((name) => {
    const namesakes = all.filter((each) => each.name === name);
    const written = [...new Set(namesakes.map((each) => importType(types, each)))];
    const type = written.length === 1 ? written[0] : written.map((each) => `(${each})`).join(" & ");
    return [
      commentFor(namesakes[0].symbol),
      `readonly ${name}${namesakes.some(({ isUsed }) => isUsed) ? "" : "?"}: ${type};`,
    ];
  });
}

function importType(types: TypeWriter, { symbol, params, result, protocol, catches }: Extern): string {
  const names = new Names([]);
  const written = params.map((param, index) => `${names.like(symbol.params[index].name)}: ${types.of(param, "out")}`);
  const bare =
    catches && "alternatives" in result ? ` | (${types.of(result.alternatives[0].parts[0].crossing, "in")})` : "";
  const returned = result.kind === "void" && protocol === "async" ? "unknown" : types.of(result, "in") + bare;
  const awaited =
    protocol === "async" && returned !== "unknown" ? `(${returned}) | PromiseLike<${returned}>` : returned;
  return `(${written.join(", ")}) => ${awaited}`;
}
