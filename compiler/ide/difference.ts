import type { Edit } from "../diagnostics/fix.ts";
import type { SourceFile } from "../diagnostics/source.ts";

/** One edit that gives a file another text, and spares the lines that the two start and end with. None if they agree. */
export function difference(file: SourceFile, wanted: string): Edit[] {
  if (file.text === wanted) return [];
  const [before, after] = [file.text, wanted].map((text) => text.split(/(?<=\n)/));
  const shared = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shared && before[head] === after[head]) head++;
  while (head + tail < shared && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const start = before.slice(0, head).join("").length;
  const end = before.slice(0, before.length - tail).join("").length;
  return [{ span: { file, start, end }, text: after.slice(head, after.length - tail).join("") }];
}
