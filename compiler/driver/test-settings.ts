// The comment above a test that gives its time limit and its tags: `// mux:test timeout=5 tags=slow,net`.
import { locationOf, type SourceLocation, type Span, startsLine, textOf } from "../diagnostics/source.ts";
import type { SourceContent } from "../modules/provider.ts";
import { parseContent } from "../syntax/parse.ts";

const MARK = /^\/\/\s*mux:test(?![\w-])/;
/** A timer holds no more than 24 days. */
const MAX_SECONDS = 2_000_000;

export interface TestSettings {
  readonly timeoutMs?: number;
  readonly tags?: readonly string[];
}

export interface TestComment {
  readonly place: SourceLocation;
  /** The title of the test below it, if there is one. */
  readonly test?: SourceLocation;
  readonly settings: TestSettings;
  readonly fault?: string;
}

/** None for a file that does not parse, since its build says why. */
export function testCommentsIn(path: string, content: SourceContent): TestComment[] {
  const { comments, statements, diagnostics } = parseContent(path, content);
  if (diagnostics.length > 0) return [];
  const titleBelow = titlesBelow(
    comments,
    statements.flatMap((each) => (each.kind === "test" ? [[each.span.start, each.titleSpan] as const] : [])),
  );
  const seen = new Set<Span>();
  return comments
    .filter((comment) => MARK.test(textOf(comment)))
    .map((comment): TestComment => {
      const title = titleBelow.get(comment);
      const place = locationOf(comment);
      if (title === undefined) return { place, settings: {} };
      const read = seen.has(title) ? "a test may have only one" : readSettings(textOf(comment).replace(MARK, ""));
      seen.add(title);
      const test = locationOf(title);
      return typeof read === "string" ? { place, test, settings: {}, fault: read } : { place, test, settings: read };
    });
}

/** For each comment of the run of lines that ends just above a test. */
function titlesBelow(comments: readonly Span[], tests: readonly (readonly [number, Span])[]): Map<Span, Span> {
  const byStart = new Map(tests);
  const titles = new Map<Span, Span>();
  const lineEnd = /[ \t]*\n[ \t]*/y;
  for (const comment of comments.toReversed()) {
    lineEnd.lastIndex = comment.end;
    const title = lineEnd.test(comment.file.text) && startsLine(comment) ? byStart.get(lineEnd.lastIndex) : undefined;
    if (title === undefined) continue;
    titles.set(comment, title);
    byStart.set(comment.start, title);
  }
  return titles;
}

/** Or what is wrong with them. */
function readSettings(text: string): TestSettings | string {
  const settings: { timeoutMs?: number; tags?: string[] } = {};
  for (const word of text.match(/\S+/g) ?? []) {
    const [, key, value] = /^(timeout|tags)=(.*)/.exec(word) ?? [];
    if (key === undefined) return `'${word}' is no setting; write them as in 'timeout=5 tags=slow,net'`;
    if ((key === "tags" ? settings.tags : settings.timeoutMs) !== undefined) return `'${key}' is given twice`;
    if (key === "tags") {
      if (!/^[\w-]+(?:,[\w-]+)*$/.test(value)) {
        return "tags are made of letters, digits, '_' and '-', with only a comma between two";
      }
      settings.tags = value.split(",");
    } else {
      const seconds = /^\d+$/.test(value) ? Number(value) : 0;
      if (seconds < 1 || seconds > MAX_SECONDS)
        return `'timeout' is a whole number of seconds, from 1 to ${MAX_SECONDS}`;
      settings.timeoutMs = seconds * 1000;
    }
  }
  return settings;
}
