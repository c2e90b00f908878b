import { ModuleError } from "../api.ts";

const HEADER = [0x00, 0x61, 0x73, 0x6d, 0x01, 0x00, 0x00, 0x00];
export const BASE64_DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

export const SectionId = { custom: 0, imports: 2, functions: 3, memory: 5, elements: 9, code: 10 } as const;

export interface Section {
  readonly id: number;
  readonly start: number;
  readonly end: number;
  readonly content: Uint8Array;
}

export class Reader {
  constructor(
    private readonly bytes: Uint8Array,
    public offset: number = 0,
  ) {}

  get isAtEnd(): boolean {
    return this.offset >= this.bytes.length;
  }

  byte(): number {
    if (this.isAtEnd) throw cutShort();
    return this.bytes[this.offset++];
  }

  /** Passes over LEB128 numbers of any size or sign. */
  skipNumbers(count: number): void {
    for (let left = count; left > 0; ) {
      if (this.byte() < 0x80) left--;
    }
  }

  take(length: number): Uint8Array {
    if (this.offset + length > this.bytes.length) throw cutShort();
    this.offset += length;
    return this.bytes.subarray(this.offset - length, this.offset);
  }

  unsigned(): number {
    let value = 0;
    for (let scale = 1; scale < 2 ** 35; scale *= 128) {
      const byte = this.byte();
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return value;
    }
    throw new ModuleError("the module is damaged: a size in it is out of range");
  }
}

function cutShort(): ModuleError {
  return new ModuleError("the module is cut short; copy or build it again");
}

export function sectionsOf(bytes: Uint8Array): Section[] {
  if (bytes.length === 0) throw new ModuleError("the module is empty");
  if (HEADER.some((byte, index) => index < bytes.length && bytes[index] !== byte)) {
    throw new ModuleError("this is not a WebAssembly module");
  }
  const reader = new Reader(bytes);
  reader.take(HEADER.length);
  const sections: Section[] = [];
  while (!reader.isAtEnd) {
    const start = reader.offset;
    const id = reader.byte();
    const content = reader.take(reader.unsigned());
    sections.push({ id, start, end: reader.offset, content });
  }
  return sections;
}

/** For a section that is a list. One that is absent reads as an empty list. */
export function readerOf(bytes: Uint8Array, id: number): Reader {
  return new Reader(sectionsOf(bytes).find((section) => section.id === id)?.content ?? Uint8Array.of(0));
}

/** Each as "module.name". Undefined if anything but functions is imported, as nothing built from Mux does. */
export function importsOf(bytes: Uint8Array): string[] | undefined {
  const reader = readerOf(bytes, SectionId.imports);
  const name = (): string => new TextDecoder().decode(reader.take(reader.unsigned()));
  const imports: string[] = [];
  for (let count = reader.unsigned(); count > 0; count--) {
    imports.push(`${name()}.${name()}`);
    if (reader.byte() !== 0) return undefined;
    reader.skipNumbers(1);
  }
  return imports;
}

/** The text of a compiled module's custom section, if it has one of that name. */
export function customText(module: WebAssembly.Module, name: string): string | undefined {
  const [section] = WebAssembly.Module.customSections(module, name);
  return section && new TextDecoder().decode(section);
}
