import { ModuleError } from "../api.ts";

/** The newest format that this runtime runs. A module states its own in the custom section "mux". */
const FORMAT_VERSION = 1;
const HEADER = [0x00, 0x61, 0x73, 0x6d, 0x01, 0x00, 0x00, 0x00];
const FORMAT_SECTION_NAME = [3, 0x6d, 0x75, 0x78];
const CUSTOM_SECTION = 0;
const MEMORY_SECTION = 5;
const PAGE_BYTES = 65536;
const MAX_PAGES = 65536;

interface Section {
  readonly id: number;
  readonly start: number;
  readonly end: number;
  readonly content: Uint8Array;
}

class Reader {
  constructor(
    private readonly bytes: Uint8Array,
    public offset: number = 0,
  ) {}

  take(length: number): Uint8Array {
    if (this.offset + length > this.bytes.length) throw cutShort();
    this.offset += length;
    return this.bytes.subarray(this.offset - length, this.offset);
  }

  unsigned(): number {
    let value = 0;
    for (let scale = 1; scale < 2 ** 35; scale *= 128) {
      const [byte] = this.take(1);
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return value;
    }
    throw new ModuleError("the module is damaged: a size in it is out of range");
  }
}

function cutShort(): ModuleError {
  return new ModuleError("the module is cut short; copy or build it again");
}

function sectionsOf(bytes: Uint8Array): Section[] {
  if (bytes.length === 0) throw new ModuleError("the module is empty");
  if (HEADER.some((byte, index) => index < bytes.length && bytes[index] !== byte)) {
    throw new ModuleError("this is not a WebAssembly module");
  }
  const reader = new Reader(bytes);
  reader.take(HEADER.length);
  const sections: Section[] = [];
  while (reader.offset < bytes.length) {
    const start = reader.offset;
    const [id] = reader.take(1);
    const content = reader.take(reader.unsigned());
    sections.push({ id, start, end: reader.offset, content });
  }
  return sections;
}

/** Throws unless the bytes are a whole module that was built from Mux, in a format that we know. */
export function checkFormat(bytes: Uint8Array): void {
  const mark = sectionsOf(bytes).find(
    ({ id, content }) => id === CUSTOM_SECTION && FORMAT_SECTION_NAME.every((byte, index) => content[index] === byte),
  );
  const version = mark?.content[FORMAT_SECTION_NAME.length];
  if (version === undefined) {
    throw new ModuleError('the module has no "mux" section: muxc did not build it, or it was stripped or cut short');
  }
  if (version > FORMAT_VERSION) {
    throw new ModuleError(
      `the module has format ${version}, which is newer than this runtime's ${FORMAT_VERSION}; upgrade mux-wasm`,
    );
  }
}

/** LEB128, padded to three bytes, which hold any count of pages. */
function encodePages(pages: number): number[] {
  return [(pages & 0x7f) | 0x80, ((pages >> 7) & 0x7f) | 0x80, pages >> 14];
}

/** A copy of the module whose memory cannot grow past `maxBytes`, so that the engine itself keeps the limit. */
export function limitMemory(bytes: Uint8Array, maxBytes: number): Uint8Array {
  const section = sectionsOf(bytes).find(({ id }) => id === MEMORY_SECTION);
  if (!section) return bytes;
  const reader = new Reader(section.content);
  const [, hasMaximum] = reader.take(2);
  const initial = reader.unsigned();
  const maximum = Math.min(hasMaximum ? reader.unsigned() : MAX_PAGES, Math.floor(maxBytes / PAGE_BYTES));
  if (maximum < initial) {
    throw new ModuleError(
      `the program needs ${initial * PAGE_BYTES} bytes of memory to start, but may use ${maxBytes}`,
    );
  }
  const content = [1, 1, ...encodePages(initial), ...encodePages(maximum)];
  const replacement = [MEMORY_SECTION, content.length, ...content];
  const limited = new Uint8Array(section.start + replacement.length + bytes.length - section.end);
  limited.set(bytes.subarray(0, section.start));
  limited.set(replacement, section.start);
  limited.set(bytes.subarray(section.end), section.start + replacement.length);
  return limited;
}
