import path from "node:path";
import { type Section, SectionId, sectionsOf } from "../../runtime/core/binary.ts";
import { sized, withCustomSection } from "../wasm/sections.ts";

/** Moves the source map out of a module, to a file beside the module's own. */
export function detachSourceMap(wasm: Uint8Array, target: string): { wasm: Uint8Array; map: Uint8Array } {
  const { section, content } = customSection(wasm, "sourceMappingURL");
  const url = content.toString("latin1");
  const map = JSON.parse(Buffer.from(url.slice(url.lastIndexOf(",") + 1), "base64").toString());
  const paths: string[] = JSON.parse(customSection(wasm, "mux.lines").content.toString()).sources;
  // They are URLs, relative to the map's own.
  const sources = paths.map((source) =>
    path.relative(path.dirname(target), source).split(path.sep).map(encodeURIComponent).join("/"),
  );
  const bare = Buffer.concat([wasm.subarray(0, section.start), wasm.subarray(section.end)]);
  const link = sized(Buffer.from(encodeURIComponent(`${path.basename(target)}.map`)));
  return {
    wasm: withCustomSection(bare, "sourceMappingURL", link),
    map: Buffer.from(JSON.stringify({ ...map, sources, x_generator: "muxc" })),
  };
}

function customSection(wasm: Uint8Array, name: string): { section: Section; content: Buffer } {
  const heading = Buffer.from(sized(Buffer.from(name)));
  const section = sectionsOf(wasm).findLast(
    ({ id, content }) => id === SectionId.custom && heading.equals(content.subarray(0, heading.length)),
  );
  if (!section) throw new Error(`the module has no ${name} section`);
  return { section, content: Buffer.from(section.content.subarray(heading.length)) };
}
