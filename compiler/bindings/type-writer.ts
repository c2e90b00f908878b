// The TypeScript type of each value that crosses, with the declarations that those need.
import { formatType } from "../check/types.ts";
import type { Boundary } from "../lower/interop/boundary.ts";
import {
  allWithin,
  type Crossing,
  type CrossingOf,
  type Held,
  isNumberList,
  type Part,
} from "../lower/interop/crossing.ts";
import { cached } from "../support/memo.ts";
import type { Forms } from "./codecs.ts";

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
  Bytes: "Uint8Array | Uint8ClampedArray | Int8Array | DataView | ArrayBufferLike",
  // Newer compilers then know that its buffer is not shared, as `ImageData` and `Blob` ask; older ones have no way to say so.
  OwnBytes: 'ReturnType<Uint8Array["slice"]>',
  JsonInput:
    "null | boolean | number | bigint | string | readonly JsonInput[] | { readonly [key: string]: JsonInput | undefined }",
};
const NAMES_IN_USE =
  `Array ArrayBuffer ArrayBufferView Error Map Promise ReadonlyMap ReadonlySet Record Set Json Library
  Imports PromiseLike Symbol SymbolConstructor LoadOptions MuxPanic load ${Object.entries(ALIASES).flat().join(" ")}`.match(
    /\w+/g,
  );

/** Gives out names that are neither reserved nor given out before. */
export class Names {
  private readonly taken: Set<string>;

  constructor(inUse: readonly string[]) {
    this.taken = new Set([...RESERVED_WORDS, ...inUse]);
  }

  like(wanted: string, avoided?: ReadonlySet<string>): string {
    let name = wanted;
    while (this.taken.has(name) || avoided?.has(name)) name += "_";
    this.taken.add(name);
    return name;
  }
}

export class TypeWriter {
  readonly declarations: string[] = [];
  /** The names that the program's own types asked for. */
  readonly dataNames = new Set<string>();
  private readonly names = new Names([...(NAMES_IN_USE ?? []), "Readonly"]);
  private readonly declared: Record<Direction, Map<Crossing, string>> = { in: new Map(), out: new Map() };
  private readonly aliases = new Set<string>();

  private readonly handles = new Map<Held, string>();
  /** Whether any type has a `Symbol.dispose`. */
  usesDispose = false;

  constructor(
    private readonly forms: Forms,
    private readonly closures: Boundary["closures"],
    private readonly notForHandles?: ReadonlySet<string>,
  ) {}

  handle(held: Held): string {
    const name = cached(this.handles, held, () =>
      this.names.like(`${formatType(held.type)}Handle`, this.notForHandles),
    );
    this.usesDispose = true;
    return name;
  }

  of(crossing: Crossing, direction: Direction): string {
    const isIn = direction === "in";
    const of = (part: Crossing): string => this.of(part, direction);
    switch (crossing.kind) {
      case "int":
        return isIn ? "bigint | number" : this.forms.int;
      case "float":
      case "byte":
        return "number";
      case "bool":
        return "boolean";
      case "char":
      case "string":
        return "string";
      case "bytes":
        return isIn ? this.alias("Bytes") : this.alias("OwnBytes");
      case "list":
        if (isIn && crossing.item.kind === "int") return this.alias("Ints");
        if (isIn && crossing.item.kind === "float") return this.alias("Floats");
        if (this.forms.lists === "typed" && isNumberList(crossing)) {
          return crossing.item.kind === "int" && this.forms.int === "bigint" ? "BigInt64Array" : "Float64Array";
        }
        return `${isIn ? "readonly " : ""}${grouped(of(crossing.item))}[]`;
      case "set":
        return `${isIn ? "Readonly" : ""}Set<${of(crossing.item)}>`;
      case "map":
        return `${isIn ? "Readonly" : ""}Map<${of(crossing.left)}, ${of(crossing.right)}>`;
      case "pair":
        return `${isIn ? "readonly " : ""}[${of(crossing.left)}, ${of(crossing.right)}]`;
      case "nullable":
        return `${isIn && crossing.item.kind === "function" ? grouped(of(crossing.item)) : of(crossing.item)} | null${isIn ? " | undefined" : ""}`;
      case "json": {
        const big = this.forms.int === "bigint" ? " | bigint" : "";
        return isIn
          ? this.alias("JsonInput")
          : this.alias("Json", `null | boolean | number${big} | string | Json[] | { [key: string]: Json }`);
      }
      case "function":
        return this.function(crossing, direction);
      case "handle":
        return this.handle(crossing.held);
      case "record":
        return (
          this.declaredType(crossing, direction) + (isIn && crossing.held ? ` | ${this.handle(crossing.held)}` : "")
        );
      case "union":
        return this.declaredType(crossing, direction);
      default:
        return "void";
    }
  }

  private function({ params, result, held }: CrossingOf<"function">, direction: Direction): string {
    const opposite = direction === "in" ? "out" : "in";
    const written = params.map((param, index) => `arg${index}: ${this.of(param, opposite)}`);
    const returned = this.of(result, direction);
    if (direction === "in") return `(${written.join(", ")}) => ${returned}`;
    this.usesDispose = true;
    const isAsync = this.closures.get(held)?.protocol === "async";
    return `{ (${written.join(", ")}): ${isAsync ? `Promise<${returned}>` : returned}; [Symbol.dispose](): void }`;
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
    this.dataNames.add(plain);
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
