import { formatType } from "../check/types.ts";
import type { Boundary } from "../lower/interop/boundary.ts";
import { type Crossing, type CrossingOf, type Held, type Part, partsOf } from "../lower/interop/crossing.ts";
import type { HostCode } from "./host-code.ts";

/** What values come out as. */
export interface Forms {
  readonly int: "bigint" | "number";
  /** For lists of floats and of ints. "array" by default. */
  readonly lists?: "array" | "typed";
}

/** The constant that stands for a class whose objects JavaScript can hold. */
export function classConstant({ index }: Held): string {
  return `class${index}`;
}

/** Generates the expressions that make the host's codec for each type. A class, an enum or a function gets a constant. */
export class Codecs {
  private readonly names = new Map<Crossing | Held, string>();
  /** Each after those that it is made of. */
  private readonly plain: string[] = [];
  /** These look at their parts only when first used, which is what lets codecs form cycles. */
  private readonly recursive: Crossing[] = [];

  constructor(
    private readonly host: HostCode,
    private readonly forms: Forms,
    private readonly closures: Boundary["closures"],
  ) {}

  of(crossing: Crossing): string {
    if (!("parts" in crossing || "alternatives" in crossing || "params" in crossing)) return this.describe(crossing);
    const known = this.names.get(keyOf(crossing));
    if (known) return known;
    const name = `type${this.names.size}`;
    this.names.set(keyOf(crossing), name);
    if (crossing.nesting !== undefined) this.recursive.push(crossing);
    else this.plain.push(this.declare(crossing, this.describe(crossing)));
    return name;
  }

  /** The constants that the expressions so far have named. */
  statements(): string[] {
    const first: string[] = [];
    for (const crossing of this.recursive) {
      const codec = this.call("nestedCodec", String(crossing.nesting), `() => ${this.describe(crossing)}`);
      first.push(this.declare(crossing, codec));
    }
    return [...first, ...this.plain];
  }

  private declare(crossing: Crossing, codec: string): string {
    return `const ${this.names.get(keyOf(crossing))} = ${codec}; // ${formatType(crossing.type)}`;
  }

  private call(name: string, ...args: string[]): string {
    return `${this.host.name(name)}(${args.join(", ")})`;
  }

  private describe(crossing: Crossing): string {
    const { host } = this;
    switch (crossing.kind) {
      case "int":
        return host.name(this.forms.int === "number" ? "numberIntCodec" : "bigintCodec");
      case "list":
        return this.list(crossing.item);
      case "bytes":
        return this.call("bytesCodec", "instance");
      case "handle":
        return classConstant(crossing.held);
      case "set":
      case "nullable":
      case "map":
      case "pair":
        return this.call(`${crossing.kind}Codec`, ...partsOf(crossing).map((part) => this.of(part)));
      case "record": {
        const record = this.call("recordCodec", this.fields(crossing.parts));
        return crossing.held ? `${classConstant(crossing.held)}.orPlain(${record})` : record;
      }
      case "union": {
        const variants = crossing.alternatives.map(({ name, parts }) => `["${name}", ${this.fields(parts)}]`);
        return this.call("unionCodec", `[${variants.join(", ")}]`);
      }
      case "json": {
        const nestings = partsOf(crossing).flatMap(({ nesting }) => nesting ?? []);
        return this.call("jsonCodec", ...nestings.map(String), `"${this.forms.int}"`);
      }
      case "function":
        return this.function(crossing);
      default:
        return host.name(`${crossing.kind}Codec`);
    }
  }

  private list(item: Crossing): string {
    const { int, lists } = this.forms;
    if (item.kind !== "float" && item.kind !== "int") return this.call("listCodec", this.of(item));
    const list = item.kind === "float" ? this.host.name("floatListCodec") : this.call("intListCodec", this.of(item));
    if (lists !== "typed") return list;
    if (item.kind === "int" && int === "number") return this.call("intsAsFloatsCodec", list);
    return this.call("typedListCodec", list, item.kind === "float" ? "Float64Array" : "BigInt64Array");
  }

  private function({ params, result, held }: CrossingOf<"function">): string {
    const callback = `callbacks.codec([${params.map((param) => this.of(param)).join(", ")}], ${this.of(result)})`;
    const entry = this.closures.get(held);
    if (!entry) return callback;
    const wrap =
      entry.protocol === "async" ? "tasks.wrap(...how)" : this.call("wiredFunction", "instance, wire, ...how");
    return this.call("closureCodec", "instance, wire", String(held.index), callback, `(...how) => ${wrap}`);
  }

  private fields(parts: readonly Part[]): string {
    const fields = parts.map(
      ({ name, crossing, isFixed }) => `["${name}", ${this.of(crossing)}${isFixed ? ', "fixed"' : ""}]`,
    );
    return `[${fields.join(", ")}]`;
  }
}

/** Functions of one type share a codec, which is how it knows a closure that comes back. */
function keyOf(crossing: Crossing): Crossing | Held {
  return crossing.kind === "function" ? crossing.held : crossing;
}
