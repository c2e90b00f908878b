import { expect, test } from "vitest";
import { renderDiagnostics } from "../../compiler/diagnostics/render.ts";
import { mutator, ROUNDS } from "./mutations.ts";
import { parseText, sketch } from "./support.ts";

/** What is wrong with the parser's answer, if anything. */
function fault(text: string) {
  const { statements, diagnostics, damaged, source } = parseText(text);
  const isMarked = damaged || /\(error[ )]|[ (]damaged[ )]/.test(sketch(statements));
  if (isMarked && diagnostics.length === 0) return "text was skipped without an error";
  if (diagnostics.some(({ span }) => !(span.start >= 0 && span.start <= span.end && span.end <= source.text.length))) {
    return "a span is outside the file";
  }
  const rendered = renderDiagnostics(diagnostics, { color: false });
  return /undefined|NaN|\[object/.test(rendered) && !/undefined|NaN|\[object/.test(text) ? rendered : undefined;
}

test("mutated programs give a tree, and an error for whatever was skipped", () => {
  const { mutant } = mutator();
  for (let round = 0; round < ROUNDS; round++) {
    const text = mutant();
    expect(fault(text), text).toBeUndefined();
  }
}, 600_000);
