// The formatter: source text in, source text out. It needs valid syntax only.
import { limitCodes } from "../diagnostics/codes.ts";
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import { SourceFile } from "../diagnostics/source.ts";
import type { ParsedFile } from "../syntax/ast.ts";
import { decodeSource, encodeSource } from "../syntax/decode.ts";
import { type LosslessTree, losslessTree } from "../syntax/lossless/tree.ts";
import { parse, parseContent } from "../syntax/parse.ts";
import { render } from "./doc.ts";
import { NodePrinter } from "./nodes.ts";
import { type FormatOptions, withDefaults } from "./options.ts";
import { skeletonOf } from "./skeleton.ts";

export interface FormatRequest extends Partial<FormatOptions> {
  /** Names the file in diagnostics. */
  readonly path?: string;
  /** Allows attributes and `extend`. A syntax error in such a file throws. */
  readonly isStdlib?: boolean;
}

export interface Formatted<Content> {
  /** In the encoding that it came in, with its byte-order mark. Absent if there is an error. */
  readonly output?: Content;
  readonly diagnostics: readonly Diagnostic[];
}

/**
 * Braces that one round opens out are the author's choice to the next, which may then lay out what is around them
 * differently. So the rounds go on until one changes nothing, which is nearly always the second.
 */
const MAX_ROUNDS = 8;

export function format(content: string, request?: FormatRequest): Formatted<string>;
export function format(content: Uint8Array, request?: FormatRequest): Formatted<Uint8Array>;
export function format(content: string | Uint8Array, request: FormatRequest = {}): Formatted<string | Uint8Array> {
  const { path = "main.mux", isStdlib = false, ...chosen } = request;
  const options = withDefaults(chosen);
  if (!options.enabled) return { output: content, diagnostics: [] };
  const read = isStdlib ? parseStdlib : parseContent;
  const file = read(path, content);
  const { saved, diagnostics } = file;
  if (saved.encoding === undefined || hasErrors(file)) return { diagnostics };

  const mark = saved.text.startsWith("\uFEFF") ? "\uFEFF" : "";
  let tree = losslessTree(file);
  let skeleton: string | undefined;
  let text = saved.text;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const next = mark + print(tree, options);
    if (next === text) break;
    text = next;
    skeleton ??= skeletonOf(tree);
    const again = read(path, text);
    tree = losslessTree(again);
    if (hasErrors(again) || skeletonOf(tree) !== skeleton) return { diagnostics: [refusal(file, again)] };
  }
  return { output: encodeSource(text, saved.encoding), diagnostics: [] };
}

function print(tree: LosslessTree, options: FormatOptions): string {
  return render(new NodePrinter(options).element(tree), options);
}

function hasErrors({ diagnostics }: ParsedFile): boolean {
  return diagnostics.some(({ severity }) => severity === "error");
}

function parseStdlib(path: string, content: string | Uint8Array): ParsedFile {
  const { source, saved, refusal } = decodeSource(path, content);
  return refusal ? parseContent(path, content) : parse(new SourceFile(path, source.text, true), saved);
}

/** The output is read back before anyone gets it, so a fault here costs the user nothing. */
function refusal({ source }: ParsedFile, output: ParsedFile): Diagnostic {
  const span = { file: source, start: 0, end: 0 };
  if (output.diagnostics.some(({ code }) => code === limitCodes.sourceTooLarge)) {
    const message = "this file would be too large once it is formatted";
    return { severity: "error", code: limitCodes.sourceTooLarge, span, message, help: "split it into modules" };
  }
  const message = "internal error: formatting would change the meaning of this file, so it is left alone";
  const help = "this is a fault in the formatter; please report it, with the file";
  return { severity: "error", code: limitCodes.internalError, span, message, help };
}
