// Makes a failing program smaller for as long as it still fails: first by whole lines and blocks, then by expressions.
import type { Expression } from "../../compiler/check/tree.ts";
import { formatType } from "../../compiler/check/types.ts";
import { checked } from "./compare.ts";

/** Replaces the text from `start` up to `end`. */
interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

const SIMPLEST: Readonly<Record<string, string>> = { int: "1", bool: "true", string: '"a"', float: "1.0" };

/** Removing each line with any block that it opens, and replacing each block by what is in it. */
function lineEdits(source: string): Edit[] {
  const edits: Edit[] = [];
  const open: { start: number; inside: number }[] = [];
  for (const { 0: line, index } of source.matchAll(/.*\n/g)) {
    const end = index + line.length;
    const closed = line.trimStart().startsWith("}") ? open.pop() : undefined;
    const start = closed?.start ?? index;
    if (line.endsWith("{\n")) open.push({ start, inside: end });
    else edits.push({ start, end, text: "" });
    if (closed && line.trim() === "}") edits.push({ start, end, text: source.slice(closed.inside, index) });
  }
  return edits;
}

function expressionsIn(node: unknown, found: Expression[] = []): Expression[] {
  if (typeof node !== "object" || node === null) return found;
  if ("span" in node && "type" in node && !("name" in node && "storage" in node)) found.push(node as Expression);
  if ("kind" in node && node.kind === "lambda")
    return expressionsIn((node as Expression & { kind: "lambda" }).code.body(), found);
  const leadsAway = ["span", "type", "typeArgs", "variable", "variant", "method", "decision"];
  for (const [key, part] of Object.entries(node)) {
    if (!leadsAway.includes(key) && typeof part?.body !== "function") expressionsIn(part, found);
  }
  return found;
}

/** Replacing each expression by a constant, or by a part of it that has its type. */
function expressionEdits(source: string): Edit[] {
  const { modules, classes } = checked(source);
  const code = [
    modules[0].topLevel,
    ...modules[0].functions,
    ...classes.flatMap(({ methods }) => [...methods.values()]),
  ];
  return expressionsIn(code.map((each) => each.body())).flatMap((node) => {
    const { start, end } = node.span;
    const type = formatType(node.type);
    const parts = expressionsIn(node).filter((part) => part !== node && formatType(part.type) === type);
    const texts = [SIMPLEST[type], ...parts.slice(0, 3).map(({ span }) => source.slice(span.start, span.end))];
    return texts.flatMap((text) => (text && text.length < end - start ? [{ start, end, text }] : []));
  });
}

export async function shrink(original: string, stillFails: (source: string) => Promise<boolean>): Promise<string> {
  let source = original;
  const refused = new Set<string>();
  for (let length = Number.POSITIVE_INFINITY; source.length < length; ) {
    length = source.length;
    for (const findEdits of [lineEdits, lineEdits, expressionEdits]) {
      // From the end, so that a use goes before its declaration; and a whole before its parts.
      const edits = findEdits(source).sort((a, b) => b.end - a.end || a.start - b.start);
      let untouched = source.length;
      for (const { start, end, text } of edits) {
        if (end > untouched) continue;
        const candidate = source.slice(0, start) + text + source.slice(end);
        if (!refused.has(candidate) && (await stillFails(candidate))) {
          source = candidate;
          untouched = start;
        } else refused.add(candidate);
      }
    }
  }
  return source;
}
