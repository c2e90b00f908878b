// Writes the standard sections of a module.
import type { IrModule } from "../ir/ir.ts";
import type { Scalar } from "../ir/memory.ts";
import { constant } from "./code.ts";
import { encodeBody, encodeConstant } from "./encode.ts";
import { TYPE_CODES } from "./encodings.ts";
import type { Image } from "./image.ts";
import type { Definition, Linker } from "./link.ts";
import { functionType } from "./results.ts";
import { Writer } from "./writer.ts";

const PREAMBLE = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const SECTION = {
  type: 1,
  import: 2,
  function: 3,
  table: 4,
  memory: 5,
  global: 6,
  export: 7,
  element: 9,
  code: 10,
  data: 11,
};
const KIND = { function: 0, memory: 2, global: 3 };
const FUNCTION_TYPE = 0x60;
const FUNCTION_REFERENCE = 0x70;
const LIMITS = { least: 0, leastAndMost: 1 };
const MUTABLE = 1;
/** The kind of a segment that fills part of the first table or memory as the module starts. */
const ACTIVE = 0;

export interface Body extends Definition {
  readonly index: number;
  /** Where it starts in the content of the code section. */
  readonly start: number;
  /** Of each op, from the start. */
  readonly positions: readonly number[];
}

export class ModuleWriter {
  readonly out = new Writer();
  readonly bodies: Body[] = [];
  private readonly code = new Writer();

  /** The code is encoded first, since that finds which types and globals there are. */
  constructor(
    private readonly ir: IrModule,
    private readonly image: Image,
    private readonly linker: Linker,
  ) {
    const body = new Writer();
    this.code.vector(linker.definitions, (definition) => {
      body.length = 0;
      const positions = encodeBody(body, definition.code, linker);
      this.code.sized(body.written);
      const start = this.code.length - body.length;
      this.bodies.push({ ...definition, index: linker.ofFunction(definition.fn), start, positions });
    });
  }

  /** All that comes before the code. */
  writeDeclarations(): void {
    const { linker, image } = this;
    const imported = linker.imports.map((fn) => linker.ofType(functionType(fn.params, fn.exit.values)));
    const defined = linker.definitions.map(({ code }) => linker.ofType(code.type));
    const tables = linker.hasTable ? [[...image.table.keys()]] : [];
    this.out.bytes(PREAMBLE);
    this.section("type", linker.types, (out, { params, results }) => {
      out.byte(FUNCTION_TYPE);
      for (const types of [params, results]) out.sized(types.map((type: Scalar) => TYPE_CODES[type]));
    });
    this.section("import", linker.imports, (out, { host }, index) => {
      out.name(host?.module ?? "");
      out.name(host?.name ?? "");
      out.byte(KIND.function);
      out.unsigned(imported[index]);
    });
    this.section("function", defined, (out, type) => out.unsigned(type));
    this.section("table", tables, (out, members) => {
      for (const number of [FUNCTION_REFERENCE, LIMITS.leastAndMost]) out.byte(number);
      for (const size of [members.length + 1, members.length + 1]) out.unsigned(size);
    });
    this.section("memory", [image.pages], (out, pages) => {
      out.byte(LIMITS.least);
      out.unsigned(pages);
    });
    this.section("global", [...linker.globals.keys()], (out, { type, region: { initial } }) => {
      out.bytes([TYPE_CODES[type], MUTABLE]);
      encodeConstant(out, constant(type, initial ? image.numberOf(initial) : 0));
    });
    this.writeExports();
    this.section("element", tables, (out, members) => {
      out.byte(ACTIVE);
      encodeConstant(out, constant("i32", 1));
      out.vector(members, (member) => out.unsigned(linker.ofFunction(member)));
    });
  }

  /** Gives the position of the code section's content. */
  writeCodeAndData(): number {
    this.out.byte(SECTION.code);
    this.out.sized(this.code.written);
    const start = this.out.length - this.code.length;
    this.section("data", this.image.segments(), (out, { address, bytes }) => {
      out.byte(ACTIVE);
      encodeConstant(out, constant("i32", address));
      out.sized(bytes);
    });
    return start;
  }

  private writeExports(): void {
    const { linker } = this;
    const exports = [
      { name: "memory", kind: KIND.memory, index: 0 },
      ...[...linker.globals].flatMap(([{ region, isExported }, index]) =>
        isExported ? [{ name: region.name, kind: KIND.global, index }] : [],
      ),
      ...[...this.ir.exports].map(([name, fn]) => ({ name, kind: KIND.function, index: linker.ofFunction(fn) })),
    ];
    this.section("export", exports, (out, { name, kind, index }) => {
      out.name(name);
      out.byte(kind);
      out.unsigned(index);
    });
  }

  private section<Item>(
    name: keyof typeof SECTION,
    items: readonly Item[],
    write: (out: Writer, item: Item, index: number) => void,
  ): void {
    if (items.length === 0) return;
    this.out.section(SECTION[name], (out) => out.vector(items, (item, index) => write(out, item, index)));
  }
}
