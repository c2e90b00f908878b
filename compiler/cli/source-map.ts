import path from "node:path";
import { sectionsOf } from "../../runtime/core/binary.ts";
import { sized, withCustomSection } from "../wasm/sections.ts";

/** Moves the source map out of a module, to a file beside the module's own. */
export function detachSourceMap(wasm: Uint8Array, target: string): { wasm: Uint8Array; map: Uint8Array } {
  const sections = sectionsOf(wasm);
  const section = sections.findLast(
    ({ content }) => Buffer.from(content.subarray(1, 17)).toString() === "sourceMappingURL",
  );
  if (!section) throw new Error("the module has no source map");
  const url = Buffer.from(section.content).toString("latin1");
  const map = JSON.parse(Buffer.from(url.slice(url.lastIndexOf(",") + 1), "base64").toString());
  const sources = map.sources.map((source: string) =>
    path.relative(path.dirname(target), source).replaceAll(path.sep, "/"),
  );
  const bare = Buffer.concat([wasm.subarray(0, section.start), wasm.subarray(section.end)]);
  const link = sized(Buffer.from(encodeURIComponent(`${path.basename(target)}.map`)));
  return {
    wasm: withCustomSection(bare, "sourceMappingURL", link),
    map: Buffer.from(JSON.stringify({ ...map, sources })),
  };
}
