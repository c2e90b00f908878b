// A check for an editor, which asks about one file and cannot wait for the whole program.
//
// Invariant: the file's diagnostics and names are those that the whole check would give, in the same edition, were the
// other files sound.
//
// Why it holds: the body of a function tells its callers only two things, whether a method changes its receiver and
// which bounds a generic implies. So in other files only the methods and generics that checked code can call are checked.
import type { SourceFile, Span } from "../diagnostics/source.ts";
import { cached } from "../support/memo.ts";
import type { Statement } from "../syntax/ast.ts";
import { CURSOR, type CursorContext, type Expectation } from "./cursor.ts";
import { Routine } from "./declarations/routine.ts";
import type { Generic } from "./findings.ts";
import type { Checker, Site } from "./site.ts";
import { BOUND_METHODS } from "./typing/members.ts";

export interface Focus {
  readonly path: string;
  /** Whether the file has `CURSOR` in it. Then only the function around that is checked, and only to find its context. */
  readonly hasCursor?: boolean;
}

const WITHOUT_DECLARATIONS: readonly Statement["kind"][] = ["assign", "step", "expression", "block", "while", "for"];

export class Focused {
  context: CursorContext | undefined;
  /** By name, since a call through an interface may reach any method of its name. */
  private readonly postponed = new Map<string, Map<Routine, () => unknown>>();
  /** Every method of these names is needed: an interface's was called, or the language calls it unasked. */
  private readonly dispatched = new Set(Object.values(BOUND_METHODS));
  private namesRead = 0;

  constructor(readonly focus: Focus) {}

  /** Whether to check a function, which has this span, in its turn. If not, it is checked only if it is needed. */
  admits(routine: Routine, span: Span, check: () => unknown): boolean {
    if (this.focus.hasCursor) return this.hasCursorIn(span);
    if (span.file.path === this.focus.path || this.dispatched.has(routine.name)) return true;
    if (routine.self || routine.typeParameters.length > 0)
      cached(this.postponed, routine.name, () => new Map()).set(routine, check);
    return false;
  }

  /** The postponed checks that have come to be needed since the last call. */
  takeNeeded({ findings }: Checker): (() => unknown)[] {
    const needed: (() => unknown)[] = [];
    for (const { symbol, span } of findings.names.slice(this.namesRead)) {
      if (!(symbol instanceof Routine) || symbol.span === span) continue;
      const namesakes = this.postponed.get(symbol.name);
      const isAbstract = symbol.inheritedTypeParameters[0]?.name === "Self";
      if (isAbstract) this.dispatched.add(symbol.name);
      for (const routine of isAbstract ? [...(namesakes?.keys() ?? [])] : [symbol]) {
        const check = namesakes?.get(routine);
        if (check) needed.push(check);
        namesakes?.delete(routine);
      }
    }
    this.namesRead = findings.names.length;
    return needed;
  }

  /** For a statement without the cursor: whether it declares nothing, and so can at most settle an open type. */
  maySkip({ kind }: Statement): boolean {
    return this.focus.hasCursor === true && WITHOUT_DECLARATIONS.includes(kind);
  }

  /** A type of another file that is not generic can neither imply a bound nor contain one of this file's. */
  isBeside({ path }: SourceFile, { typeParameters }: Generic): boolean {
    return path !== this.focus.path && typeParameters.length === 0;
  }

  /** Whether a file need be read only if the code around the cursor looks into it. */
  mayPutOff(path: string): boolean {
    return this.focus.hasCursor === true && path !== this.focus.path;
  }

  hasCursorIn({ file, start, end }: Span): boolean {
    return (
      this.focus.hasCursor === true && file.path === this.focus.path && file.text.slice(start, end).includes(CURSOR)
    );
  }

  /** The last note stands, but a scope alone does not replace an expectation. */
  note(site: Site, expectation?: Expectation): void {
    if (expectation || !this.context?.expectation) this.context = { site: site.nested(site.scope), expectation };
  }
}
