import type { Block, Import, Statement } from "../ast.ts";
import type { Reporter } from "../reporter.ts";
import type { TokenList } from "../token-list.ts";
import type { Token } from "../tokens.ts";
import { StatementGrammar } from "./statements.ts";

export interface TopLevel {
  readonly statements: readonly Statement[];
  readonly imports: readonly Import[];
  readonly damaged: boolean;
}

/** The whole grammar. Building it costs more than most parses, so one instance serves every file. */
export class MuxParser extends StatementGrammar {
  private readonly file = this.RULE("file", (): TopLevel => ({ ...this.statementsUpToEnd(), imports: this.imports }));

  private makeFast: (() => unknown) | undefined;

  /** Chevrotain's checks of the grammar give the same answer every time, so only a test asks for them. */
  constructor({ validate } = { validate: false }) {
    super(validate);
    this.performSelfAnalysis();
    this.makeFast?.();
  }

  /**
   * Chevrotain runs each phase of its analysis through this. It puts the parser into V8's fast mode first, and then adds
   * and deletes ninety properties, each of which has V8 redo that work. Doing it last saves a third of the construction.
   */
  protected TRACE_INIT(phase: string, run: () => unknown): unknown {
    if (phase !== "toFastProps") return run();
    this.makeFast = run;
    return undefined;
  }

  parseFile(reporter: Reporter, tokens: TokenList): TopLevel {
    this.begin(reporter, tokens, tokens.all);
    return this.file();
  }

  protected override parseBody(reporter: Reporter, tokens: TokenList, opener: Token): Block {
    this.begin(reporter, tokens, [...tokens.all.slice(opener.index, opener.partner + 1), ...tokens.all.slice(-1)]);
    const body = this.block();
    reporter.assertLibraryIsSound();
    return body;
  }
}
