import { expect } from "vitest";
import { toJson } from "../../compiler/diagnostics/diagnostic.ts";
import { applyEdits } from "../../compiler/diagnostics/fix.ts";
import { type Span, textOf } from "../../compiler/diagnostics/source.ts";
import { Ide, type OutlineItem } from "../../compiler/ide/index.ts";

const PATH = "main.mux";

function assert(holds: boolean, what: string) {
  if (!holds) throw new Error(what);
}

function assertInFile({ file, start, end }: Span) {
  assert(0 <= start && start <= end && end <= file.text.length, `the span ${start} to ${end} is in its file`);
}

function assertNested({ span, nameSpan, children }: OutlineItem) {
  assertInFile(span);
  assert(span.start <= nameSpan.start && nameSpan.end <= span.end, "a declaration holds its name");
  children.forEach(assertNested);
}

/** Puts every question at every offset, and requires answers that a client can use. Gives how many had something. */
export function askEverywhere(text: string) {
  const ide = new Ide();
  ide.open(PATH, text);
  const diagnostics = ide.diagnostics(PATH);
  expect(
    diagnostics.filter(({ message }) => message.startsWith("internal error")),
    text,
  ).toEqual([]);
  expect(diagnostics.map(toJson), text).toEqual(ide.programDiagnostics(PATH).map(toJson));
  let answered = 0;
  let offset = -1;
  try {
    for (const { edits } of diagnostics.flatMap(({ fixes = [] }) => fixes)) {
      for (const { span } of edits) assertInFile(span);
      assert(applyEdits(text, edits) !== text, "a fix changes something");
    }
    ide.outline(PATH).forEach(assertNested);
    ide.folds(PATH);
    for (const { span } of ide.inlayHints(PATH)) assertInFile(span);
    ide.highlights(PATH).forEach(({ span }, at, all) => {
      assert(span.start >= (all[at - 1]?.span.end ?? 0), "highlights do not overlap");
    });
    // Within a word, completion and rename ask the same as at its start.
    for (offset = 0; offset <= text.length; offset++) {
      const spans = [ide.hover(PATH, offset)?.span, ide.definition(PATH, offset)];
      spans.push(...ide.references(PATH, offset).map(({ span }) => span));
      if (ide.signatureHelp(PATH, offset)) answered++;
      if (!/\w/.test(text.charAt(offset - 1))) {
        const completions = ide.completions(PATH, offset);
        spans.push(completions?.span);
        answered += Math.sign(completions?.items.length ?? 0);
        const result = ide.rename(PATH, offset, "renamed");
        const edits = "edits" in result ? result.edits : [];
        assert(new Set(edits.map(({ span }) => textOf(span))).size <= 1, "a rename changes one word");
      }
      for (const span of spans) if (span) assertInFile(span);
    }
  } catch (cause) {
    throw new Error(`at offset ${offset} of ${JSON.stringify(text)}`, { cause });
  }
  return answered;
}
