// The .d.mts of a library. It needs neither Node's types nor the DOM's.
import { formatType } from "../check/types.ts";
import type { Boundary, Export } from "../lower/interop/boundary.ts";
import { allWithin, type Crossing, type Part } from "../lower/interop/crossing.ts";
import type { IntForm } from "./codecs.ts";

type Direction = "in" | "out";

const RESERVED_WORDS = `any arguments await bigint boolean break case catch class const continue debugger default delete
  do else enum eval export extends false finally for function if implements import in infer instanceof interface
  intrinsic keyof let never new null number object package private protected public readonly return static string super
  switch symbol this throw true try type typeof undefined unique unknown var void while with yield as`.split(/\s+/);
const SMALL_INT_ARRAYS =
  "Int8Array | Uint8Array | Uint8ClampedArray | Int16Array | Uint16Array | Int32Array | Uint32Array";
const ALIASES: Readonly<Record<string, string>> = {
  Ints: `readonly (bigint | number)[] | BigInt64Array | BigUint64Array | ${SMALL_INT_ARRAYS}`,
  Floats: `readonly number[] | Float64Array | Float32Array | ${SMALL_INT_ARRAYS}`,
  JsonInput:
    "null | boolean | number | bigint | string | readonly JsonInput[] | { readonly [key: string]: JsonInput | undefined }",
};
const NAMES_IN_USE =
  `Array ArrayBuffer ArrayBufferView Error Map Promise ReadonlyMap ReadonlySet Record Set Json Library
  LoadOptions MuxPanic load ${Object.entries(ALIASES).flat().join(" ")}`.match(/\w+/g);

const LOADING = `export interface LoadOptions {
  /** The module, in place of the file beside these bindings. */
  bytes?: ArrayBuffer | ArrayBufferView;
  /** Where to get the module: a URL, or in Node a path. */
  url?: string | { readonly href: string };
  /** Takes what the library prints, line ends included. By default it goes to the console. */
  stdout?: (text: string) => void;
  stderr?: (text: string) => void;
  /** What the library may touch. Whatever is left out is denied. */
  grants?: { dirs?: readonly string[] | boolean; net?: boolean; env?: Readonly<Record<string, string>> | boolean };
}

/** What a call throws when Mux code panics. */
export class MuxPanic extends Error {
  readonly name: "MuxPanic";
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
}

/** Makes a new instance of the library, and runs its top-level statements. */
export function load(options?: LoadOptions): Promise<Library>;`;

export function declarationsFor({ exports }: Boundary, int: IntForm): string {
  const types = new TypeWriter(int);
  const members = exports.map((each) => `  /** \`${signatureOf(each)}\` */\n  ${types.member(each)}\n`);
  return `${[...types.declarations, `export interface Library {\n${members.join("")}}`, LOADING].join("\n\n")}\n`;
}

function signatureOf({ symbol: { name, params, result } }: Export): string {
  return `func ${name}(${params.map((p) => `${formatType(p.type)} ${p.name}`).join(", ")}) returns ${formatType(result)}`;
}

/** Gives out names that are neither reserved nor given out before. */
class Names {
  private readonly taken: Set<string>;

  constructor(inUse: readonly string[]) {
    this.taken = new Set([...RESERVED_WORDS, ...inUse]);
  }

  like(wanted: string): string {
    let name = wanted;
    while (this.taken.has(name)) name += "_";
    this.taken.add(name);
    return name;
  }
}

class TypeWriter {
  readonly declarations: string[] = [];
  private readonly names = new Names([...(NAMES_IN_USE ?? []), "Readonly"]);
  private readonly declared: Record<Direction, Map<Crossing, string>> = { in: new Map(), out: new Map() };
  private readonly aliases = new Set<string>();

  constructor(private readonly int: IntForm) {}

  /** A property and not a method: it needs no `this`, and one named `new` is no constructor. */
  member({ symbol, params, result }: Export): string {
    const names = new Names([]);
    const written = params.map(
      ({ name, crossing, fallback }) => `${names.like(name)}${fallback ? "?" : ""}: ${this.of(crossing, "in")}`,
    );
    return `readonly ${symbol.name}: (${written.join(", ")}) => ${this.of(result, "out")};`;
  }

  private of(crossing: Crossing, direction: Direction): string {
    const isIn = direction === "in";
    const of = (part: Crossing): string => this.of(part, direction);
    switch (crossing.kind) {
      case "int":
        return isIn ? "bigint | number" : this.int;
      case "float":
        return "number";
      case "bool":
        return "boolean";
      case "char":
      case "string":
        return "string";
      case "list":
        if (isIn && crossing.item.kind === "int") return this.alias("Ints");
        if (isIn && crossing.item.kind === "float") return this.alias("Floats");
        return `${isIn ? "readonly " : ""}${grouped(of(crossing.item))}[]`;
      case "set":
        return `${isIn ? "Readonly" : ""}Set<${of(crossing.item)}>`;
      case "map":
        return `${isIn ? "Readonly" : ""}Map<${of(crossing.left)}, ${of(crossing.right)}>`;
      case "pair":
        return `${isIn ? "readonly " : ""}[${of(crossing.left)}, ${of(crossing.right)}]`;
      case "nullable":
        return `${crossing.item.kind === "function" ? grouped(of(crossing.item)) : of(crossing.item)} | null${isIn ? " | undefined" : ""}`;
      case "json": {
        const big = this.int === "bigint" ? " | bigint" : "";
        return isIn
          ? this.alias("JsonInput")
          : this.alias("Json", `null | boolean | number${big} | string | Json[] | { [key: string]: Json }`);
      }
      case "function": {
        const params = crossing.params.map((param, index) => `arg${index}: ${this.of(param, "out")}`);
        return `(${params.join(", ")}) => ${this.of(crossing.result, "in")}`;
      }
      case "record":
      case "union":
        return this.declaredType(crossing, direction);
      default:
        return "void";
    }
  }

  private alias(name: string, meaning = ALIASES[name]): string {
    if (!this.aliases.has(name)) this.declarations.push(`export type ${name} = ${meaning};`);
    this.aliases.add(name);
    return name;
  }

  /** `Point` is what Mux gives. Where it accepts more than that, `PointInput` is what it accepts. */
  private declaredType(crossing: Crossing, wanted: Direction): string {
    if (crossing.type.kind === "named" && crossing.type.symbol.builtin)
      return this.shapes(crossing, wanted).join(" | ");
    const direction = wanted === "in" && acceptsMore(crossing) ? "in" : "out";
    const known = this.declared[direction].get(crossing);
    if (known) return known;
    const words = formatType(crossing.type).replaceAll("<", " of ").replaceAll(",", " and");
    const plain = words.replace(/\W+(\w?)/g, (_, initial: string) => initial.toUpperCase());
    const name = this.names.like(direction === "in" ? `${plain}Input` : plain);
    this.declared[direction].set(crossing, name);
    const shapes = this.shapes(crossing, direction);
    const variants = shapes.length === 0 ? " never" : shapes.map((shape) => `\n  | ${shape}`).join("");
    this.declarations.push(
      crossing.kind === "record" ? `export interface ${name} ${shapes[0]}` : `export type ${name} =${variants};`,
    );
    return name;
  }

  private shapes(crossing: Crossing, direction: Direction): string[] {
    const fields = (parts: readonly Part[]): string[] =>
      parts.map(({ name, crossing: part, isFixed }) => {
        const isOptional = direction === "in" && (isFixed || part.kind === "nullable" || part.kind === "void");
        return `${name}${isOptional ? "?" : ""}: ${this.of(part, direction)}`;
      });
    const object = (members: readonly string[]): string => (members.length > 0 ? `{ ${members.join("; ")} }` : "{}");
    if ("parts" in crossing) return [object(fields(crossing.parts))];
    const alternatives = "alternatives" in crossing ? crossing.alternatives : [];
    return alternatives.map(({ name, parts }) => object([`tag: "${name}"`, ...fields(parts)]));
  }
}

function acceptsMore(crossing: Crossing): boolean {
  return allWithin([crossing]).some(
    (each) =>
      !["float", "bool", "char", "string", "record", "union"].includes(each.kind) ||
      ("parts" in each && each.parts.some(({ isFixed }) => isFixed)),
  );
}

function grouped(type: string): string {
  return /^[\w[\]]+$/.test(type) ? type : `(${type})`;
}
