import { formatType } from "../check/types.ts";
import { type Crossing, type Part, partsOf } from "../lower/interop/crossing.ts";
import type { HostCode } from "./host-code.ts";

export type IntForm = "bigint" | "number";

/** Generates the expressions that make the host's codec for each type. A class or an enum gets a constant. */
export class Codecs {
  private readonly names = new Map<Crossing, string>();
  /** Each after those that it is made of. */
  private readonly plain: string[] = [];
  /** These look at their parts only when first used, which is what lets codecs form cycles. */
  private readonly recursive: Crossing[] = [];

  constructor(
    private readonly host: HostCode,
    private readonly int: IntForm,
  ) {}

  of(crossing: Crossing): string {
    if (!("parts" in crossing || "alternatives" in crossing)) return this.describe(crossing);
    const known = this.names.get(crossing);
    if (known) return known;
    const name = `type${this.names.size}`;
    this.names.set(crossing, name);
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
    return `const ${this.names.get(crossing)} = ${codec}; // ${formatType(crossing.type)}`;
  }

  private call(name: string, ...args: string[]): string {
    return `${this.host.name(name)}(${args.join(", ")})`;
  }

  private describe(crossing: Crossing): string {
    const { host } = this;
    switch (crossing.kind) {
      case "int":
        return host.name(this.int === "number" ? "numberIntCodec" : "bigintCodec");
      case "list":
        if (crossing.item.kind === "float") return host.name("floatListCodec");
        return this.call(crossing.item.kind === "int" ? "intListCodec" : "listCodec", this.of(crossing.item));
      case "set":
      case "nullable":
      case "map":
      case "pair":
        return this.call(`${crossing.kind}Codec`, ...partsOf(crossing).map((part) => this.of(part)));
      case "record":
        return this.call("recordCodec", this.fields(crossing.parts));
      case "union": {
        const variants = crossing.alternatives.map(({ name, parts }) => `["${name}", ${this.fields(parts)}]`);
        return this.call("unionCodec", `[${variants.join(", ")}]`);
      }
      case "json": {
        const nestings = partsOf(crossing).flatMap(({ nesting }) => nesting ?? []);
        return this.call("jsonCodec", ...nestings.map(String), `"${this.int}"`);
      }
      case "function":
        return `callbacks.codec([${crossing.params.map((param) => this.of(param)).join(", ")}], ${this.of(crossing.result)})`;
      default:
        return host.name(`${crossing.kind}Codec`);
    }
  }

  private fields(parts: readonly Part[]): string {
    const fields = parts.map(
      ({ name, crossing, isFixed }) => `["${name}", ${this.of(crossing)}${isFixed ? ', "fixed"' : ""}]`,
    );
    return `[${fields.join(", ")}]`;
  }
}
