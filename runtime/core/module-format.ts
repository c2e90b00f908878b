import { ModuleError } from "../api.ts";
import { importsOf, Reader, SectionId, sectionsOf } from "./binary.ts";

/** The newest format that this runtime runs. A module states its own in the custom section "mux". */
const FORMAT_VERSION = 1;
const FORMAT_SECTION_NAME = [3, 0x6d, 0x75, 0x78];
const PAGE_BYTES = 65536;
const MAX_PAGES = 65536;

/** Throws unless the bytes are a whole module that was built from Mux, in a format that we know. */
export function checkFormat(bytes: Uint8Array): void {
  const mark = sectionsOf(bytes).find(
    ({ id, content }) => id === SectionId.custom && FORMAT_SECTION_NAME.every((byte, index) => content[index] === byte),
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
  const section = sectionsOf(bytes).find(({ id }) => id === SectionId.memory);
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
  const replacement = [SectionId.memory, content.length, ...content];
  const limited = new Uint8Array(section.start + replacement.length + bytes.length - section.end);
  limited.set(bytes.subarray(0, section.start));
  limited.set(replacement, section.start);
  limited.set(bytes.subarray(section.end), section.start + replacement.length);
  return limited;
}

export function usesNetwork(bytes: Uint8Array): boolean {
  const imports = importsOf(bytes) ?? [];
  return imports.some((name) => /^mux_host_v1\.(?!local_offset|zone_offset|path_|cipher_|sql_)/.test(name));
}

export function startsProcesses(bytes: Uint8Array): boolean {
  return importsOf(bytes)?.includes("mux_host_v1.process_start") ?? false;
}

export function usesDatabases(bytes: Uint8Array): boolean {
  return importsOf(bytes)?.includes("mux_host_v1.sql_open") ?? false;
}

export function callsExterns(bytes: Uint8Array): boolean {
  return importsOf(bytes)?.some((name) => name.startsWith("mux_extern_v1.")) ?? false;
}
