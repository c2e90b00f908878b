// The entry of checker.cjs: what the commands need of the front end, with no back end in it.
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from "diff";
import { type Fixed, type FixedFile, fixPrograms } from "../driver/fix.ts";
import { OverlayProvider } from "../driver/overlay.ts";
import { decodeSource } from "../syntax/decode.ts";
import { disk, type EntryFile } from "./disk.ts";
import { type Report, reportOn } from "./report.ts";

export { testCommentsIn } from "../driver/test-settings.ts";
export { checkEntry } from "./report.ts";

/** Writes nothing. The report is of what is left to mend. */
export function fixEntries(
  entries: readonly EntryFile[],
  color: boolean,
): Omit<Fixed, "analysis"> & { readonly report: Report } {
  const contents = Object.fromEntries(entries.map(({ path, bytes }) => [path, bytes]));
  const { analysis, ...fixed } = fixPrograms(entries, new OverlayProvider(disk, contents));
  return { ...fixed, report: reportOn(analysis, color) };
}

/** In the unified format. */
export function diffOf({ file, before, after }: FixedFile): string {
  const [from, to] = [before, after].map((content) => decodeSource(file, content).saved.text);
  return createTwoFilesPatch(file, file, from, to, undefined, undefined, {
    context: 3,
    headerOptions: FILE_HEADERS_ONLY,
  });
}
