// The IDE layer's answers, as plain data that can be posted.
import type { Span } from "../../../compiler/diagnostics/source.ts";
import { type Completion, type Hover, Ide } from "../../../compiler/ide/index.ts";
import type { SourceFile } from "../projects/project.ts";

interface Range {
  readonly from: number;
  readonly to: number;
}

export interface Suggestion extends Omit<Completion, "also"> {
  readonly also?: Range & { readonly insert: string };
}

export interface Suggestions {
  readonly from: number;
  readonly items: readonly Suggestion[];
}

export type Hint = Range & Omit<Hover, "span">;

const ide = new Ide();
let opened: readonly SourceFile[] = [];

function open(files: readonly SourceFile[]): Ide {
  for (const { name } of opened) if (!files.some((file) => file.name === name)) ide.close(name);
  for (const { name, text } of files) ide.open(name, text);
  opened = files;
  return ide;
}

const rangeOf = ({ start, end }: Span): Range => ({ from: start, to: end });

export function suggest(files: readonly SourceFile[], path: string, offset: number): Suggestions | undefined {
  const found = open(files).completions(path, offset);
  const plain = ({ also, ...item }: Completion): Suggestion => ({
    ...item,
    also: also && { ...rangeOf(also.span), insert: also.text },
  });
  return found && { from: found.span.start, items: found.items.map(plain) };
}

export function hint(files: readonly SourceFile[], path: string, offset: number): Hint | undefined {
  const found = open(files).hover(path, offset);
  return found && { ...rangeOf(found.span), declaration: found.declaration, documentation: found.documentation };
}
