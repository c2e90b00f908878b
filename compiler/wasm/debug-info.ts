// What a debugger and the runtime need to tell where in the source a module is. The host interface describes the sections.
import { encode, type SourceMapSegment } from "@jridgewell/sourcemap-codec";
import type { SourceFile, Span } from "../diagnostics/source.ts";
import type { Linker } from "./link.ts";
import type { Body } from "./module.ts";
import type { Writer } from "./writer.ts";

const BASE64_CHUNK = 3 * 4096;
const NAMES_OF = { functions: 1, globals: 7 };
const ENCODER = new TextEncoder();

export function writeNames(out: Writer, { imports, definitions, globals }: Linker): void {
  const named = {
    functions: [...imports, ...definitions.map(({ fn }) => fn)],
    globals: [...globals.keys()].map(({ region }) => region),
  };
  out.customSection("name", (section) => {
    for (const kind of ["functions", "globals"] as const) {
      section.section(NAMES_OF[kind], (part) =>
        part.vector(distinctNames(named[kind]), (name, index) => {
          part.unsigned(index);
          part.name(name);
        }),
      );
    }
  });
}

/** The text format needs them distinct, and without spaces. */
function distinctNames(things: readonly { readonly name: string }[]): string[] {
  const counts = new Map<string, number>();
  return things.map(({ name }) => {
    const plain = name.replaceAll(" ", "_").replaceAll(",_", ",");
    const count = counts.get(plain) ?? 0;
    counts.set(plain, count + 1);
    return count === 0 ? plain : `${plain}'${count}`;
  });
}

/** The source map goes in as a data URL, so that the module is debuggable wherever its bytes end up. */
export function writeSourceMap(out: Writer, { imports }: Linker, bodies: readonly Body[], codeStart: number): void {
  const { files, mappings } = mapOf(bodies, codeStart);
  const sources = files.map(({ path }) => path);
  // A source map names its files by URL.
  const urls = sources.map((path) => path.split("/").map(encodeURIComponent).join("/"));
  const map = { version: 3, sources: urls, sourcesContent: files.map(({ text }) => text), names: [], mappings };
  const functions = [...imports, ...bodies.map(({ fn }) => fn)].map((fn) => (isUsers(fn.span) ? fn.name : null));
  const json = (value: object): Uint8Array => ENCODER.encode(JSON.stringify(value));
  out.customSection("mux.lines", (section) => section.bytes(json({ sources, functions, mappings })));
  out.customSection("sourceMappingURL", (section) =>
    section.name(`data:application/json;base64,${base64Of(json(map))}`),
  );
}

function isUsers(span: Span | undefined): span is Span {
  return span !== undefined && !span.file.isStdlib;
}

/** A module is one line, whose columns are its bytes. Code without a place belongs to the last one in its function. */
function mapOf(bodies: readonly Body[], codeStart: number): { files: SourceFile[]; mappings: string } {
  const files = new Map<SourceFile, number>();
  const segments: SourceMapSegment[] = [];
  for (const { code, start, positions } of bodies) {
    let current: Span | undefined;
    if ((segments.at(-1)?.length ?? 0) > 1) segments.push([codeStart + start]);
    for (const [index, { span }] of code.ops.entries()) {
      if (!isUsers(span) || (span.file === current?.file && span.start === current.start)) continue;
      const file = files.get(span.file) ?? files.size;
      files.set(span.file, file);
      const { line, column } = span.file.position(span.start);
      segments.push([codeStart + start + positions[index], file, line - 1, column - 1]);
      current = span;
    }
  }
  return { files: [...files.keys()], mappings: encode([segments]) };
}

function base64Of(bytes: Uint8Array): string {
  let text = "";
  for (let start = 0; start < bytes.length; start += BASE64_CHUNK) {
    text += btoa(String.fromCharCode(...bytes.subarray(start, start + BASE64_CHUNK)));
  }
  return text;
}
