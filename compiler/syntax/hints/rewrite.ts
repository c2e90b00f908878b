// Puts small pieces of other languages into Mux, so that a help can show the user's own line mended.
import type { SourceFile } from "../../diagnostics/source.ts";

/** Hints match patterns against no more text than this, which bounds their time on a line of any length. */
export const MAX_CONTEXT_LENGTH = 160;

/** The rest of the line, without a comment. */
export function lineFrom(source: SourceFile, offset: number): string {
  const [line] = source.text.slice(offset, offset + MAX_CONTEXT_LENGTH).split("\n");
  return line.replace(/(?:^|\s)(?:\/\/|#\s).*/, "").trimEnd();
}

const TYPE_NAMES: readonly (readonly [RegExp, string])[] = [
  [/&(?:mut )?str\b|\b(?:str|String)\b/g, "string"],
  [/\b(?:[iu](?:8|16|32|64|128|size)|u?int(?:8|16|32|64)|number|long|bigint)\b/g, "int"],
  [/\b(?:f32|f64|float32|float64|double)\b/g, "float"],
  [/\bboolean\b/g, "bool"],
  [/\b(?:Vec|List|Array)\b/g, "list"],
  [/\b(?:HashMap|Map|Dict|dict|Record)\b/g, "map"],
  [/\b(?:HashSet|Set)\b/g, "set"],
  [/\b(?:Option|Optional)\b/g, "optional"],
  [/\bResult\b/g, "result"],
  [/\bNone\b|\(\)/g, "void"],
  [/&mut /g, "&"],
  [/(\w+)\[\]/g, "list<$1>"],
  [/\[\](\w+)/g, "list<$1>"],
  [/\bmap\[(\w+)\](\w+)/g, "map<$1, $2>"],
  [/\[/g, "<"],
  [/\]/g, ">"],
];

/** A type with arguments two levels deep at most, in any of the usual spellings. */
const FOREIGN_TYPE = /^\s*((?:&(?:mut )?|\[\])?[\w.]+(?:[<[][\w\s,&]*(?:[<[][\w\s,&]*[>\]])?[>\]]\w*)?|\(\))/;

/** The Mux spelling of the type that `text` starts with. */
export function typeFor(text: string): string {
  const type = FOREIGN_TYPE.exec(text)?.[1] ?? "int";
  return TYPE_NAMES.reduce((result, [pattern, name]) => result.replace(pattern, name), type);
}

/** For `x = 1`, `x: i32 = 1` or `x int`, in quotes. */
export function declarationFor(text: string, keyword = ""): string {
  const [, name = "count", type, value] = /^\s*(\w+)\s*:?\s*([^=;\s][^=;]*)?(=)?/.exec(text) ?? [];
  return `'${keyword}${type === undefined ? "auto" : typeFor(type)} ${name}${value || type === undefined ? " = …" : ""}'`;
}
