// What goes between two tokens. Line ends matter in Mux, so a comment stays in its gap, and keeps the line ends around
// it: where the author could end a line, so can we.
import { type Doc, hardline, indent, lineSuffix, verbatim } from "./doc.ts";
import type { FormatOptions } from "./options.ts";
import { type Gap, hasLineEnd } from "./pieces.ts";

function lineEnds(blankLines: number): Doc {
  return Array<Doc>(blankLines + 1).fill(hardline);
}

/** The author's blank lines count as one. */
function blankLinesIn(lines: number): number {
  return lines > 1 ? 1 : 0;
}

/** `blankLines` replaces the author's at the first line end, which sets the comments apart from what came before. */
function printComments({ comments }: Gap, blankLines?: number): Doc[] {
  const firstOnOwnLine = comments.findIndex(({ linesBefore }) => linesBefore > 0);
  return comments.map(({ text, linesBefore }, index) => {
    // A remark at the end of a line does not count towards its width.
    if (linesBefore === 0) return text.startsWith("//") ? lineSuffix([" ", text]) : [" ", verbatim(text)];
    const wanted = index === firstOnOwnLine ? blankLines : undefined;
    return [lineEnds(wanted ?? blankLinesIn(linesBefore)), verbatim(text)];
  });
}

function printInline({ comments }: Gap): Doc {
  return comments.map(({ text }) => [verbatim(text), " "]);
}

/** Where the layout may end a line, or where the next line is not to be indented. */
export function breakableGap(gap: Gap, separator: Doc, blankLines?: number): Doc {
  if (gap.comments.length === 0) return separator;
  if (!hasLineEnd(gap)) return [separator, printInline(gap)];
  const isTrailing = gap.comments.every(({ linesBefore }) => linesBefore === 0);
  const blankLinesAfter = (isTrailing ? blankLines : undefined) ?? blankLinesIn(gap.linesAfter);
  return [printComments(gap, blankLines), gap.linesAfter > 0 ? lineEnds(blankLinesAfter) : " "];
}

/** Where only a comment ends a line. The statement then goes on, indented. */
export function fixedGap(options: FormatOptions, gap: Gap, separator: "" | " "): Doc {
  if (gap.comments.length === 0) return separator;
  return indent(options, breakableGap(gap, " ", 0));
}

/** Between statements or members. Without `blankLines`, a blank line of the author's stays. */
export function lineGap(gap: Gap, blankLines?: number): Doc {
  const heading = gap.comments.find(({ linesBefore }) => linesBefore > 0);
  // A comment that the author set apart heads what follows, whatever the options say.
  const wanted = blankLines === 0 && heading !== undefined ? undefined : blankLines;
  return breakableGap(gap, lineEnds(blankLines ?? blankLinesIn(gap.linesAfter)), wanted);
}

/** Before a closing bracket: the comments, which are indented with the items, and then what leads to the bracket. */
export function closingGap(gap: Gap, separator: Doc, isEmpty = false): { comments: Doc; end: Doc } {
  const endsLine = gap.comments.length > 0 && hasLineEnd(gap);
  return { comments: printComments(gap, isEmpty ? 0 : undefined), end: endsLine ? hardline : separator };
}

/** The comments at the top of a file. */
export function leadingGap({ comments: [first, ...rest], linesAfter }: Gap, isAlone: boolean): Doc {
  if (first === undefined) return "";
  const end = isAlone ? "" : linesAfter > 0 ? lineEnds(blankLinesIn(linesAfter)) : " ";
  return [verbatim(first.text), printComments({ comments: rest, linesAfter }), end];
}
